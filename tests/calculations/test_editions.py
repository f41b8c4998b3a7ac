import pytest

from calculations.editions import EDITIONS, current_edition, get_edition
from calculations.errors import Refusal
from calculations.vocabulary import Section
from tests.factories.editions import made_up_edition


@pytest.mark.parametrize("edition", EDITIONS.values())
def test_every_service_that_can_be_tested_has_its_limits(edition):
    for section in {section for section, _ in edition.methods}:
        assert edition.services[section]
        for service in edition.services[section]:
            for table in (edition.test_fluids, edition.opening, edition.flow_pressure_clauses, edition.chatter_clauses):
                assert section in table or (section, service) in table


def test_section_iii_has_no_test_rules():
    assert Section.III not in {section for section, _ in EDITIONS["1998-A99"].methods}


def test_an_added_edition_becomes_current_only_when_asked(add_edition):
    edition = made_up_edition()
    add_edition(edition)
    assert get_edition("2099-Z") == edition
    assert current_edition().key == "1998-A99"
    add_edition(edition, current=True)
    assert current_edition() == get_edition() == edition
    assert get_edition("1998-A99").band_pct == 5


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"key": "1998-A99"}, "already, with other data"),
        ({"key": "Z" * 21}, "1 to 20 characters"),
        ({"designators": {"V": "", "NV": "", "HV": "", "UD": ""}}, "does not list: XV"),
    ],
)
def test_a_faulty_edition_is_not_added(add_edition, changes, cause):
    with pytest.raises(Refusal, match=cause):
        add_edition(made_up_edition(**changes), current=True)
    assert list(EDITIONS) == ["1998-A99"]
