"""An evaluation laid out for the series page and for the report, which show the same thing."""

from dataclasses import dataclass

from calculations.evaluation.records import basis_from_json
from calculations.evaluation.results import GroupResult, RunResult
from certification.common.charts import Chart
from certification.testruns.labels import Reading, readings
from certification.testruns.models import Evaluation, Run, Series
from certification.testruns.plots import plot, run_symbol
from certification.testruns.queries import runs_in_full


@dataclass(frozen=True)
class ShownRun:
    record: Run
    result: RunResult | None
    """None while the evaluation is still to come."""
    symbol: str
    """Of its value."""

    @property
    def readings(self) -> list[Reading]:
        return readings(self.record)


@dataclass(frozen=True)
class ShownGroup:
    result: GroupResult
    chart: Chart | None


def shown_runs(series: Series, evaluation: Evaluation | None = None) -> list[ShownRun]:
    """By the current evaluation, or by a report's evaluation of the same data."""
    evaluation = evaluation or series.current_evaluation
    results = dict(evaluation.numbered_results) if evaluation else {}
    symbols = {run_symbol(one, series.procedure) for one in evaluation.outcome.results} if evaluation else set()
    symbol = symbols.pop() if len(symbols) == 1 else ""
    return [ShownRun(record, results.get(record.number), symbol) for record in runs_in_full(series)]


def shown_groups(evaluation: Evaluation, *, metric: bool) -> list[ShownGroup]:
    basis = basis_from_json(evaluation.basis)
    numbered = evaluation.numbered_results
    return [
        ShownGroup(one, plot(one, [pair for pair in numbered if pair[1].group == one.label], basis, metric=metric))
        for one in evaluation.outcome.results
    ]
