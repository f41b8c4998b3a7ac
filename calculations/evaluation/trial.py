"""A run while it is being judged: its figures, its working and its findings."""

from dataclasses import dataclass, field

from calculations.evaluation.inputs import Run
from calculations.evaluation.results import RunResult, Standing
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid, Severity
from calculations.working import Finding, Step


def step(label: str, formula: str, figures: tuple[object, ...], value: float, unit: str = "", clause: str = "") -> Step:
    """A line of working. ``figures`` is a pattern, followed by the numbers for its ``{}``."""
    pattern, *numbers = figures
    shown = (readable(number) if isinstance(number, int | float) else number for number in numbers)
    return Step(label, formula, str(pattern).format(*shown), float(value), unit, clause)


@dataclass(eq=False)
class Trial:
    run: Run
    fluid: Fluid
    standing: Standing = Standing.COUNTS
    target: "Trial | None" = None
    """The counting run that this one names under Replaces."""

    rating_psia: float = 0.0
    pressure_psia: float = 0.0
    pressure_psi: float | None = None
    """P, or ΔP for water."""
    capacity: float | None = None
    """At reference conditions, in the usual unit of the fluid."""
    area_in2: float | None = None
    discharge_coefficient: float | None = None
    value: float | None = None
    unit: str = ""

    expected: float | None = None
    low: float | None = None
    high: float | None = None
    working: list[Step] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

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

    def show(
        self, label: str, formula: str, figures: tuple[object, ...], value: float, unit: str = "", clause: str = ""
    ) -> float:
        """Add a line to the working, and hand its value on."""
        self.working.append(step(label, formula, figures, value, unit, clause))
        return float(value)

    def report(self, severity: Severity, clause: str, message: str) -> None:
        self.findings.append(Finding(clause, severity, message, self.run.serial))

    def discount(self, clause: str, cause: str) -> None:
        """A test condition was broken: the run stays in the record and out of every average."""
        if self.standing != Standing.FAILED:
            self.standing = Standing.BROKE_CONDITION
            cause += " The run does not count."
        self.report(Severity.ERROR, clause, cause)

    def fail(self, clause: str, cause: str) -> None:
        self.standing = Standing.FAILED
        self.report(Severity.ERROR, clause, f"{cause} The sample fails.")

    def result(self, group: str) -> RunResult:
        value, expected = self.value, self.expected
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
