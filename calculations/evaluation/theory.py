"""The theoretical flow of a run, at reference conditions and in the usual unit of its fluid, UG-131(e)(2)."""

from calculations import flow
from calculations.evaluation.capacity import gas_temperature_f
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial, step
from calculations.vocabulary import Fluid, Method
from calculations.working import Step


def high_pressure_steps(trial: Trial, rules: Rules, method: Method) -> list[Step]:
    """The factor N, where it is not 1."""
    pressure = trial.pressure_psia
    if trial.fluid != Fluid.STEAM or pressure < flow.HIGH_PRESSURE_FROM_PSIG:
        return []
    factor = float(flow.high_pressure_factor(pressure, rules.basis.section, method))
    figures = ("(0.1906 × {0} − 1000) / (0.2292 × {0} − 1061)", pressure)
    shown = step("High-pressure factor N", "(0.1906·P − 1000)/(0.2292·P − 1061)", figures, factor, "", rules.clause)
    return [] if factor == 1 else [shown]


def theoretical_steps(trial: Trial, rules: Rules, area_in2: float) -> list[Step]:
    """The working, whose last line is the theoretical flow."""
    before: list[Step] = []
    pressure = trial.pressure_psi or trial.pressure_psia
    figures: tuple[object, ...]
    if trial.fluid == Fluid.STEAM:
        before = high_pressure_steps(trial, rules, Method.COEFFICIENT)
        factor = before[0].value if before else 1.0
        value = flow.steam_flow_lb_hr(area_in2, pressure) * factor
        formula = "51.5·A·P·N" if before else "51.5·A·P"
        figures = ("51.5 × {} × {} × {}" if before else "51.5 × {} × {}", area_in2, pressure, factor)
    elif trial.fluid == Fluid.GAS:
        return _gas_steps(trial, rules, area_in2)
    elif trial.fluid == Fluid.AIR:
        value = flow.air_flow_scfm(area_in2, pressure)
        formula, figures = "18.331·A·P", ("18.331 × {} × {}", area_in2, pressure)
    else:
        value = flow.water_flow_gpm(area_in2, pressure)
        formula, figures = "4.814·A·√(62.3058·ΔP)", ("4.814 × {} × √(62.3058 × {})", area_in2, pressure)
    return [
        *before,
        step("Theoretical flow", formula, figures, float(value), flow.USUAL_UNIT[trial.fluid].value, rules.clause),
    ]


def _gas_steps(trial: Trial, rules: Rules, area_in2: float) -> list[Step]:
    """Nothing, if too little is recorded of the gas."""
    run, temperature, pressure = trial.run, gas_temperature_f(trial), trial.pressure_psia
    if run.molecular_weight is None or temperature is None:
        return []
    k, z, weight = run.specific_heat_ratio, run.compressibility or 1.0, run.molecular_weight
    c = float(flow.gas_constant(k))
    formula = "520·√(k·(2/(k+1))^((k+1)/(k−1)))" if k else "315 where k is unknown"
    value = float(flow.gas_flow_lb_hr(area_in2, pressure, c, weight, temperature, z))
    figures = ("{} × {} × {} × √({} / ({} × {}))", c, area_in2, pressure, weight, z, flow.rankine(temperature))
    return [
        step("Gas constant C", formula, ("k = {}", k or "unknown"), c, "", "Fig. 11-1"),
        step("Theoretical flow", "C·A·P·√(M/(Z·T))", figures, value, "lb/hr", rules.clause),
    ]
