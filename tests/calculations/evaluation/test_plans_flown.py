"""A feasible plan passes when it is flown at its own expected flows."""

from itertools import product

import pytest

from calculations.devices import Design
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.evaluation import Basis, Run, evaluate, methods_for
from calculations.evaluation.planning import plan_tests
from calculations.methods import procedure_for
from calculations.rating import Duty, fluids_rated, rate
from calculations.vocabulary import Configuration, Fluid, Method, Section
from tests.factories.honest import nozzle_size

RANGES = [(1, 15), (5, 100), (15, 17), (15, 300), (1000, 2800), (2000, 6000)]
THROATS = {"D": 0.4, "D flanged": 0.4, "G": 0.86, "J": 1.38}


def bases(method):
    for (section, service), fluid, for_steam, (low, high) in product(
        get_edition().overpressures, Fluid, (0, 1), RANGES
    ):
        open_to_it = method in methods_for(section, service=service) and fluid in fluids_rated(section, service)
        if open_to_it and not (for_steam and fluid in (Fluid.STEAM, Fluid.WATER)):
            sizes = tuple(nozzle_size(name, throat, low, high) for name, throat in THROATS.items())
            design = Design(sizes=sizes, fluids=(fluid, Fluid.STEAM) if for_steam else (fluid,))
            yield Basis(section=section, service=service, method=method, fluid=fluid, design=design)


def flown(number, planned, on):
    procedure = procedure_for(on.method)
    readings = {"capacity": planned.expected_flow, "capacity_unit": planned.unit}
    if procedure.is_resistance:
        readings = {"flow_resistance": 0.5, "lot": "L"}
    if planned.fluid == Fluid.GAS:
        nitrogen = {} if on.gas else {"molecular_weight": 28.013, "specific_heat_ratio": 1.4}
        readings |= {"temperature_f": 60, **nitrogen}
    if planned.configuration == Configuration.WITH_DISK:
        readings |= {"marked_burst_pressure_psig": planned.set_pressure_psig}
    return Run(
        serial=planned.size if procedure.one_valve else f"V{number}",
        size=planned.size,
        set_pressure_psig=planned.set_pressure_psig,
        flow_pressure_psig=planned.flow_pressure_psig,
        fluid=planned.fluid,
        configuration=planned.configuration,
        **readings,
    )


def outcome(plan, on):
    """What the plan earns must also rate the valves that earned it."""
    try:
        evaluation = evaluate([flown(number, planned, on) for number, planned in enumerate(plan.runs)], on)
        for figure in (result.figure for result in evaluation.results if result.figure):
            if figure.method == Method.THREE_VALVE:
                duty = Duty(section=on.section, service=on.service, fluid=on.fluid)
                rate(figure, duty, figure.set_pressure_psig)
    except Refusal as refusal:
        return str(refusal)
    return evaluation.verdict


@pytest.mark.parametrize("method", [method for method in Method if method != Method.PRODUCTION])
def test_a_feasible_plan_passes(method):
    outcomes = {}
    for on, limit in product(bases(method), (None, 200)):
        try:
            plan = plan_tests(on, max_pressure_psig=limit)
        except Refusal:
            continue
        if plan.feasible:
            size = on.design.sizes[0]
            case = on.section, on.service, on.design.fluids, size.min_pressure_psig, size.max_pressure_psig, limit
            outcomes[" ".join(map(str, case))] = outcome(plan, on)
    assert len(outcomes) >= 8
    assert {case: verdict for case, verdict in outcomes.items() if verdict != "acceptable"} == {}


@pytest.mark.parametrize("method", [Method.COEFFICIENT, Method.SLOPE])
@pytest.mark.parametrize(("gas", "highest"), [("nitrogen", 6000), ("helium", 3000), ("CO2", 500), ("propane", 300)])
def test_a_plan_on_a_named_gas_passes(method, gas, highest):
    """At 60 °F propane is liquid from 108 psia."""
    design = Design(sizes=tuple(nozzle_size(name, None, 15, highest) for name in "DGJ"), fluids=(Fluid.GAS,))
    on = Basis(section=Section.VIII, method=method, fluid=Fluid.GAS, gas=gas, design=design)
    plan = plan_tests(on)
    assert (plan.feasible, outcome(plan, on)) == (True, "acceptable")
