from contextlib import suppress
from datetime import date

import pytest

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.vocabulary import CapacityUnit, Fluid, Method
from certification.directory.finding import Need, find_devices
from certification.directory.rating import Conditions, rate_listed
from tests.factories.register import LONG_TERM, certification

STEAM = Conditions(fluid=Fluid.STEAM)


def found(capacity, pressure=100, conditions=STEAM, **more):
    need = Need(
        section="VIII", service="general", conditions=conditions, set_pressure_psig=pressure, capacity=capacity, **more
    )
    return [(one.listing.revision.design.type_number, one.size.name, one.rating.stamped) for one in find_devices(need)]


def test_the_smallest_that_suffices_comes_first(world):
    """0.855 × 51.5 × 124.7 × the areas 0.1257, 0.5809 and 1.4957 is 690.2, 3189.6 and 8212.7."""
    certification(world, "A", term=LONG_TERM)
    assert found(690) == [("A", "1D2", 690), ("A", "1.5G3", 3189), ("A", "2J3", 8212)]
    assert found(690.1) == [("A", "1.5G3", 3189), ("A", "2J3", 8212)]
    assert found(8213) == found(100, pressure=301) == found(100, conditions=Conditions(fluid=Fluid.AIR)) == []


def test_only_current_permissions_of_the_section_are_offered(world):
    certification(world, "pending")
    certification(world, "lapsed", term=(date(2020, 2, 1), date(2021, 2, 1)))
    certification(world, "boiler", term=LONG_TERM, section="I", designator="V")
    assert found(8000) == []
    assert found(8000, with_pending=True) == [("pending", "2J3", 8212)]


@pytest.mark.parametrize(
    "conditions",
    [
        STEAM,
        Conditions(fluid=Fluid.AIR, temperature_f=200),
        Conditions(fluid=Fluid.GAS, molecular_weight=44, temperature_f=100, specific_heat_ratio=1.13),
        Conditions(fluid=Fluid.WATER),
    ],
)
def test_the_index_loses_no_device_of_any_method(world, conditions):
    gas = {"fluid": Fluid.GAS, "molecular_weight": 28, "specific_heat_ratio": 1.4, "temperature_f": 70}
    figures = [
        {"method": Method.SLOPE, "value": 9.0, "fluid": Fluid.AIR},
        {"method": Method.SLOPE, "value": 40.0, "fluid": Fluid.AIR, "capacity_unit": CapacityUnit.LB_HR},
        {"method": Method.SLOPE, "value": 25.0, "fluid": Fluid.STEAM},
        {"method": Method.SLOPE, "value": 40.0, **gas},
        {"method": Method.THREE_VALVE, "value": 3000, "fluid": Fluid.STEAM, "set_pressure_psig": 100},
        {"method": Method.THREE_VALVE, "value": 150, "fluid": Fluid.WATER, "set_pressure_psig": 100},
        {"method": Method.FLOW_FACTOR, "value": 14.0, "fluid": Fluid.WATER},
        {"method": Method.LOG_LINE, "value": 12.0, "exponent": 0.54, "fluid": Fluid.WATER},
        {"method": Method.LOG_LINE, "value": 17.0, "exponent": 0.46, "fluid": Fluid.WATER},
    ]
    rated = []
    for index, figure in enumerate(figures):
        one = CertifiedFigure(size="1.5G3", **figure)
        listing = certification(world, str(index), figures=(one,), term=LONG_TERM, fluids=list(Fluid)).listing
        with suppress(Refusal):
            rated.append((str(index), "1.5G3", rate_listed(listing, "1.5G3", 100, conditions).stamped))
    assert len(rated) >= 4
    for device in rated:
        expected = {one for one in rated if one[2] >= device[2]}
        assert set(found(device[2], conditions=conditions)) == expected


def test_the_page_takes_metric_figures_and_says_why_it_cannot_answer(world, client):
    certification(world, "A", term=LONG_TERM)
    assert "3,725 kg/h" in client.get("/find/?units=metric&set_pressure=100+psig&capacity=3000").text  # 8212.7 lb/hr
    assert "molecular weight" in client.get("/find/?fluid=gas&set_pressure=100&capacity=3000").text
