"""A run while it is being judged: its figures, its working and its findings."""

import math
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from calculations.evaluation.inputs import Run
from calculations.evaluation.results import RunResult, Standing
from calculations.flow import USUAL_UNIT
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid, Severity
from calculations.wording import Amount, Phrase, finding, say, step
from calculations.working import Finding, Step


@dataclass(frozen=True)
class Gap:
    """Something unknown of a run, with what is taken in its place."""

    clause: str
    taken: Phrase
    blocking: bool


@dataclass(eq=False)
class Trial:
    run: Run
    fluid: Fluid
    as_recorded: Run | None = None
    """The run before its named gas supplied figures."""
    standing: Standing = Standing.COUNTS
    target: "Trial | None" = None
    """The counting run that this one names under Replaces."""

    rating_psia: float = 0.0
    pressure_psia: float = 0.0
    pressure_psi: float | None = None
    """P, or ΔP for water."""
    flow: float = 0.0
    """Of a valve: at reference conditions and the measured pressure, in the usual unit of the fluid."""
    resistance: float | None = None
    """Of a disk."""
    area_in2: float | None = None
    theory: list[Step] = field(default_factory=list)
    """The working of the theoretical flow, where the area is known. Its last line is that flow."""
    discharge_coefficient: float | None = None
    value: float | None = None
    unit: str = ""

    expected: float | None = None
    low: float | None = None
    high: float | None = None
    working: list[Step] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    misses: list[str] = field(default_factory=list)
    """The codes of the conditions that it broke."""
    gaps: list[Gap] = field(default_factory=list)
    """Those that only show in its working, or beside the other runs."""

    @property
    def broke_condition(self) -> bool:
        return self.standing == Standing.BROKE_CONDITION

    @property
    def barometer_psia(self) -> float:
        return self.run.barometer_psia or ATMOSPHERE_PSIA

    @property
    def flow_psig(self) -> float | None:
        """The flow pressure as a gauge read it, if one was recorded."""
        if self.run.flow_pressure_psig is None and self.run.flow_pressure_psia is not None:
            return self.run.flow_pressure_psia - self.barometer_psia
        return self.run.flow_pressure_psig

    @property
    def driving_psi(self) -> float:
        return self.pressure_psi or self.pressure_psia

    @property
    def amount(self) -> Amount:
        """The flow, with its unit."""
        return Amount(self.flow, USUAL_UNIT[self.fluid])

    @property
    def lot(self) -> str:
        """As it is compared: a slip of case or spacing makes no other lot."""
        return "".join((self.run.lot or "").split()).casefold()

    @property
    def day(self) -> date:
        """A run with no date comes last."""
        return self.run.test_date or date.max

    def show(self, code: str, value: float, clause: str = "", /, **quantities: Any) -> float:
        """Add a line to the working, and hand its value on."""
        self.working.append(step(code, value, clause, **quantities))
        return float(value)

    def show_capacity(self, clause: str) -> float:
        return self.show("capacity", self.flow, clause, unit=self.unit, W=self.amount)

    def at_rating_pressure(self) -> float:
        """A flow measured above the rating pressure is brought down to it. One measured below is never raised."""
        water = self.fluid == Fluid.WATER
        rated = self.rating_psia - ATMOSPHERE_PSIA if water else self.rating_psia
        measured = self.driving_psi
        if round(measured - rated, 9) <= 0:
            return self.flow
        given = {"W": self.amount, "rated": rated, "measured": measured}
        if water:
            return self.show("water-at-rating-pressure", self.flow * math.sqrt(rated / measured), **given)
        return self.show("at-rating-pressure", self.flow * (rated / measured), unit=self.amount.unit, **given)

    def report(self, severity: Severity, clause: str, phrase: Phrase) -> None:
        self.findings.append(finding(severity, clause, phrase, self.run.serial))

    def note(self, clause: str, phrase: Phrase) -> None:
        self.report(Severity.NOTE, clause, phrase)

    def warn(self, clause: str, phrase: Phrase) -> None:
        self.report(Severity.WARNING, clause, phrase)

    def exclude(self, clause: str, cause: Phrase) -> None:
        """A test condition was broken: the run stays in the record and out of every average."""
        self.misses.append(cause.code)
        if self.standing != Standing.FAILED:
            self.standing = Standing.BROKE_CONDITION
            cause = say("does-not-count", cause=cause)
        self.report(Severity.ERROR, clause, cause)

    def fail(self, clause: str, cause: Phrase) -> None:
        self.standing = Standing.FAILED
        self.report(Severity.ERROR, clause, say("sample-fails", cause=cause))

    def result(self, group: str) -> RunResult:
        value = self.value
        expected = self.expected
        margins = [] if value is None else [sign * (value - limit) for sign, limit in self._limits()]
        return RunResult(
            serial=self.run.serial,
            size=self.run.size,
            set_pressure_psig=self.run.set_pressure_psig,
            value=value,
            unit=self.unit,
            counts=self.standing not in (Standing.REPLACED, Standing.BROKE_CONDITION),
            standing=self.standing,
            group=group,
            pressure_psi=self.pressure_psi,
            expected=expected,
            low=self.low,
            high=self.high,
            deviation_pct=100 * (value - expected) / abs(expected) if value is not None and expected else None,
            margin=round(min(margins), 9) + 0.0 if margins else None,
            working=tuple(self.working),
            findings=tuple(self.findings),
        )

    def _limits(self) -> list[tuple[int, float]]:
        return [(sign, limit) for sign, limit in ((1, self.low), (-1, self.high)) if limit is not None]
