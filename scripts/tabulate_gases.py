"""Write calculations/gas_table.json from CoolProp. Run it from the project's root:

    .venv/bin/python -m scripts.tabulate_gases

Signed reports are recomputed from that table, so a change to the figures of a gas needs a new RULES_VERSION.
"""

import json
import math
import re
from itertools import pairwise

import CoolProp
import numpy as np
from CoolProp.CoolProp import AbstractState

from calculations.gas_table import RANKINE_AT_0F, TABLE_FILE, chebyshev_points

LIBRARY_NAMES = {
    "nitrogen": "Nitrogen",
    "helium": "Helium",
    "argon": "Argon",
    "oxygen": "Oxygen",
    "hydrogen": "Hydrogen",
    "carbon dioxide": "CarbonDioxide",
    "methane": "Methane",
    "ammonia": "Ammonia",
    "butane": "n-Butane",
    "carbon monoxide": "CarbonMonoxide",
    "chlorine": "Chlorine",
    "ethane": "Ethane",
    "ethylene": "Ethylene",
    "hydrogen sulfide": "HydrogenSulfide",
    "isobutane": "IsoButane",
    "krypton": "Krypton",
    "methyl chloride": "R40",
    "neon": "Neon",
    "nitrous oxide": "NitrousOxide",
    "propane": "n-Propane",
    "propylene": "Propylene",
    "sulfur dioxide": "SulfurDioxide",
    "sulfur hexafluoride": "SulfurHexafluoride",
    "xenon": "Xenon",
    "R-11": "R11",
    "R-12": "R12",
    "R-22": "R22",
    "R-23": "R23",
    "R-32": "R32",
    "R-114": "R114",
    "R-123": "R123",
    "R-125": "R125",
    "R-134a": "R134a",
    "R-152a": "R152A",
    "R-245fa": "R245fa",
    "R-404A": "R404A",
    "R-407C": "R407C",
    "R-410A": "R410A",
    "R-507A": "R507A",
    "R-1233zd(E)": "R1233zd(E)",
    "R-1234yf": "R1234yf",
    "R-1234ze(E)": "R1234ze(E)",
}

PASCALS_PER_PSI = 6894.757293168
HIGHEST_F = 1000
HIGHEST_PSIA = 16_500
"""A valve that is set at 15,000 psig relieves at about this pressure."""
ROWS = 9
DENSITIES = 11
DEW_POINTS = 16
VAPOR_TO = 0.98
NEAR_CRITICAL_TO = 1.1
BAND_EDGES = (0.85, VAPOR_TO, NEAR_CRITICAL_TO, 2, 5, 20)
"""These three are shares of the critical temperature."""


def kelvin(temperature_f: float) -> float:
    return (temperature_f + RANKINE_AT_0F) / 1.8


def fahrenheit(temperature_k: float) -> float:
    return temperature_k * 1.8 - RANKINE_AT_0F


def temperatures_f(low_f: float, high_f: float, count: int) -> list[float]:
    ratio = kelvin(high_f) / kelvin(low_f)
    return [round(fahrenheit(kelvin(low_f) * ratio**share), 3) for share in chebyshev_points(count)]


def significant(value: float) -> float:
    return float(f"{value:.7g}")


class Tabulator:
    def __init__(self, library_name: str) -> None:
        self.state = AbstractState("HEOS", library_name)
        # Told its phase, the library evaluates its equation of state without first looking for a liquid.
        self.gas = AbstractState("HEOS", library_name)
        self.gas.specify_phase(CoolProp.iphase_gas)
        self.critical_k = self.state.T_critical()
        # At half its critical temperature, a substance boils far below one atmosphere.
        self.lowest_f = math.ceil(fahrenheit(max(self.state.Tmin(), self.critical_k / 2)))
        self.highest_f = min(math.floor(fahrenheit(self.state.Tmax())), HIGHEST_F)

    def entry(self) -> dict[str, object]:
        edges = [round(fahrenheit(share * self.critical_k), 3) for share in BAND_EDGES]
        edges = [self.lowest_f, *(edge for edge in edges if self.lowest_f < edge < self.highest_f), self.highest_f]
        return {
            "molecular_weight": round(1000 * self.state.molar_mass(), 4),
            "k": self.ideal_k(),
            "dew_line": self.dew_line(),
            "bands": [self.band(low, high) for low, high in pairwise(edges)],
        }

    def ideal_k(self) -> float:
        self.gas.update(CoolProp.DmolarT_INPUTS, 1e-6, kelvin(60))
        cp = self.gas.cp0molar()
        return round(cp / (cp - self.gas.gas_constant()), 4)

    def dew_line(self) -> list[list[float]]:
        critical_f = math.floor(100 * fahrenheit(self.critical_k)) / 100
        temperatures = temperatures_f(self.lowest_f, critical_f, DEW_POINTS)
        return [temperatures, [significant(self.dew(kelvin(each)).p() / PASCALS_PER_PSI) for each in temperatures]]

    def dew(self, temperature_k: float) -> AbstractState:
        self.state.update(CoolProp.QT_INPUTS, 1, temperature_k)
        return self.state

    def band(self, low_f: float, high_f: float) -> list[list[float]]:
        """Each row holds a temperature, the highest pressure, and Z at each share of the density there."""
        rows = []
        for temperature_f in temperatures_f(low_f, high_f, ROWS):
            temperature_k = kelvin(temperature_f)
            highest = self.highest_density(temperature_k, kelvin(low_f), kelvin(high_f))
            z = []
            for density in highest * chebyshev_points(DENSITIES + 1)[1:]:
                self.gas.update(CoolProp.DmolarT_INPUTS, density, temperature_k)
                z.append(round(self.gas.compressibility_factor(), 6))
            rows.append([temperature_f, significant(self.gas.p() / PASCALS_PER_PSI), *z])
        return rows

    def highest_density(self, temperature_k: float, low_k: float, high_k: float) -> float:
        middle = (low_k + high_k) / 2 / self.critical_k
        if middle < VAPOR_TO:
            return self.dew(temperature_k).rhomolar()
        if middle < NEAR_CRITICAL_TO:
            # Denser than this, the fluid is nearly a liquid and Z changes too steeply to be read off a gauge.
            at_low = self.dew(VAPOR_TO * self.critical_k).rhomolar()
            share = (temperature_k / self.critical_k - VAPOR_TO) / (NEAR_CRITICAL_TO - VAPOR_TO)
            return float(np.interp(share, (0, 1), (at_low, self.state.rhomolar_critical())))
        # The last limit keeps a cold gas, helium above all, well clear of freezing.
        unfrozen = 12 * self.state.p_critical() * (low_k / self.critical_k) ** 2
        pressure = min(HIGHEST_PSIA * PASCALS_PER_PSI + 1e5, self.state.pmax(), unfrozen)
        self.state.update(CoolProp.PT_INPUTS, pressure, temperature_k)
        return self.state.rhomolar()


def table_text() -> str:
    gases = {name: Tabulator(library_name).entry() for name, library_name in LIBRARY_NAMES.items()}
    text = json.dumps({"source": f"CoolProp {CoolProp.__version__}", "gases": gases}, indent=1)
    # One row of the table on each line.
    return re.sub(r"\[[^\[\]]+\]", lambda row: "".join(row[0].split()), text) + "\n"


if __name__ == "__main__":
    TABLE_FILE.write_text(table_text(), encoding="utf-8")
