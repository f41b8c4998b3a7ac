"""Collects the working and the findings of a calculation as it goes."""

from dataclasses import dataclass, field

import numpy as np

from calculations.arrays import Floats
from calculations.errors import Refusal
from calculations.vocabulary import Severity
from calculations.wording import Phrase, finding, step
from calculations.wording.lines import label_of, put_in
from calculations.working import Finding, Step


@dataclass(frozen=True)
class Result:
    """One computed figure, and how it was reached."""

    value: float
    unit: str
    steps: tuple[Step, ...]
    findings: tuple[Finding, ...]


@dataclass
class Worksheet:
    steps: list[Step] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def show(self, code: str, value: Floats, clause: str, /, **quantities: Floats) -> Floats:
        """Record a line of the catalog and return its value. An array is checked and returned, but has no line."""
        if not np.all(np.isfinite(value)):
            raise _too_large(label_of(code, quantities))
        if np.ndim(value):
            return value
        self.steps.append(step(code, value, clause, **quantities))
        return float(value)

    def step(self, label: str, formula: str, value: Floats, unit: str, clause: str, /, **symbols: Floats) -> Floats:
        """As ``show``, for a program's own line of working, which the catalog does not have.

        >>> sheet = Worksheet()
        >>> sheet.step("Flow", "51.5·A·P", 6422.05, "lb/hr", "", A=1, P=124.7), sheet.steps[0].figures
        (6422.05, '51.5 × 1 × 124.7')
        """
        if not np.all(np.isfinite(value)):
            raise _too_large(label)
        if np.ndim(value):
            return value
        figures = put_in(formula, {name: float(figure) for name, figure in symbols.items()})
        self.steps.append(Step(label, formula, figures, float(value), unit, clause))
        return float(value)

    def note(self, clause: str, message: Phrase | str) -> None:
        self._report(Severity.NOTE, clause, message)

    def warn(self, clause: str, message: Phrase | str) -> None:
        self._report(Severity.WARNING, clause, message)

    def fail(self, clause: str, message: Phrase | str) -> None:
        self._report(Severity.ERROR, clause, message)

    def _report(self, severity: Severity, clause: str, message: Phrase | str) -> None:
        """Plain text is for a program's own findings."""
        if isinstance(message, str):
            self.findings.append(Finding(clause, severity, message))
        else:
            self.findings.append(finding(severity, clause, message))

    @property
    def failed(self) -> bool:
        return any(finding.severity == Severity.ERROR for finding in self.findings)

    def result(self, value: float, unit: str) -> Result:
        return Result(value, str(unit), tuple(self.steps), tuple(self.findings))


def _too_large(label: str) -> Refusal:
    return Refusal(f"The {label.lower()} is too large to compute; check the figures and units.")
