"""A figure beside its target, and the table of them."""

from collections.abc import Sequence
from dataclasses import dataclass

MOST_MB = 400


@dataclass(frozen=True)
class Figure:
    what: str
    target: str
    measured: str
    holds: bool

    @property
    def cells(self) -> tuple[str, ...]:
        return self.what, self.target, self.measured, "yes" if self.holds else "NO"


def at_most(what: str, limit: float, value: float, unit: str, detail: str = "") -> Figure:
    return Figure(what, f"≤ {limit:g} {unit}", _measured(value, unit, detail), value <= limit)


def at_least(what: str, limit: float, value: float, unit: str, detail: str = "") -> Figure:
    return Figure(what, f"≥ {limit:g} {unit}", _measured(value, unit, detail), value >= limit)


def table(figures: Sequence[Figure]) -> str:
    """In Markdown, as the manual has it."""
    rows = [("What", "Target", "Measured", "Holds"), *(figure.cells for figure in figures)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, tuple("-" * width for width in widths))
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


def _measured(value: float, unit: str, detail: str) -> str:
    number = f"{value:.0f}" if value >= 20 else f"{value:.2f}"
    return f"{number} {unit}" + (f" ({detail})" if detail else "")
