"""From the runs in the mean to the certified figure, rounded to the safe side."""

from collections.abc import Sequence
from statistics import fmean

from calculations.devices import CertifiedFigure
from calculations.evaluation.bands import Band
from calculations.evaluation.capacity import gas_temperature_f
from calculations.evaluation.measure import value_unit
from calculations.evaluation.rules import WHOLE_DESIGN_METHODS, Rules
from calculations.evaluation.trial import Trial, step
from calculations.rounding import round_capacity, round_coefficient, round_resistance, round_slope
from calculations.vocabulary import Fluid, Method
from calculations.working import Step

_SYMBOLS = {
    Method.COEFFICIENT: "K_D",
    Method.SLOPE: "W/P",
    Method.FLOW_FACTOR: "F",
    Method.LOG_LINE: "a",
    Method.POWER_ACTUATED: "dW/dP",
}
_LINE_UNITS = {Method.LOG_LINE: "gpm per psiⁿ", Method.POWER_ACTUATED: "lb/hr per psia"}


def symbol(rules: Rules) -> str:
    return "K_R" if rules.disk else _SYMBOLS.get(rules.method, "W")


def result_unit(rules: Rules) -> str:
    return _LINE_UNITS.get(rules.method) or value_unit(rules, rules.basis.fluid)


def mean_steps(band: Band, pool: Sequence[Trial], rules: Rules) -> list[Step]:
    count, unit, clause = len(pool), result_unit(rules), rules.clause
    if rules.method == Method.LOG_LINE:
        points = ("{} points", count)
        return [
            step("Exponent n", "slope of log gpm on log ΔP, by least squares", points, band.exponent, "", clause),
            step("Line a", "exp(mean ln gpm − n·mean ln ΔP)", points, band.centre, unit, clause),
        ]
    if rules.method == Method.POWER_ACTUATED:
        squares = sum(trial.pressure_psia**2 for trial in pool)
        return [
            step("Line dW/dP", "Σ(W·P)/Σ(P²)", ("{} / {}", band.centre * squares, squares), band.centre, unit, clause)
        ]
    name = symbol(rules)
    steps = [step(f"Mean {name}", f"Σ{name}/n", ("{} / {}", band.centre * count, count), band.centre, unit, clause)]
    if rules.disk:
        deviation = band.width / rules.edition.disk_band_deviations.value
        figures = ("{} / {}", deviation * count, count)
        steps.append(step("Mean absolute deviation", "Σ|K_R − mean|/n", figures, deviation, "", clause))
    return steps


def certified_step(band: Band, rules: Rules) -> Step:
    if rules.disk:
        value = round_resistance(max(0.0, round(band.centre + band.width, 12)))
        formula = "mean + 3·MAD, at least 0, rounded up"
        return step("Certified K_R", formula, ("{} + {}", band.centre, band.width), value, "", "UG-131(p)(4)")
    derating = rules.edition.derating
    value, formula = derating * band.centre, f"{derating}·{symbol(rules)}"
    if rules.method == Method.COEFFICIENT:
        cap = rules.scoped(rules.edition.coefficient_cap)
        value, name = round_coefficient(min(value, cap.value) if cap else value), "K"
        formula += f", at most {cap.value}" if cap else ""
    elif rules.method == Method.THREE_VALVE:
        value, name = round_capacity(value), "capacity"
    else:
        value, name = round_slope(value), symbol(rules)
    figures = ("{} × {}", derating, band.centre)
    return step(f"Certified {name}", f"{formula}, rounded down", figures, value, result_unit(rules), rules.clause)


def listed_figure(value: float, band: Band, pool: Sequence[Trial], rules: Rules) -> CertifiedFigure:
    run, method = pool[0].run, rules.method
    of_gas = rules.basis.fluid == Fluid.GAS and method in (Method.SLOPE, Method.THREE_VALVE)
    gas = pool if of_gas else ()
    return CertifiedFigure(
        method=method,
        value=value,
        fluid=rules.basis.fluid,
        exponent=band.exponent if method == Method.LOG_LINE else None,
        molecular_weight=_mean([trial.run.molecular_weight for trial in gas]),
        specific_heat_ratio=_mean([trial.run.specific_heat_ratio for trial in gas]),
        compressibility=_mean([trial.run.compressibility for trial in gas]),
        temperature_f=_mean([gas_temperature_f(trial) for trial in gas]),
        size=None if method in WHOLE_DESIGN_METHODS else run.size,
        set_pressure_psig=run.set_pressure_psig if method == Method.THREE_VALVE else None,
    )


def _mean(figures: list[float | None]) -> float | None:
    known = [figure for figure in figures if figure is not None]
    return round(fmean(known), 9) if known else None
