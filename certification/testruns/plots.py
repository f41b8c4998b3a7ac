"""Each result's runs against its band."""

from collections.abc import Callable, Sequence

from calculations.editions import Edition, get_edition
from calculations.evaluation.inputs import Basis
from calculations.evaluation.results import GroupResult, RunResult, Standing
from calculations.methods import Plot, Procedure, procedure_for
from calculations.units import for_display, in_section
from calculations.vocabulary import Fluid
from certification.common.charts import Axis, Chart, Point, category_axis, linear_axis, logarithmic_axis

Numbered = Sequence[tuple[int, RunResult]]

_SHAPES = {
    Standing.COUNTS: "dot",
    Standing.OUTLIER: "triangle",
    Standing.FAILED: "triangle",
    Standing.REPLACED: "cross",
    Standing.BROKE_CONDITION: "ring",
}
_AGAINST_PRESSURE = (Plot.BY_PRESSURE, Plot.LINE, Plot.LOG_LINE)


def run_symbol(result: GroupResult, procedure: Procedure) -> str:
    """A line's result is its coefficient, while its runs are flows."""
    return procedure.run_symbol if procedure.is_line else result.symbol


def plot(result: GroupResult, runs: Numbered, basis: Basis, *, metric: bool) -> Chart | None:
    """``runs`` are the result's own, with their numbers. None if none of them has a value."""
    runs = [(number, run) for number, run in runs if run.value is not None]
    procedure = procedure_for(basis.method)
    symbol = run_symbol(result, procedure)
    us_unit = runs[0][1].unit if runs and procedure.is_line else result.unit
    runs = [(number, run) for number, run in runs if run.unit == us_unit]
    if not runs:
        return None

    def shown(value: float) -> float:
        return for_display(*in_section(value, us_unit, basis.section), metric)[0]

    x_axis, xs = _x_axis(runs, procedure, basis.fluid, metric)
    unit = for_display(*in_section(1, us_unit, basis.section), metric)[1]
    figures = [value for _, run in runs for value in (run.value, run.low, run.high, run.expected) if value is not None]
    make_axis = logarithmic_axis if procedure.plot is Plot.LOG_LINE else linear_axis
    y_axis = make_axis(f"{symbol} ({unit})" if unit else symbol, map(shown, figures))
    chart = Chart(result.label, _description(runs, procedure, get_edition(basis.edition)), x_axis, y_axis)
    _add_limits(chart, [(x, run) for x, (_, run) in zip(xs, runs, strict=True)], procedure, shown)
    for x, (number, run) in zip(xs, runs, strict=True):
        label = str(number) if procedure.plot in _AGAINST_PRESSURE else ""
        chart.add_mark((x, shown(run.value or 0)), _SHAPES.get(run.standing, "square"), label, run.standing.label)
    return chart


def _description(runs: Numbered, procedure: Procedure, edition: Edition) -> str:
    banded = any(run.low is not None or run.high is not None for _, run in runs)
    if not banded and procedure.certifies and not procedure.is_factor:
        return "The band is drawn once the series is complete."
    return procedure.band_text(edition)


def _x_axis(runs: Numbered, procedure: Procedure, fluid: Fluid, metric: bool) -> tuple[Axis, list[float]]:
    if procedure.plot not in _AGAINST_PRESSURE:
        return category_axis("Run", [str(number) for number, _ in runs]), list(range(len(runs)))
    name, unit = ("Pressure drop", "psi") if fluid is Fluid.WATER else ("Flow pressure", "psia")
    xs = [for_display(run.pressure_psi or run.set_pressure_psig, unit, metric)[0] for _, run in runs]
    make_axis = logarithmic_axis if procedure.plot is Plot.LOG_LINE else linear_axis
    return make_axis(f"{name} ({for_display(1, unit, metric)[1]})", xs), xs


def _add_limits(
    chart: Chart, placed: Sequence[tuple[float, RunResult]], procedure: Procedure, shown: Callable[[float], float]
) -> None:
    def level(name: str) -> list[Point]:
        known = [(x, run) for x, run in placed if getattr(run, name) is not None]
        judged = [(x, run) for x, run in known if run.standing in (Standing.COUNTS, Standing.OUTLIER, Standing.FAILED)]
        points = sorted((x, shown(getattr(run, name))) for x, run in judged)
        if procedure.is_line or procedure.plot is Plot.SAMPLES or not points:
            return points
        return [(chart.x.low, points[0][1]), (chart.x.high, points[0][1])]

    if procedure.plot is Plot.SAMPLES:
        for x, y in level("expected"):
            chart.add_line([(x - 0.25, y), (x + 0.25, y)], "Marked")
        return
    low, middle, high = level("low"), level("expected"), level("high")
    if low and high:
        chart.add_band(low, high)
        chart.add_line(low, dashed=True)
        chart.add_line(high, dashed=True)
    if middle:
        chart.add_line(middle, "Line" if procedure.is_line else "Mean")
