"""What an evaluation returns."""

from dataclasses import dataclass, field

from calculations.devices import CertifiedFigure
from calculations.vocabulary import Term, Verdict
from calculations.working import Finding, Quantity, Step, beside_the_text


class Standing(Term):
    """Where a run stands at this point of the replay."""

    COUNTS = "counts"
    OUTLIER = "outlier", "Outside the band"
    FAILED = "failed", "Failed"
    REPLACED = "replaced"
    BROKE_CONDITION = "broke_condition", "Does not count"
    WAITING = "waiting", "Not yet in the mean"
    REFERENCE = "reference", "Checked, not averaged"


@dataclass(frozen=True, kw_only=True)
class RunResult:
    serial: str
    size: str
    set_pressure_psig: float
    value: float | None
    unit: str
    counts: bool
    """False for a run that was replaced or broke a test condition."""
    standing: Standing
    group: str
    """The label of its GroupResult."""
    pressure_psi: float | None = None
    """The P (psia) or, for water, the ΔP at which it was computed."""
    expected: float | None = None
    """The mean, or the line, or the stamped figure, that the value is held against; with its limits below."""
    low: float | None = None
    high: float | None = None
    deviation_pct: float | None = None
    margin: float | None = None
    """From the value to the nearer limit, in the value's unit; negative outside."""
    working: tuple[Step, ...] = ()
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True, kw_only=True)
class NextTest:
    """Valves or disks to test next. ``message`` says it in a sentence."""

    count: int
    message: str
    size: str | None = None
    set_pressure_psig: float | None = None
    replaces: str | None = None
    low: float | None = None
    high: float | None = None
    """The range in which their values must fall."""


@dataclass(frozen=True, kw_only=True)
class GroupResult:
    """The result for one design, one size, or one size and set pressure, as the method has it."""

    label: str
    verdict: Verdict
    symbol: str
    """Of a run's value, such as "K_D"."""
    unit: str
    mean: float | None
    certified: float | None
    exponent: float | None = None
    figure: CertifiedFigure | None = None
    """What the register lists. None unless acceptable, and for production samples."""
    additional_tests: int = 0
    next_tests: tuple[NextTest, ...] = ()
    working: tuple[Step, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Assumption:
    """Something that was not recorded, and what the evaluation took in its place."""

    clause: str
    message: str
    blocking: bool
    """True if it could improve the verdict or the figure. It then stops the signatures."""
    serials: tuple[str, ...] = ()
    """The runs that it was made for; none if it is about the design."""
    code: str = beside_the_text("")
    quantities: tuple[Quantity, ...] = beside_the_text(())


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    verdict: Verdict
    summary: str
    """The verdict in a sentence."""
    additional_tests: int
    outliers: tuple[str, ...]
    results: tuple[GroupResult, ...]
    runs: tuple[RunResult, ...]
    """One for each run, in the order given."""
    findings: tuple[Finding, ...]
    """All of them: those of the runs, and those of the whole."""
    edition: str
    rules_version: int
    assumptions: tuple[Assumption, ...] = field(default=(), metadata={"embedded": False})
    blockers: tuple[str, ...] = field(default=(), metadata={"embedded": False})
    """A sentence for each thing that stops the signatures. A report prints both, and a verifier works them out."""

    @property
    def signable(self) -> bool:
        return not self.blockers

    @property
    def provisional(self) -> bool:
        """Whether the verdict rests on an assumption that could have improved it."""
        return any(assumption.blocking for assumption in self.assumptions)
