"""The pressure at which a valve flowed, and its capacity at reference conditions."""

from functools import lru_cache

from calculations import flow
from calculations.errors import Refusal
from calculations.evaluation.columns import blaming, problem, recorded
from calculations.evaluation.conditions import actual_set_psig
from calculations.evaluation.edges import agree, at_most
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.evaluation.weighed import weighed_steam_lb_hr, weighed_water_lb_hr
from calculations.pressure import rating_pressure_step
from calculations.properties import water_density_lb_ft3
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import CapacityUnit, Fluid

READINGS_AGREEMENT_PCT = 1
"""Between a result and the raw readings, where a run has both."""
TYPED_ROUNDING_PCT = 0.1
"""A typed result that is better than its readings by more than this gives way to them."""

_rating_step = lru_cache(maxsize=4096)(rating_pressure_step)


def rating_psia(trial: Trial, rules: Rules) -> float:
    """The rating pressure, shown in the working. It follows the marked set pressure where that is what is certified."""
    basis = rules.basis
    marked = rules.at_one_setting and not rules.procedure.is_factor
    set_psig = trial.run.set_pressure_psig if marked else actual_set_psig(trial.run, rules)
    with blaming(trial.run, "set_pressure_psig"):
        rating = _rating_step(set_psig, basis.section, basis.service, edition=basis.edition)
    trial.working.append(rating)
    return rating.value


def flowing_psia(trial: Trial) -> float:
    """The measured flow pressure; the rating pressure where none was recorded."""
    gauge = trial.flow_psig
    if gauge is None:
        return trial.rating_psia
    return trial.show("flow-pressure", gauge + trial.barometer_psia, gauge=gauge, barometer=trial.barometer_psia)


def driving_psi(trial: Trial, rules: Rules) -> float:
    """P for a compressible fluid, whose flow must be choked; ΔP for water."""
    run = trial.run
    inlet = trial.pressure_psia
    outlet = (run.back_pressure_psig or 0) + (ATMOSPHERE_PSIA if trial.flow_psig is None else trial.barometer_psia)
    pressure_field = "set_pressure_psig" if trial.flow_psig is None else "flow_pressure_psig"
    with blaming(run, "back_pressure_psig" if run.back_pressure_psig else pressure_field):
        if trial.fluid == Fluid.WATER:
            drop = float(flow.pressure_drop_psi(inlet, outlet))
            return trial.show("pressure-drop", drop, rules.clauses.theoretical_flow, P=inlet, P_d=outlet)
        # Every gas is choked below a ratio of 0.4, which spares most runs the formula.
        if outlet > 0.4 * inlet and (run.back_pressure_psig or not rules.at_one_setting):
            ratio = None if run.back_pressure_psig else rules.overpressure.open_discharge_ratio
            flow.require_choked(inlet, outlet, flow.isentropic_exponent(trial.fluid, run.specific_heat_ratio), ratio)
    if trial.fluid == Fluid.STEAM and not at_most(inlet, flow.HIGH_PRESSURE_TO_PSIG + ATMOSPHERE_PSIA):
        cause = f"there is no dry saturated steam to test with over {flow.HIGH_PRESSURE_TO_PSIG} psig."
        raise Refusal(problem(run, pressure_field, cause))
    return inlet


def measured_flow(trial: Trial, rules: Rules) -> tuple[float, CapacityUnit]:
    """The flow as recorded or as weighed. Where a run has both, they must agree, and the lower is used."""
    run = trial.run
    if trial.fluid in (Fluid.STEAM, Fluid.WATER) and run.collected_mass_lb and run.test_length_min:
        weigh = weighed_steam_lb_hr if trial.fluid == Fluid.STEAM else weighed_water_lb_hr
        weighed = weigh(trial, rules.clauses.weighing)
        if run.capacity is None:
            return weighed, CapacityUnit.LB_HR
        if run.capacity_unit == CapacityUnit.GPM:
            weighed = _water_gpm(trial, rules, weighed)
        if not agree(run.capacity, weighed, READINGS_AGREEMENT_PCT):
            cause = f"{readable(run.capacity)} contradicts the weighing, which gives {readable(weighed)}."
            raise Refusal(problem(run, "capacity", cause))
        if not at_most(run.capacity, weighed * (1 + TYPED_ROUNDING_PCT / 100)):
            return weighed, run.capacity_unit or flow.USUAL_UNIT[trial.fluid]
    return recorded(run, "capacity"), run.capacity_unit or flow.USUAL_UNIT[trial.fluid]


def referenced(trial: Trial, rules: Rules, measured: float, unit: CapacityUnit) -> float:
    """A flow in the usual unit of its fluid: SCFM of air at 60 °F, gpm of water at 70 °F, else lb/hr."""
    if unit == flow.USUAL_UNIT[trial.fluid]:
        return measured
    if trial.fluid == Fluid.WATER:
        return _water_gpm(trial, rules, measured)
    if trial.fluid == Fluid.GAS:
        weight = recorded(trial.run, "molecular_weight")
        by_mass = float(flow.air_lb_hr(measured)) * weight / flow.AIR_MOLECULAR_WEIGHT
        return trial.show("gas-by-mass", by_mass, Q=measured, M=weight)
    temperature = recorded(trial.run, "temperature_f")
    scfm = float(flow.air_scfm(flow.air_referenced_to_60f(measured, temperature)))
    return trial.show("air-at-60f", scfm, W=measured, T=flow.rankine(temperature))


def gas_temperature_f(trial: Trial) -> float | None:
    """The temperature that a run's flow of gas refers to."""
    return flow.STANDARD_AIR_F if trial.run.capacity_unit == CapacityUnit.SCFM else trial.run.temperature_f


def _water_gpm(trial: Trial, rules: Rules, mass_flow_lb_hr: float) -> float:
    """The density is that at one atmosphere, like the 62.3058 lb/ft³ that it is compared with."""
    temperature = recorded(trial.run, "temperature_f")
    with blaming(trial.run, "temperature_f"):
        density = water_density_lb_ft3(temperature)
    form = rules.clauses.weighing
    trial.show("water-density", density, form, temperature=temperature)
    at_70f = flow.water_referenced_to_70f(mass_flow_lb_hr, density)
    trial.show("water-at-70f", at_70f, form, W=mass_flow_lb_hr, w=density)
    return trial.show("water-by-volume", flow.water_gpm(at_70f), form, W=at_70f)
