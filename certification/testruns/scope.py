"""Whether a run lies within what a laboratory is accepted for."""

from collections.abc import Iterable

from calculations import flow
from calculations.evaluation.inputs import Run
from calculations.gases import find_gas
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import CapacityUnit, Fluid
from certification.organizations.models import LaboratoryAcceptance, Scope


def serves(scope: Scope, fluid: str | None, gas: str | None) -> bool:
    """Whether a scope is for this test fluid. An air line may be fed with nitrogen, which flows almost alike."""
    return scope.fluid == fluid or (scope.fluid == Fluid.AIR and fluid == Fluid.GAS and gas == "nitrogen")


def greatest_flow(scope: Scope, fluid: str, gas: str | None) -> float:
    """Of a scope that serves this test fluid, in the fluid's usual unit."""
    return scope.max_flow if scope.fluid == fluid else scope.max_flow * _lb_hr_per_scfm(gas, None)


def outside_scope(run: Run, acceptances: Iterable[LaboratoryAcceptance]) -> str:
    """Empty if one of the acceptances covers the run, else what was wrong. The run names its fluid."""
    return outside_scopes(run, [scope for acceptance in acceptances for scope in acceptance.scopes.all()])


def outside_scopes(run: Run, offered: Iterable[Scope]) -> str:
    scopes = [scope for scope in offered if serves(scope, run.fluid, run.gas)]
    if not scopes:
        return f"was not accepted for tests on {run.fluid}"
    return min(_excess(run, scope) for scope in scopes)


def _excess(run: Run, scope: Scope) -> str:
    fluid = Fluid(scope.fluid)
    if _highest_pressure_psig(run) > scope.max_pressure_psig:
        return f"was accepted on {fluid} only up to {readable(scope.max_pressure_psig)} psig"
    if _flow_in_usual_unit(run, fluid) > scope.max_flow:
        return f"was accepted on {fluid} only up to {readable(scope.max_flow)} {flow.USUAL_UNIT[fluid]}"
    return ""


def _highest_pressure_psig(run: Run) -> float:
    absolute = (run.flow_pressure_psia, run.tap_b_pressure_psia)
    gauge = [round(psia - (run.barometer_psia or ATMOSPHERE_PSIA), 6) for psia in absolute if psia]
    return max(run.set_pressure_psig, run.opening_pressure_psig or 0, run.flow_pressure_psig or 0, *gauge)


def _flow_in_usual_unit(run: Run, fluid: Fluid) -> float:
    """``fluid`` is that of the scope."""
    per_scfm = _lb_hr_per_scfm(run.gas, run.molecular_weight) if run.fluid == Fluid.GAS else flow.air_lb_hr(1.0)
    if run.capacity is not None and run.capacity_unit is not CapacityUnit.LB_HR:
        return run.capacity * per_scfm if fluid is Fluid.GAS else run.capacity
    weighed = 60 * run.collected_mass_lb / run.test_length_min if run.collected_mass_lb and run.test_length_min else 0
    lb_hr = run.capacity or weighed
    if fluid is Fluid.AIR:
        return lb_hr / per_scfm
    return float(flow.water_gpm(lb_hr)) if fluid is Fluid.WATER else lb_hr


def _lb_hr_per_scfm(name: str | None, molecular_weight: float | None) -> float:
    gas = find_gas(name or "")
    weight = (gas.molecular_weight if gas else None) or molecular_weight or flow.AIR_MOLECULAR_WEIGHT
    return flow.air_lb_hr(1.0) * weight / flow.AIR_MOLECULAR_WEIGHT
