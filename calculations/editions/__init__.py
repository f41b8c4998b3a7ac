"""The limits of each edition of the Code, as data."""

from calculations.editions.a99 import A99
from calculations.editions.model import Edition
from calculations.errors import Refusal

__all__ = ["CURRENT_EDITION", "EDITIONS", "RULES_VERSION", "Edition", "get_edition"]

RULES_VERSION = 1
"""Goes up whenever a change here or in the evaluation could alter a verdict or a figure."""

EDITIONS = {A99.key: A99}
CURRENT_EDITION = A99.key


def get_edition(key: str = CURRENT_EDITION) -> Edition:
    """The edition that a record names.

    >>> get_edition("1998-A99").term_years
    5
    """
    if key not in EDITIONS:
        raise Refusal(f"The edition “{key}” is not known. This installation has: {', '.join(EDITIONS)}.")
    return EDITIONS[key]
