import unicodedata
from collections import defaultdict
from pathlib import Path

import pytest

from calculations.gas_names import GAS_NAMES, gas_name
from certification.sheets import languages
from certification.sheets.columns import COLUMNS

FIELDS = languages.tables_of("de")["plain"].keys()


def folded(text):
    """Coarser than any matching of headings: with no case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


@pytest.mark.parametrize("language", languages.LANGUAGES)
def test_each_language_has_the_same_fields_and_terms_and_says_who_made_it(language):
    tables = languages.tables_of(language)
    assert tables["plain"].keys() == FIELDS >= tables["loose"].keys() | tables["doubtful"].keys()
    assert tables["terms"].keys() == languages.tables_of("de")["terms"].keys()
    assert tables["gases"].keys() <= set(GAS_NAMES)
    assert all(words and all(words) for table in tables.values() for words in table.values())
    assert "model-made" in Path(languages.__file__).with_name(f"{language}.toml").read_text(encoding="utf-8")


def test_no_heading_names_two_fields_in_any_two_languages():
    named = defaultdict(set)
    for field in FIELDS:
        for heading in (*languages.spellings(field), *languages.loose_spellings(field)):
            named[folded(heading)].add(field)
    for column in COLUMNS:
        for heading in (column.name, *column.spellings, *column.loose_spellings):
            if folded(heading) in named:
                named[folded(heading)].add(column.field)
    # As in English, the pressure marked on a disk is its set pressure unless a valve's stands beside it.
    shared = {frozenset(fields) for fields in named.values() if len(fields) > 1}
    assert shared == {frozenset({"set_pressure_psig", "marked_burst_pressure_psig"})}
    assert not named.keys() & {folded(word) for field in FIELDS for word in languages.doubtful_spellings(field)}


def test_false_friends_are_never_plain_and_rated_figures_are_left_out():
    assert {"Einstelldruck", "整定压力"} <= set(languages.spellings("set_pressure_psig"))
    assert {"Ansprechdruck", "开启压力"} <= set(languages.loose_spellings("opening_pressure_psig"))
    assert all("Öffnungsdruck" in languages.doubtful_spellings(f"{one}_pressure_psig") for one in ("opening", "flow"))
    capacities = " ".join((*languages.spellings("capacity"), *languages.loose_spellings("capacity"))).casefold()
    assert not any(rated in capacities for rated in ("nenn", "nominal", "certifi", "额定", "公称", "공칭"))


def test_no_word_means_two_fluids_or_its_own_opposite():
    for kinds in (("steam", "air", "water", "gas", *languages.gases()), ("yes", "no"), ("void", "valid")):
        words = [word for kind in kinds for word in set(map(folded, languages.terms(kind)))]
        assert len(words) == len(set(words))
    assert not any(gas_name(word) for fluid in ("steam", "air", "water") for word in languages.terms(fluid))
    assert "Stickstoff" in languages.terms("nitrogen")
