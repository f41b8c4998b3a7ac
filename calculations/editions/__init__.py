"""The limits of each edition of the Code, as data."""

from calculations.editions.a99 import A99
from calculations.editions.model import Edition
from calculations.errors import Refusal

__all__ = [
    "CURRENT_EDITION",
    "EDITIONS",
    "RULES_VERSION",
    "Edition",
    "add_edition",
    "current_edition",
    "current_edition_key",
    "editions_newest_first",
    "get_edition",
]

RULES_VERSION = 2
"""Goes up whenever a change here or in the evaluation could alter a verdict or a figure."""

LONGEST_KEY = 20
"""What the database has room for."""

EDITIONS = {A99.key: A99}
"""In the order in which they were added."""
CURRENT_EDITION = A99.key
"""``add_edition`` can change it, so call ``current_edition()`` instead of importing this name."""


def get_edition(key: str | None = None) -> Edition:
    """The edition that a record names, or with no key the current one.

    >>> get_edition("1998-A99").term_years
    5
    """
    if key is None:
        key = CURRENT_EDITION
    if key not in EDITIONS:
        raise Refusal(f"The edition “{key}” is not known. This installation has: {', '.join(EDITIONS)}.")
    return EDITIONS[key]


def current_edition() -> Edition:
    """The edition for new designs and new series. A record that exists has an edition of its own."""
    return get_edition(CURRENT_EDITION)


def current_edition_key() -> str:
    """For use as the default of a field."""
    return CURRENT_EDITION


def editions_newest_first() -> list[Edition]:
    """The current edition, and then the others from the last one added."""
    others = [edition for edition in reversed(EDITIONS.values()) if edition.key != CURRENT_EDITION]
    return [current_edition(), *others]


def add_edition(edition: Edition, *, current: bool = False) -> None:
    """Make an edition known, and if asked the current one. Records name it by its key, so a key never gets new data."""
    global CURRENT_EDITION
    if not 1 <= len(edition.key) <= LONGEST_KEY:
        raise Refusal(f"The key of an edition has 1 to {LONGEST_KEY} characters: “{edition.key}” does not.")
    if EDITIONS.get(edition.key, edition) != edition:
        raise Refusal(f"There is an edition “{edition.key}” already, with other data. Give this one a key of its own.")
    used = {*edition.certifiable.designators.values(), *edition.certifiable.assembled}
    if unknown := sorted(used - set(edition.designators)):
        raise Refusal(f"The edition “{edition.key}” uses designators that it does not list: {', '.join(unknown)}.")
    EDITIONS[edition.key] = edition
    if current:
        CURRENT_EDITION = edition.key
