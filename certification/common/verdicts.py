"""A verdict as it is shown. One that cannot be signed is provisional, and is never drawn as a pass."""

from dataclasses import dataclass

from calculations.vocabulary import Verdict


@dataclass(frozen=True)
class Provisional:
    """For the ``badge`` filter and the exports, in place of the state that it qualifies."""

    of: str

    def __str__(self) -> str:
        return "provisional"

    @property
    def label(self) -> str:
        return f"Provisional: {self.of.lower()}"


def shown_verdict(verdict: str, provisional: bool) -> Verdict | Provisional:
    return Provisional(Verdict(verdict).label) if provisional else Verdict(verdict)
