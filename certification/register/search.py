"""Find certifications by maker, type or number, whatever the case, accents and punctuation."""

import re
import unicodedata
from difflib import SequenceMatcher
from typing import Any

from django.db.models import QuerySet

from certification.register.models import Certification

MOST_WORDS = 10
LEGAL_FORMS = {
    "ab", "ag", "and", "as", "bv", "co", "company", "corp", "corporation", "gmbh", "inc", "incorporated", "kg",
    "limited", "llc", "ltd", "nv", "oy", "plc", "pty", "sa", "sarl", "spa", "srl",
}  # fmt: skip
_ALIKE = 0.85
"""The share of letters that two spellings of one name have in common, at the least."""


def normalize(text: str) -> str:
    """
    >>> normalize("Évent Co., EX-100/a")
    'eventcoex100a'
    """
    return "".join(sign for sign in unicodedata.normalize("NFKD", text).casefold() if sign.isalnum())


def name_words(name: str) -> list[str]:
    return [word for word in map(normalize, re.split(r"[\s,/-]+", name)) if word]


def name_stem(name: str) -> str:
    """A company's name without its legal form.

    >>> name_stem("The Acme Valve Co., Inc.") == name_stem("ACME-VALVE")
    True
    """
    words = name_words(name)
    while len(words) > 1 and words[-1] in LEGAL_FORMS:
        words.pop()
    return "".join(words[1:] if len(words) > 1 and words[0] == "the" else words)


def stems_alike(one: str, other: str) -> bool:
    """
    >>> [stems_alike("acmevalve", other) for other in ("acmevalves", "acmevlave", "apexvalve")]
    [True, True, False]
    """
    # Each letter that only one of them has is a difference. Counting those spares most pairs the slow comparison.
    if len(set(one) ^ set(other)) > (1 - _ALIKE) * (len(one) + len(other)):
        return False
    matcher = SequenceMatcher(None, one, other)
    return matcher.real_quick_ratio() >= _ALIKE and matcher.quick_ratio() >= _ALIKE and matcher.ratio() >= _ALIKE


def search_text(maker: str, type_number: str, number: str, *former_names: str) -> str:
    """The maker's present name comes first, since lists are sorted by this text."""
    return " ".join(map(normalize, (maker, type_number, number, *former_names)))


def words_of(certification: Certification) -> str:
    holder = certification.holder
    former_names = [one.name for one in holder.former_names.all()]
    former_names += [one.type_number for one in certification.design.former_identities.all()]
    return search_text(holder.name, certification.design.type_number, certification.number, *former_names)


def matching(certifications: QuerySet[Any], text: str) -> QuerySet[Any]:
    for word in filter(None, map(normalize, text.split()[:MOST_WORDS])):
        certifications = certifications.filter(search_text__contains=word)
    return certifications
