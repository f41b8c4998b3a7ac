"""A limit of the Code, with the clause that sets it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limit:
    value: float
    clause: str

    @property
    def share(self) -> float:
        """A limit in percent, as a factor."""
        return self.value / 100


@dataclass(frozen=True)
class Span:
    low: float
    high: float
    clause: str
