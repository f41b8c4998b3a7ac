"""The properties of pure gases, read from ``gas_table.json``, which ``scripts/tabulate_gases.py`` writes from CoolProp.

CoolProp takes seconds to import, and its figures move a little from one release to the next. The table is read in
milliseconds, and a signed report recomputes from it to the same figures whatever is installed.

Z bends sharply with pressure near the critical point, but stays smooth in density. So each row of the table is one
temperature, and gives Z at fixed shares of the highest density that the row covers. Rows and shares stand at Chebyshev
points, where one polynomial through all of them is accurate.
"""

import json
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

TABLE_FILE = Path(__file__).with_suffix(".json")
RANKINE_AT_0F = 459.67
_POINTS_ON_AN_ISOTHERM = 600

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Band:
    """The rows for one range of temperature."""

    temperatures_f: Array
    highest_psia: Array
    z: Array


@dataclass(frozen=True, eq=False)
class Properties:
    molecular_weight: float
    specific_heat_ratio: float
    """Of the ideal gas at 60 °F."""
    boiling_f: Array
    boiling_psia: Array
    """With the one above, the dew line from the lowest temperature of the table to the critical point."""
    bands: tuple[Band, ...]

    @property
    def lowest_f(self) -> float:
        return float(self.bands[0].temperatures_f[0])

    @property
    def highest_f(self) -> float:
        return float(self.bands[-1].temperatures_f[-1])

    @property
    def critical_f(self) -> float:
        return float(self.boiling_f[-1])


def chebyshev_points(count: int) -> Array:
    """From 0 to 1, closer together towards both ends."""
    return (1 - np.cos(np.linspace(0, np.pi, count))) / 2


@cache
def properties_of(name: str) -> Properties | None:
    entry = _table()["gases"].get(name)
    if entry is None:
        return None
    bands = []
    for rows in map(np.array, entry["bands"]):
        bands.append(Band(temperatures_f=rows[:, 0], highest_psia=rows[:, 1], z=rows[:, 2:]))
    boiling = np.array(entry["dew_line"])
    return Properties(entry["molecular_weight"], entry["k"], boiling[0], boiling[1], tuple(bands))


def table_source() -> str:
    """The library and its version."""
    return _table()["source"]


@lru_cache(maxsize=1024)
def vapor_pressure_psia(gas: Properties, temperature_f: float) -> float:
    """Above it the gas condenses. Infinite over the critical temperature; below the table, that of its first row."""
    if temperature_f >= gas.critical_f:
        return np.inf
    return float(np.exp(_between_rows(gas.boiling_f, np.log(gas.boiling_psia), max(temperature_f, gas.lowest_f))))


def boiling_point_f(gas: Properties, pressure_psia: float) -> float:
    """From the critical pressure up, the critical temperature."""
    temperatures = np.linspace(gas.lowest_f, gas.critical_f, _POINTS_ON_AN_ISOTHERM)
    logs = _between_rows(gas.boiling_f, np.log(gas.boiling_psia), temperatures)
    return float(np.interp(np.log(pressure_psia), logs, temperatures))


@lru_cache(maxsize=256)
def isotherm(gas: Properties, temperature_f: float) -> tuple[Array, Array] | None:
    """Pressures from 0 to the table's highest at this temperature, and Z at each. None outside its temperatures."""
    holding = [band for band in gas.bands if band.temperatures_f[0] <= temperature_f <= band.temperatures_f[-1]]
    if not holding:
        return None
    band = holding[-1]
    highest_psia = np.exp(_between_rows(band.temperatures_f, np.log(band.highest_psia), temperature_f))
    row = _between_rows(band.temperatures_f, band.z, temperature_f)
    row = np.concatenate(([1.0], row))  # With no density, every gas is ideal.
    shares = chebyshev_points(_POINTS_ON_AN_ISOTHERM)
    z = _polynomial(chebyshev_points(len(row)), row, shares)
    # At one temperature, the pressure goes as density times Z.
    return highest_psia * shares * z / z[-1], z


def _between_rows(temperatures_f: Array, values: Array, temperature_f: float | Array) -> Array:
    return _polynomial(np.log(temperatures_f + RANKINE_AT_0F), values, np.log(temperature_f + RANKINE_AT_0F))


def _polynomial(points: Array, values: Array, wanted: Array) -> Array:
    """The polynomial through all the points."""
    middle = (points[0] + points[-1]) / 2
    half = (points[-1] - points[0]) / 2
    coefficients = np.linalg.solve(chebyshev.chebvander((points - middle) / half, len(points) - 1), values)
    return np.asarray(chebyshev.chebval((wanted - middle) / half, coefficients))


@cache
def _table() -> dict:
    return json.loads(TABLE_FILE.read_text(encoding="utf-8"))
