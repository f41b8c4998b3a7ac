"""The mean or line that a set of runs gives, and the band around it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations.evaluation.edges import NOISE
from calculations.evaluation.rules import LINE_METHODS, Rules
from calculations.evaluation.trial import Trial
from calculations.vocabulary import Method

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


def arrays(trials: Sequence[Trial]) -> tuple[Array, Array]:
    """Values and pressures."""
    values = np.array([trial.value for trial in trials], dtype=float)
    return values, np.array([trial.pressure_psi or 1.0 for trial in trials], dtype=float)


def fit(values: Array, pressures_psi: Array, rules: Rules) -> Band:
    share = rules.edition.band_pct / 100
    if rules.method == Method.LOG_LINE:
        return Band(*_log_line(np.log(values), np.log(pressures_psi)), share=share)
    if rules.method == Method.POWER_ACTUATED:
        return Band(float((values * pressures_psi).sum() / (pressures_psi**2).sum()), 1.0, share)
    mean = float(values.mean())
    if rules.disk:
        return Band(mean, width=rules.edition.disk_band_deviations.value * float(np.abs(values - mean).mean()))
    return Band(mean, share=share)


def too_close_for_outliers(values: Array, rules: Rules) -> bool:
    """True only if no choice of these runs could have one outside its band."""
    around_mean = not rules.disk and rules.method not in LINE_METHODS
    return around_mean and bool(values.max() <= values.min() * (1 + rules.edition.band_pct / 100))


def _log_line(log_flows: Array, log_drops: Array) -> tuple[float, float]:
    """``a`` and ``n`` by least squares. Points at one pressure fix no line, and take the square root law."""
    spread = log_drops - log_drops.mean()
    squares = float((spread**2).sum())
    exponent = float((spread * log_flows).sum()) / squares if squares > 1e-4 else 0.5
    return float(np.exp(np.clip(log_flows.mean() - exponent * log_drops.mean(), -200, 200))), exponent
