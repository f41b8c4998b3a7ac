"""Find certifications by maker, type or number, whatever the case, accents and punctuation."""

import unicodedata
from typing import Any

from django.db.models import QuerySet

MOST_WORDS = 10


def normalize(text: str) -> str:
    """
    >>> normalize("Évent Co., EX-100/a")
    'eventcoex100a'
    """
    return "".join(sign for sign in unicodedata.normalize("NFKD", text).casefold() if sign.isalnum())


def search_text(maker: str, type_number: str, number: str) -> str:
    return " ".join(map(normalize, (maker, type_number, number)))


def matching(certifications: QuerySet[Any], text: str) -> QuerySet[Any]:
    for word in filter(None, map(normalize, text.split()[:MOST_WORDS])):
        certifications = certifications.filter(search_text__contains=word)
    return certifications
