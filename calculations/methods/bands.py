"""The mean or line that a set of runs gives, and the band around it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations.arrays import NOISE

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Band:
    """``centre × pressure^exponent``, give or take a share of that and a fixed width."""

    centre: float
    exponent: float = 0.0
    share: float = 0.0
    width: float = 0.0

    def expected(self, pressure_psi: Any) -> Any:
        return self.centre * pressure_psi**self.exponent if self.exponent else self.centre

    def limits(self, pressure_psi: float) -> tuple[float, float]:
        expected = self.expected(pressure_psi)
        return expected * (1 - self.share) - self.width, expected * (1 + self.share) + self.width

    def outside(self, values: Array, pressures_psi: Array) -> NDArray[np.bool_]:
        expected = self.expected(pressures_psi)
        size = np.abs(expected)
        result: NDArray[np.bool_] = np.abs(values - expected) > size * (self.share + NOISE) + self.width * (1 + NOISE)
        return result
