"""Z of nitrogen at 60 °F and 514.7 psia is 0.9931, as CoolProp gives it."""

from dataclasses import replace

import pytest

from calculations.errors import Refusal
from calculations.evaluation.gas import with_named_gas
from calculations.evaluation.inputs import Basis, Run
from calculations.vocabulary import CapacityUnit, Fluid, Method, Section

ON_NITROGEN = Basis(section=Section.VIII, method=Method.COEFFICIENT, fluid=Fluid.GAS, gas="nitrogen")
RUN = Run(
    serial="A", size="D", set_pressure_psig=455, place="Row 7", temperature_f=60, capacity_unit=CapacityUnit.LB_HR
)


def completed(basis=ON_NITROGEN, **recorded):
    return with_named_gas(replace(RUN, **recorded), basis, 514.7)


def figures(run):
    return run.molecular_weight, run.specific_heat_ratio, run.compressibility


def test_the_series_gas_supplies_what_is_empty():
    assert figures(completed()) == pytest.approx((28.013, 1.4, 0.9931), abs=0.001)


def test_the_gas_of_a_run_goes_before_that_of_its_series():
    assert figures(completed(gas="He"))[:2] == pytest.approx((4.0026, 5 / 3), abs=0.0001)


def test_no_z_is_supplied_without_a_temperature():
    assert completed(temperature_f=None).compressibility is None


def test_a_run_on_steam_or_on_a_nameless_gas_is_unchanged():
    assert completed(fluid=Fluid.STEAM) == replace(RUN, fluid=Fluid.STEAM)
    assert completed(replace(ON_NITROGEN, gas=None)) == RUN


def test_a_gas_that_the_table_lacks_supplies_only_what_the_code_prints():
    assert figures(completed(gas="natural gas", molecular_weight=17.4)) == (17.4, None, None)
    assert figures(completed(gas="acetylene")) == (26.04, None, None)


def test_typed_figures_that_give_the_lower_coefficient_are_kept():
    typed = {"molecular_weight": 28.02, "specific_heat_ratio": 1.4, "compressibility": 0.99}
    assert figures(completed(**typed)) == (28.02, 1.4, 0.99)


def test_typed_figures_that_would_raise_the_coefficient_give_way():
    typed = {"molecular_weight": 27.9, "specific_heat_ratio": 1.38, "compressibility": 1.0}
    assert completed(**typed) == completed()


def test_in_scfm_it_is_a_high_molecular_weight_that_raises_the_coefficient():
    by_volume = {"capacity_unit": CapacityUnit.SCFM}
    assert completed(molecular_weight=28.2, **by_volume) == completed(**by_volume)
    assert completed(molecular_weight=27.9, **by_volume).molecular_weight == 27.9


@pytest.mark.parametrize(
    ("recorded", "words"),
    [
        ({"molecular_weight": 14.0}, "Row 7, Molecular weight: 14 contradicts nitrogen, which has 28.01"),
        ({"molecular_weight": 28.97}, "Row 7, Molecular weight: 28.97 contradicts nitrogen"),
        ({"specific_heat_ratio": 1.0}, "Row 7, Specific heat ratio: 1 contradicts nitrogen, which has 1.4"),
        ({"compressibility": 1.05}, "Row 7, Compressibility: 1.05 contradicts"),
        ({"compressibility": 0.9}, "Row 7, Compressibility: 0.9 contradicts"),
        ({"gas": "propane"}, "Row 7, Temperature: At 60 °F and 514.7 psia, propane is liquid"),
        ({"gas": "propane", "compressibility": 0.8}, "propane is liquid"),
        ({"temperature_f": 1200}, "Row 7, Compressibility: .* Give its compressibility Z"),
        ({"gas": "town gas"}, "Row 7, Fluid: The gas “town gas” is not known"),
        ({"gas": "argon", "fluid": Fluid.AIR}, "Row 7, Fluid: a run on air cannot name the gas"),
    ],
)
def test_refusals_name_the_cell(recorded, words):
    with pytest.raises(Refusal, match=words):
        completed(**recorded)


def test_outside_the_table_a_typed_z_is_used():
    assert completed(temperature_f=1200, compressibility=1.012).compressibility == 1.012
