"""One shape for every calculator's answer."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from calculations.rating import Rating
from calculations.requirements.assessment import Assessment
from calculations.rounding import round_capacity, round_requirement
from calculations.units import for_display
from calculations.vocabulary import Severity
from calculations.wording import worded
from calculations.working import Finding, Step
from calculations.worksheet import Result


@dataclass(frozen=True)
class Figure:
    """In US units and not rounded."""

    label: str
    value: float
    unit: str
    rounding: Callable[[float], float] = float

    def shown(self, metric: bool) -> tuple[str, float, str]:
        """Rounded to the safe side in the unit that the reader sees."""
        value, unit = for_display(self.value, str(self.unit), metric)
        return self.label, self.rounding(value), unit


@dataclass(frozen=True)
class Answer:
    figures: tuple[Figure, ...]
    """The first is the one that was asked for."""
    steps: tuple[Step, ...]
    findings: tuple[Finding, ...]
    acceptable: bool | None = None
    """None where nothing was judged."""
    provisional: bool = False
    """True where it is acceptable only as far as it could be checked."""


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    """A warning that the answer is too high must not stand under the notes."""
    return sorted(findings, key=lambda one: (one.severity != Severity.ERROR, one.severity != Severity.WARNING))


def in_readers_units(findings: Iterable[Finding], *, metric: bool) -> tuple[Finding, ...]:
    return tuple(replace(finding, message=worded(finding, metric=metric)) for finding in findings)


def of_rating(rating: Rating) -> Answer:
    figures = [Figure("Rated capacity", rating.capacity, rating.unit, round_capacity)]
    if rating.stamped_btu_hr:
        figures.append(Figure("As heat", rating.stamped_btu_hr, "Btu/hr", round_capacity))
    figures.append(Figure("Rating pressure", rating.rating_pressure_psia, "psia"))
    return Answer(tuple(figures), rating.steps, rating.findings)


def of_capacity(result: Result, *more: Figure) -> Answer:
    return Answer((Figure("Capacity", result.value, result.unit, round_capacity), *more), result.steps, result.findings)


def of_judgement(label: str, result: Result) -> Answer:
    severities = {finding.severity for finding in result.findings}
    passed = Severity.ERROR not in severities
    provisional = passed and Severity.WARNING in severities
    return Answer((Figure(label, result.value, result.unit),), result.steps, result.findings, passed, provisional)


def of_assessment(assessment: Assessment) -> Answer:
    figures = [Figure("Required capacity", assessment.required, assessment.unit, round_requirement)]
    if assessment.provided is not None:
        figures.append(Figure("Capacity provided", assessment.provided, assessment.unit, round_capacity))
    return Answer(tuple(figures), assessment.steps, assessment.findings, assessment.acceptable, assessment.provisional)
