"""Inputs that were left out, where what stands in for them could make an answer look better than it is."""

from collections.abc import Sequence

from calculations.wording import Phrase, say


class Unstated(float):
    """A default that can be told from the same figure given on purpose, so that a result can point it out.

    >>> Unstated(0.5) == 0.5, is_stated(Unstated(0.5)), is_stated(0.5), is_stated(None)
    (True, False, True, False)
    """


NOT_GIVEN = Unstated(0)


def is_stated(value: float | bool | None) -> bool:
    return value is not None and not isinstance(value, Unstated)


def or_not_given(value: float | None) -> float:
    return NOT_GIVEN if value is None else value


def listed(phrases: Sequence[Phrase]) -> Phrase:
    """One or more phrases as one, with semicolons between them."""
    first, *rest = phrases
    return say("one-and-more", first=first, rest=listed(rest)) if rest else first
