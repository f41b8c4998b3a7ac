import hashlib
import json
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from calculations import gas_table
from calculations.errors import Refusal
from calculations.gases import GAS_NAMES, find_gas, fluid_and_gas, named_gas
from calculations.media import MOLECULAR_WEIGHTS

PASCALS_PER_PSI = 6894.757293168


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        (
            "nitrogen",
            ["Nitrogen", "N2", "N₂", "GN2", "n2 gas", "dry nitrogen", "Nitrogen (N2)", "N2 (gas)", " NITROGEN "],
        ),
        ("carbon dioxide", ["CO2", "CO₂", "carbon-dioxide", "R744"]),
        ("carbon monoxide", ["CO"]),
        ("R-134a", ["R134a", "R 134A", "R‐134a", "HFC-134a", "Freon 134a", "refrigerant R-134a"]),
        ("R-22", ["Freon 22", "freon-22", "HCFC-22", "R22"]),
        ("R-114", ["Freon 114"]),
        ("R-1234ze(E)", ["R1234ze", "r-1234ze(e)"]),
        ("butane", ["n-Butane", "Butane (C4H10)"]),
        ("isobutane", ["iso-butane", "R600a"]),
        ("hydrogen sulfide", ["Hydrogen sulphide", "H2S"]),
        ("natural gas", ["Natural gas", "natural-gas"]),
    ],
)
def test_a_gas_is_known_as_people_write_it(name, spellings):
    assert {named_gas(spelling).name for spelling in spellings} == {name}


def test_every_stored_name_reads_back():
    assert [named_gas(name).name for name in GAS_NAMES] == list(GAS_NAMES)


@pytest.mark.parametrize(
    "spelling",
    ["N2/O2", "N2+He", "95% N2", "NO2", "LN2", "liquid nitrogen", "Nitrogen (He)", "N2 (50%)", "gas", "air", "", "22"],
)
def test_a_mixture_or_a_near_miss_is_not_taken_for_a_gas(spelling):
    assert find_gas(spelling) is None


@pytest.mark.parametrize(
    ("spelling", "choices"), [("C4H10", "butane or isobutane"), ("Freon", "R-12"), ("R134", "134a")]
)
def test_a_name_for_several_gases_is_asked_about(spelling, choices):
    with pytest.raises(Refusal, match=choices):
        fluid_and_gas(spelling)


def test_the_molecular_weights_are_those_of_table_11_1():
    """The Code prints hydrogen as 2.02."""
    assert len(MOLECULAR_WEIGHTS) == 19
    for name, printed in MOLECULAR_WEIGHTS.items():
        assert named_gas(name).molecular_weight == pytest.approx(printed, rel=0.0003, abs=0.005)


@pytest.mark.parametrize(
    ("name", "cp_200", "cp_300"),
    [("nitrogen", 29.107, 29.125), ("oxygen", 29.126, 29.385), ("argon", 20.786, 20.786), ("CO2", 32.359, 37.221)],
)
def test_k_follows_from_the_heat_capacities_of_the_janaf_tables(name, cp_200, cp_300):
    """In J/(mol·K), at 200 K and 300 K. 60 °F is 288.7 K."""
    cp = cp_200 + 0.887 * (cp_300 - cp_200)
    assert named_gas(name).specific_heat_ratio == pytest.approx(cp / (cp - 8.3145), abs=0.002)


@pytest.mark.parametrize(
    ("name", "boils_f"),
    [("nitrogen", -320.4), ("oxygen", -297.3), ("ammonia", -28.0), ("propane", -43.8), ("R134a", -14.9)],
)
def test_a_gas_is_liquid_under_its_normal_boiling_point(name, boils_f):
    gas = named_gas(name)
    assert 0.94 < gas.compressibility(boils_f + 0.2, 14.696) < 1
    with pytest.raises(Refusal, match=f"{gas.name} is liquid. At that pressure it is a gas from"):
        gas.compressibility(boils_f - 0.2, 14.696)


def test_the_refusal_of_a_liquid_names_a_temperature_that_is_accepted():
    """Propane boils at 80 °F under 144 psia."""
    with pytest.raises(Refusal, match=r"a gas from (80(\.\d)?) °F up") as refusal:
        named_gas("propane").compressibility(60, np.array([50, 144.0]))
    least_f = float(str(refusal.value).split("from ")[1].split()[0])
    assert named_gas("propane").compressibility(least_f, 144) < 0.85


@pytest.mark.parametrize(
    ("name", "temperature_f", "psia", "words"),
    [
        ("CO2", 95, 2000, r"up to [\d,]+ psia, not at 2,000. Give its compressibility Z"),
        ("nitrogen", 60, 20_000, "up to 16,?5"),
        ("R-134a", 500, 100, "to 359 °F, not at 500 °F"),
        ("CO2", -100, 10, "not at -100 °F"),
        ("CO2", -100, 200, "liquid or solid"),
        ("acetylene", 60, 30, "does not have acetylene"),
        ("nitrogen", float("nan"), 100, "temperature"),
        ("nitrogen", 60, float("inf"), "pressure"),
    ],
)
def test_nothing_is_extrapolated(name, temperature_f, psia, words):
    with pytest.raises(Refusal, match=words):
        named_gas(name).compressibility(temperature_f, psia)


def test_the_table_agrees_with_the_library_between_its_rows():
    import CoolProp

    from scripts.tabulate_gases import LIBRARY_NAMES, kelvin

    assert set(GAS_NAMES) - set(LIBRARY_NAMES) == {"acetylene", "natural gas", "LPG"}
    dice = random.Random(11)
    for name, library_name in LIBRARY_NAMES.items():
        gas = named_gas(name)
        state = CoolProp.AbstractState("HEOS", library_name)
        for band in gas.properties.bands * 3:
            temperature_f = dice.uniform(band.temperatures_f[0], band.temperatures_f[-1])
            highest = gas_table.isotherm(gas.properties, temperature_f)[0][-1]
            for share in (dice.random() ** 3, dice.random(), 0.995):
                state.update(CoolProp.PT_INPUTS, share * highest * PASCALS_PER_PSI, kelvin(temperature_f))
                assert state.phase() not in (CoolProp.iphase_liquid, CoolProp.iphase_supercritical_liquid)
                z = gas.compressibility(temperature_f, share * highest)
                assert z == pytest.approx(state.compressibility_factor(), rel=0.0011), (name, temperature_f, share)


def test_the_figures_that_signed_reports_rest_on_stay_as_they_are():
    """A report is recomputed from the table. If it has to change, raise RULES_VERSION along with this digest."""
    gases = json.loads(gas_table.TABLE_FILE.read_text(encoding="utf-8"))["gases"]
    assert hashlib.sha256(json.dumps(gases).encode()).hexdigest()[:16] == "9d899e654e755ea7"


def test_a_named_gas_does_not_load_the_library():
    program = (
        "import sys; from calculations.gases import named_gas; "
        "named_gas('N2').compressibility(60, 100); print('CoolProp' in sys.modules)"
    )
    root = Path(gas_table.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", program], cwd=root, text=True).strip() == "False"
