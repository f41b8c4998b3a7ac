"""Each result's runs against its band."""

from collections.abc import Callable, Sequence

from calculations.evaluation.results import GroupResult, RunResult, Standing
from calculations.units import for_display
from calculations.vocabulary import Fluid, Method
from certification.common.charts import Axis, Chart, Point, category_axis, linear_axis, logarithmic_axis

Numbered = Sequence[tuple[int, RunResult]]

_SHAPES = {
    Standing.COUNTS: "dot",
    Standing.OUTLIER: "triangle",
    Standing.FAILED: "triangle",
    Standing.REPLACED: "cross",
    Standing.BROKE_CONDITION: "ring",
}
_LINES = (Method.LOG_LINE, Method.POWER_ACTUATED)
_BY_PRESSURE = (Method.SLOPE, Method.FLOW_FACTOR, *_LINES)
_DESCRIPTIONS = {
    Method.LOG_LINE: "The band is ±5% of the fitted line; both scales are logarithmic.",
    Method.POWER_ACTUATED: "The band is ±5% of the fitted line through the origin.",
    Method.ONE_SIZE: "The band is three mean absolute deviations on each side of the mean.",
    Method.THREE_SIZE: "The band is three mean absolute deviations on each side of the mean.",
    Method.COMBINATION: "The valve alone, and with each disk.",
    Method.PRODUCTION: "Each sample against the figure that it would be marked with.",
}


def run_symbol(result: GroupResult, method: Method) -> str:
    """A line's result is its coefficient, while its runs are flows."""
    return "W" if method in _LINES else result.symbol


def plot(result: GroupResult, runs: Numbered, method: Method, fluid: Fluid, *, metric: bool) -> Chart | None:
    """``runs`` are the result's own, with their numbers. None if none of them has a value."""
    runs = [(number, run) for number, run in runs if run.value is not None]
    symbol, us_unit = run_symbol(result, method), runs[0][1].unit if runs and method in _LINES else result.unit
    runs = [(number, run) for number, run in runs if run.unit == us_unit]
    if not runs:
        return None

    def shown(value: float) -> float:
        return for_display(value, us_unit, metric)[0]

    x_axis, xs = _x_axis(runs, method, fluid, metric)
    unit = for_display(1, us_unit, metric)[1]
    figures = [value for _, run in runs for value in (run.value, run.low, run.high, run.expected) if value is not None]
    make_axis = logarithmic_axis if method is Method.LOG_LINE else linear_axis
    y_axis = make_axis(f"{symbol} ({unit})" if unit else symbol, map(shown, figures))
    chart = Chart(result.label, _description(runs, method), x_axis, y_axis)
    _add_limits(chart, [(x, run) for x, (_, run) in zip(xs, runs, strict=True)], method, shown)
    for x, (number, run) in zip(xs, runs, strict=True):
        label = str(number) if method in _BY_PRESSURE else ""
        chart.add_mark((x, shown(run.value or 0)), _SHAPES.get(run.standing, "square"), label, run.standing.label)
    return chart


def _description(runs: Numbered, method: Method) -> str:
    banded = any(run.low is not None or run.high is not None for _, run in runs)
    if not banded and method not in (Method.COMBINATION, Method.PRODUCTION):
        return "The band is drawn once the series is complete."
    return _DESCRIPTIONS.get(method, "The band is ±5% of the mean.")


def _x_axis(runs: Numbered, method: Method, fluid: Fluid, metric: bool) -> tuple[Axis, list[float]]:
    if method not in _BY_PRESSURE:
        return category_axis("Run", [str(number) for number, _ in runs]), list(range(len(runs)))
    name, unit = ("Pressure drop", "psi") if fluid is Fluid.WATER else ("Flow pressure", "psia")
    xs = [for_display(run.pressure_psi or run.set_pressure_psig, unit, metric)[0] for _, run in runs]
    make_axis = logarithmic_axis if method is Method.LOG_LINE else linear_axis
    return make_axis(f"{name} ({for_display(1, unit, metric)[1]})", xs), xs


def _add_limits(
    chart: Chart, placed: Sequence[tuple[float, RunResult]], method: Method, shown: Callable[[float], float]
) -> None:
    def level(name: str) -> list[Point]:
        known = [(x, run) for x, run in placed if getattr(run, name) is not None]
        judged = [(x, run) for x, run in known if run.standing in (Standing.COUNTS, Standing.OUTLIER, Standing.FAILED)]
        points = sorted((x, shown(getattr(run, name))) for x, run in judged)
        if method in (*_LINES, Method.PRODUCTION) or not points:
            return points
        return [(chart.x.low, points[0][1]), (chart.x.high, points[0][1])]

    if method is Method.PRODUCTION:
        for x, y in level("expected"):
            chart.add_line([(x - 0.25, y), (x + 0.25, y)], "Marked")
        return
    low, middle, high = level("low"), level("expected"), level("high")
    if low and high:
        chart.add_band(low, high)
        chart.add_line(low, dashed=True)
        chart.add_line(high, dashed=True)
    if middle:
        chart.add_line(middle, "Line" if method in _LINES else "Mean")
