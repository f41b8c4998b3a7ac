"""The limits are worked by hand for NPS 1, whose bore of 1.049 in has 0.86425 in²."""

import math

import pytest

from calculations.errors import Refusal
from calculations.requirements import boiler_parts, marine
from calculations.requirements.assessment import Valve
from calculations.requirements.forced_flow import assess_forced_flow
from calculations.requirements.heating import (
    Construction,
    Exchanger,
    HeatingBoiler,
    assess_heat_exchanger,
    assess_heating_boiler,
)
from calculations.requirements.power_boiler import PowerBoiler, assess_power_boiler
from calculations.requirements.vessel import Hazard, assess_vessel
from calculations.requirements.water_heater import assess_water_heater
from calculations.vocabulary import Fluid

AREA = 0.86425
STEAM = 51.5 * AREA
BOILER = PowerBoiler(mawp_psig=100, steaming_capacity_lb_hr=100, bare_surface_ft2=100)
FUEL = {"fuel_per_hr": 1, "heating_value_btu": 1000, "latent_heat_btu_lb": 100, "operating_pressure_psig": 50}
GAS = {"molecular_weight": 28, "temperature_f": 240}


def heating_boiler(steam, mawp):
    return HeatingBoiler(steam=steam, mawp_psig=mawp, construction=Construction.CAST_IRON, output_btu_hr=1000)


EQUIPMENT = {
    "power boiler": (100, STEAM * 117.7, lambda valves: assess_power_boiler(BOILER, valves)),
    "high pressure": (2243, STEAM * 2325 * 1.0544, lambda valves: boiler_parts.assess_economizer(2243, 1, valves)),
    "forced flow": (100, STEAM * 117.7, lambda valves: assess_forced_flow(100, 100, valves)),
    "superheater": (100, STEAM * 117.7, lambda valves: boiler_parts.assess_fired_superheater(100, valves, power_kw=1)),
    "reheater": (100, STEAM * 117.7, lambda valves: boiler_parts.assess_reheater(100, 100, valves)),
    "vaporizer": (
        100,
        377.6 * AREA * 117.7 * 0.2,
        lambda valves: boiler_parts.assess_vaporizer(100, valves, **FUEL, **GAS),
    ),
    "steam boiler": (15, STEAM * 34.7, lambda valves: assess_heating_boiler(heating_boiler(True, 15), valves)),
    "hot water": (30, STEAM * 47.7, lambda valves: assess_heating_boiler(heating_boiler(False, 30), valves)),
    "exchanger": (15, STEAM * 34.7, lambda valves: assess_heat_exchanger(Exchanger.WATER_TO_STEAM, 15, 1, valves)),
    "water heater": (100, STEAM * 124_700, lambda valves: assess_water_heater(100, valves, power_kw=1)),
    "air": (100, 18.331 * AREA * 124.7, lambda valves: assess_vessel(100, Fluid.AIR, 1, valves)),
    "water": (100, 4.814 * AREA * math.sqrt(62.3058 * 110), lambda valves: assess_vessel(100, Fluid.WATER, 1, valves)),
    "liquefied gas": (
        100,
        377.6 * AREA * 134.7 * 0.2,
        lambda valves: assess_vessel(100, Fluid.GAS, 1, valves, hazard=Hazard.LIQUEFIED_GAS, **GAS),
    ),
    "evaporator": (30, STEAM * 47.7, lambda valves: marine.assess_evaporator(30, 30, 100, 0.01, valves)),
    "unfired boiler": (30, STEAM * 47.7, lambda valves: marine.assess_unfired_boiler(30, 1, valves)),
    "burst tube": (
        50,
        4.814 * AREA * math.sqrt(62.3058 * 50),
        lambda valves: marine.assess_tube_failure(50, 50, 60, 0.1, valves),
    ),
}


@pytest.mark.parametrize("name", EQUIPMENT)
def test_no_valve_flows_more_than_an_ideal_nozzle_of_its_inlet(name):
    setting, most, assess = EQUIPMENT[name]
    assert not assess([Valve(setting, 0.998 * most, 1)]).provisional
    with pytest.raises(Refusal, match=r"Valve 1 cannot flow .* NPS 1 flows"):
        assess([Valve(setting, 1.002 * most, 1)])
    without_a_size = assess([Valve(setting, 1.002 * most)])
    assert without_a_size.provisional or not without_a_size.acceptable


@pytest.mark.parametrize(
    ("fluid", "capacity", "words"),
    [(Fluid.AIR, 60_000, "cubic feet an hour, the capacity is 1,000 SCFM"), (Fluid.WATER, 6000, "is 100 gpm")],
)
def test_the_refusal_suggests_the_slip(fluid, capacity, words):
    with pytest.raises(Refusal, match=words):
        assess_vessel(100, fluid, 1, [Valve(100, capacity, 1)])


def test_a_gas_that_is_not_known_is_held_to_the_heaviest_and_passes_only_provisionally():
    assert assess_vessel(100, Fluid.GAS, 1, [Valve(100, 20_000, 1)]).provisional
    with pytest.raises(Refusal, match="cannot flow"):
        assess_vessel(100, Fluid.GAS, 1, [Valve(100, 100_000, 1)])


def test_a_size_that_no_pipe_has_is_refused():
    with pytest.raises(Refusal, match="NPS 25"):
        assess_vessel(100, Fluid.AIR, 1, [Valve(100, 100, 25)])
