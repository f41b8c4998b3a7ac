"""How an action says no. Bad input is a plain ``Refusal``; a record that one may not see is ``Http404``."""

from calculations.errors import Refusal


class Conflict(Refusal):
    """The record is not in a state that allows this, often because someone else was first."""


class Unavailable(Refusal):
    """Something that the portal depends on has failed. The same request may work later."""


def required(text: str, what: str = "a reason") -> str:
    if not text.strip():
        raise Refusal(f"Give {what}.")
    return text.strip()
