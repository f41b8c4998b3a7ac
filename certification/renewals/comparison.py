"""Samples beside the certifying tests and the earlier renewals, all held against the same certified figures."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from statistics import fmean

from django.db.models import Q

from calculations.errors import Refusal
from calculations.evaluation import evaluate, inputs
from calculations.evaluation.records import basis_from_json
from calculations.evaluation.results import Standing
from calculations.methods import procedure_for
from calculations.vocabulary import Configuration, Method
from certification.accounts.models import User
from certification.common.charts import Chart, category_axis, linear_axis
from certification.renewals.models import ProductionTest
from certification.renewals.samples import judged_runs
from certification.testruns.models import Evaluation, Series
from certification.testruns.queries import visible_series


@dataclass(frozen=True)
class Point:
    serial: str
    percent: float
    """Of the stamped capacity; for a disk, of the certified flow resistance."""
    failed: bool


@dataclass(frozen=True)
class Round:
    """The devices of one series."""

    series: Series
    title: str
    tested_on: date
    points: list[Point]

    @property
    def lowest(self) -> float:
        return min(point.percent for point in self.points)

    @property
    def mean(self) -> float:
        return fmean(point.percent for point in self.points)

    @property
    def highest(self) -> float:
        return max(point.percent for point in self.points)

    @property
    def failures(self) -> int:
        return sum(point.failed for point in self.points)


def rounds(test: ProductionTest, user: User) -> list[Round]:
    """Only from series that the user may see, so manufacturer and assembler never see each other's data."""
    original = Q(reports__listings__certification=test.permission.certification_id)
    earlier = Q(production_test__permission=test.permission_id, production_test__pk__lte=test.pk)
    related = Series.objects.filter(original | earlier).values("pk")
    found = []
    for series in visible_series(user).filter(pk__in=related).select_related("evaluation", "production_test"):
        production = getattr(series, "production_test", None)
        evaluation = series.evaluation if production else _listed_evaluation(series, test)
        if evaluation and (points := list(_points(evaluation, test))):
            title = f"{production}" if production else f"Certifying tests, {str(series).lower()}"
            tested_on = max(run.test_date for run, _ in judged_runs(evaluation) if run.test_date)
            found.append(Round(series, title, tested_on, points))
    return sorted(found, key=lambda one: (one.tested_on, one.series.pk))


def measure_of(test: ProductionTest) -> str:
    disk = test.series.revision.design.is_disk
    return "Flow resistance, % of certified" if disk else "Capacity, % of stamped"


def chart(compared: list[Round], measure: str) -> Chart:
    x = category_axis("Tested on", [str(one.tested_on) for one in compared])
    y = linear_axis(measure, [100, *(point.percent for one in compared for point in one.points)])
    drawn = Chart(measure, "Each device of each round of tests, against the certified figure at 100%.", x, y)
    drawn.add_line([(x.low, 100), (x.high, 100)], "100%", dashed=True)
    for column, one in enumerate(compared):
        for index, point in enumerate(one.points):
            across = column + 0.5 * ((index + 0.5) / len(one.points) - 0.5)
            shape, meaning = ("triangle", "Failed") if point.failed else ("dot", "Counts")
            drawn.add_mark((across, point.percent), shape, point.serial if one is compared[-1] else "", meaning)
    return drawn


def _listed_evaluation(series: Series, test: ProductionTest) -> Evaluation:
    return series.reports.filter(listings__certification=test.permission.certification_id).latest("pk").evaluation


def _points(evaluation: Evaluation, test: ProductionTest) -> Iterator[Point]:
    own = basis_from_json(evaluation.basis)
    basis = replace(own, method=Method.PRODUCTION, certified=test.series.as_basis().certified)
    shown = {Standing.COUNTS, Standing.FAILED}
    if not procedure_for(own.method).certifies:
        shown.add(Standing.REPLACED)
    for run, standing in judged_runs(evaluation):
        if standing in shown and run.configuration != Configuration.VALVE_ALONE and (percent := _percent(run, basis)):
            yield Point(run.serial, percent, standing != Standing.COUNTS)


def _percent(run: inputs.Run, basis: inputs.Basis) -> float | None:
    """None where today's figures do not cover the run's size or pressure."""
    try:
        result = evaluate([replace(run, replaces=None)], basis).runs[0]
    except Refusal:
        return None
    return 100 * result.value / result.expected if result.value and result.expected else None
