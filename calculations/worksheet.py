"""Collects the working and the findings of a calculation as it goes."""

import re
from dataclasses import dataclass, field

import numpy as np

from calculations.arrays import Floats, refuse_where
from calculations.rounding import readable
from calculations.vocabulary import Severity
from calculations.working import Finding, Step

_SYMBOL = re.compile(r"Δ?[A-Za-z][A-Za-z_0-9]*")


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

    def step(self, label: str, formula: str, value: Floats, unit: str, clause: str, /, **symbols: Floats) -> Floats:
        """Record a line of working and return its value. An array is checked and returned, but has no line.

        >>> sheet = Worksheet()
        >>> sheet.step("Flow", "51.5·A·P", 6422.05, "lb/hr", "UG-131", A=1, P=124.7), sheet.steps[0].figures
        (6422.05, '51.5 × 1 × 124.7')
        """
        refuse_where(~np.isfinite(value), f"The {label.lower()} is too large to compute; check the figures and units.")
        if np.ndim(value):
            return value
        written = {name: readable(float(figure)) for name, figure in symbols.items()}
        figures = _SYMBOL.sub(lambda match: written.get(match[0], match[0]), formula).replace("·", " × ")
        self.steps.append(Step(label, formula, figures if symbols else "", float(value), unit, clause))
        return float(value)

    def note(self, clause: str, message: str) -> None:
        self.findings.append(Finding(clause, Severity.NOTE, message))

    def warn(self, clause: str, message: str) -> None:
        self.findings.append(Finding(clause, Severity.WARNING, message))

    def fail(self, clause: str, message: str) -> None:
        self.findings.append(Finding(clause, Severity.ERROR, message))

    @property
    def failed(self) -> bool:
        return any(finding.severity == Severity.ERROR for finding in self.findings)

    def result(self, value: float, unit: str) -> Result:
        return Result(value, str(unit), tuple(self.steps), tuple(self.findings))
