"""What a result carries besides its number, so that page, PDF, API and command line show the same thing.

A finding or a step is a ``code`` with ``quantities``; ``calculations.wording`` turns them into text. The text in US
units is kept beside them, for programs and for the reports that have no codes.
"""

from dataclasses import dataclass, field
from typing import Any

from calculations.vocabulary import Severity


@dataclass(frozen=True, slots=True)
class Quantity:
    """One named part of a finding or step: a figure with its unit, a text, or the code of a phrase.

    The quantities of such a phrase follow it, named as in ``cause.opening``.
    """

    name: str
    value: float | None = None
    unit: str = ""
    text: str = ""
    code: str = ""


def beside_the_text(default: Any) -> Any:
    """A field that says again what the text says. It is not compared, and a signed report does without it."""
    return field(default=default, compare=False, repr=False, metadata={"embedded": False})


@dataclass(frozen=True)
class Step:
    """One line of working: ``Step("Theoretical flow", "51.5·A·P", "51.5 × 1 × 124.7", 6422.05, "lb/hr")``."""

    label: str
    formula: str
    figures: str
    value: float
    unit: str = ""
    clause: str = ""
    code: str = beside_the_text("")
    quantities: tuple[Quantity, ...] = beside_the_text(())


@dataclass(frozen=True)
class Finding:
    """Something a reader must know, about one run or (with no serial) about the whole."""

    clause: str
    severity: Severity
    message: str
    serial: str | None = None
    code: str = beside_the_text("")
    quantities: tuple[Quantity, ...] = beside_the_text(())
