"""Judge the runs of a series by a corrected design. Nothing is written here."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.evaluation import evaluate, inputs, results
from calculations.evaluation.results import Standing
from calculations.vocabulary import Blowdown, DeviceKind, Section, Service, Verdict
from certification.designs.corrections import DesignCorrection
from certification.designs.lineage import names_in
from certification.designs.tested import sizes_so_far, tested_table
from certification.register.figures import claims_no_more
from certification.testruns.models import Series

_AGAINST = (Standing.OUTLIER, Standing.FAILED, Standing.REPLACED)


@dataclass(frozen=True)
class Judgement:
    """Either an outcome or the input errors that prevent one. A series without runs has neither."""

    outcome: results.Evaluation | None = None
    errors: tuple[str, ...] = ()

    @property
    def verdict(self) -> Verdict | None:
        return self.outcome.verdict if self.outcome else None

    @property
    def figures(self) -> list[CertifiedFigure]:
        return [group.figure for group in self.outcome.results if group.figure] if self.outcome else []

    @property
    def blockers(self) -> tuple[str, ...]:
        return self.outcome.blockers if self.outcome else ()

    def supports(self, figure: CertifiedFigure) -> bool:
        return self.verdict == Verdict.ACCEPTABLE and any(claims_no_more(figure, one) for one in self.figures)


@dataclass(frozen=True)
class Comparison:
    series: Series
    before: Judgement
    after: Judgement

    @property
    def new_blockers(self) -> list[str]:
        return [one for one in self.after.blockers if one not in self.before.blockers]

    def changed_runs(self) -> Iterator[tuple[results.RunResult, results.RunResult]]:
        """Each run that stands otherwise, before and after."""
        if self.before.outcome and self.after.outcome:
            pairs = zip(self.before.outcome.runs, self.after.outcome.runs, strict=True)
            yield from ((old, new) for old, new in pairs if old.standing != new.standing)

    @property
    def dropped_failures(self) -> list[str]:
        """The serials of the runs that told against the design, and would no longer count."""
        against = ((old, new) for old, new in self.changed_runs() if old.standing in _AGAINST)
        return [old.serial for old, new in against if new.standing == Standing.BROKE_CONDITION]

    @property
    def lifts_a_failure(self) -> bool:
        """Whether a refusal, an outlier or a failed run would no longer stand."""
        before = self.before.outcome
        if before is None:
            return False
        if before.verdict == Verdict.REFUSED and self.after.verdict != Verdict.REFUSED:
            return True
        if self.after.outcome is None:
            return any(run.standing in _AGAINST for run in before.runs)
        return any(old.standing in _AGAINST for old, _ in self.changed_runs())


def compare(series: Series, correction: DesignCorrection) -> Comparison:
    return Comparison(series, judge(series, correction.names_only), judge(series, correction))


def judge(series: Series, correction: DesignCorrection) -> Judgement:
    """The series is of the corrected revision, or of an earlier one whose tests stand for it."""
    names = names_in(correction.revision, of=series.revision)
    runs = [row.as_run() for row in series.runs.all()]
    runs = [replace(run, size=correction.name_of(names.get(run.size, run.size))) for run in runs]
    if not runs:
        return Judgement()
    try:
        return Judgement(evaluate(runs, _basis(series, correction, runs)))
    except Refusal as refusal:
        return Judgement(errors=tuple(refusal.problems))


def _basis(series: Series, correction: DesignCorrection, runs: list[inputs.Run]) -> inputs.Basis:
    earlier = [replace(size, name=correction.name_of(size.name)) for size in sizes_so_far(correction.revision)]
    return replace(
        series.as_basis(),
        section=Section(correction.section),
        service=Service(correction.service),
        device_kind=DeviceKind(correction.device_kind),
        blowdown=Blowdown(correction.details.blowdown),
        design=tested_table(correction.table, earlier, runs, is_disk=correction.design.is_disk),
    )
