"""What a result carries besides its number, so that page, PDF, API and command line show the same thing."""

from dataclasses import dataclass

from calculations.vocabulary import Severity


@dataclass(frozen=True)
class Step:
    """One line of working: ``Step("Theoretical flow", "51.5·A·P", "51.5 × 1 × 124.7", 6422.05, "lb/hr")``."""

    label: str
    formula: str
    figures: str
    value: float
    unit: str = ""
    clause: str = ""


@dataclass(frozen=True)
class Finding:
    """Something a reader must know, about one run or (with no serial) about the whole."""

    clause: str
    severity: Severity
    message: str
    serial: str | None = None
