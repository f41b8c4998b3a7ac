"""An installation's own copy of the Code's table of K_sh or K_sc."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

import numpy as np

from calculations.errors import Refusal
from calculations.rounding import readable

SUPERHEAT, SUPERCRITICAL = "K_sh", "K_sc"
MAX_FACTOR = {SUPERHEAT: 1.0, SUPERCRITICAL: 2.0}
"""Superheat only ever lowers a rating. Dense supercritical steam can raise one."""


def _around(axis: tuple[float, ...], value: float) -> list[int]:
    return [max(bisect_right(axis, value) - 1, 0), bisect_left(axis, value)]


@dataclass(frozen=True)
class SuperheatTable:
    """One row of ``factors`` for each pressure. Both axes rise; a cell is None where there is no steam."""

    symbol: str
    pressures_psia: tuple[float, ...]
    temperatures_f: tuple[float, ...]
    factors: tuple[tuple[float | None, ...], ...]

    def factor(self, pressure_psia: float, temperature_f: float) -> float:
        """Interpolated in both directions, and never extrapolated."""
        pressures = self.pressures_psia
        if pressures[0] <= pressure_psia <= pressures[-1] and temperature_f <= self.temperatures_f[-1]:
            rows = _around(pressures, pressure_psia)
            values = [value for row in rows if (value := self._along(row, temperature_f)) is not None]
            if len(values) == len(rows):
                return float(np.interp(pressure_psia, [pressures[row] for row in rows], values))
        raise Refusal(
            f"This installation's table of {self.symbol} does not reach {readable(pressure_psia)} psia at "
            f"{readable(temperature_f)} °F. Enter the factor instead."
        )

    def _along(self, row: int, temperature_f: float) -> float | None:
        """Beside saturation the cooler cell is empty. The hotter one serves, since its factor is the lower."""
        columns = _around(self.temperatures_f, temperature_f)
        cooler, hotter = (self.factors[row][column] for column in columns)
        if cooler is None or hotter is None:
            return hotter
        return float(np.interp(temperature_f, [self.temperatures_f[column] for column in columns], [cooler, hotter]))
