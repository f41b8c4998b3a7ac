"""The theoretical flow of a run, at reference conditions and in the usual unit of its fluid, UG-131(e)(2)."""

from calculations import flow
from calculations.evaluation.capacity import gas_temperature_f
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.vocabulary import Fluid, Method
from calculations.wording import step
from calculations.working import Step


def theoretical_steps(trial: Trial, rules: Rules, area_in2: float) -> list[Step]:
    """The working, whose last line is the theoretical flow."""
    pressure = trial.driving_psi
    if trial.fluid == Fluid.STEAM:
        return _steam_steps(trial, rules, area_in2)
    if trial.fluid == Fluid.GAS:
        return _gas_steps(trial, rules, area_in2)
    if trial.fluid == Fluid.AIR:
        return [step("theoretical-air", flow.air_flow_scfm(area_in2, pressure), rules.clause, A=area_in2, P=pressure)]
    return [step("theoretical-water", flow.water_flow_gpm(area_in2, pressure), rules.clause, A=area_in2, drop=pressure)]


def ideal_flow(trial: Trial, rules: Rules, area_in2: float) -> float:
    """The theoretical flow, less what a nozzle loses where the atmosphere is too near to choke it."""
    theoretical = theoretical_steps(trial, rules, area_in2)[-1].value
    if trial.fluid == Fluid.WATER or not rules.at_one_setting:  # The other methods refuse a run that is not choked.
        return theoretical
    k = flow.isentropic_exponent(trial.fluid, trial.run.specific_heat_ratio)
    return theoretical * flow.unchoked_share(trial.pressure_psia, trial.barometer_psia, k)


def _steam_steps(trial: Trial, rules: Rules, area_in2: float) -> list[Step]:
    pressure = trial.driving_psi
    saturated = flow.steam_flow_lb_hr(area_in2, pressure)
    factor = rules.high_pressure_step(trial, Method.COEFFICIENT)
    if factor is None:
        return [step("theoretical-steam", saturated, rules.clause, A=area_in2, P=pressure)]
    value = saturated * factor.value
    return [factor, step("theoretical-steam-n", value, rules.clause, A=area_in2, P=pressure, N=factor.value)]


def _gas_steps(trial: Trial, rules: Rules, area_in2: float) -> list[Step]:
    """Nothing, if too little is recorded of the gas."""
    weight = trial.run.molecular_weight
    temperature = gas_temperature_f(trial)
    if weight is None or temperature is None:
        return []
    k = trial.run.specific_heat_ratio
    z = trial.run.compressibility or 1.0
    c = float(flow.gas_constant(k))
    clause = rules.edition.fluid_clauses.gas_constant
    value = flow.gas_flow_lb_hr(area_in2, trial.pressure_psia, c, weight, temperature, z)
    gas = {"C": c, "M": weight, "Z": z, "T": flow.rankine(temperature)}
    return [
        step("tested-c", c, clause, k=k) if k else step("tested-c-without-k", c, clause),
        step("theoretical-gas", value, rules.clause, A=area_in2, P=trial.pressure_psia, **gas),
    ]
