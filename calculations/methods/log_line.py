"""The log line: one size's flow of water as ``a·ΔP^n``."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from calculations.arrays import Floats, require_positive
from calculations.errors import Refusal
from calculations.methods.bands import Array, Band
from calculations.methods.procedure import Plot, Procedure, Terms
from calculations.methods.registry import register
from calculations.rounding import readable
from calculations.vocabulary import Fluid, Method
from calculations.wording import step
from calculations.working import Step

if TYPE_CHECKING:
    from calculations.editions import Edition
    from calculations.evaluation.rules import Rules
    from calculations.evaluation.trial import Trial
    from calculations.rating.relief import Relief


@register
class LogLine(Procedure):
    key = Method.LOG_LINE
    fluids = (Fluid.WATER,)
    symbol = "a"
    name = "a"
    noun = "capacity"
    per = "psiⁿ"
    has_exponent = True
    plot = Plot.LOG_LINE
    option = "--log-line"
    option_help = "the certified a of a·ΔP^n, in gpm; needs --exponent"

    def earned(self, value: float, unit: str, exponent: float | None) -> str:
        return f"a capacity of {readable(value)}·ΔP^{exponent:.4f} gpm"

    def value(self, trial: Trial, rules: Rules) -> float:
        return trial.show_capacity(rules.clause)

    def fit(self, values: Array, pressures_psi: Array, edition: Edition) -> Band:
        """By least squares. Points at one pressure fix no line, and take the square root law."""
        log_flows = np.log(values)
        log_drops = np.log(pressures_psi)
        spread = log_drops - log_drops.mean()
        squares = float((spread**2).sum())
        exponent = float((spread * log_flows).sum()) / squares if squares > 1e-4 else 0.5
        log_a = np.clip(log_flows.mean() - exponent * log_drops.mean(), -200, 200)
        return Band(float(np.exp(log_a)), exponent, share=edition.band_pct / 100)

    def band_text(self, edition: Edition) -> str:
        return f"The band is ±{readable(edition.band_pct)}% of the fitted line; both scales are logarithmic."

    def mean_steps(self, band: Band, pool: Sequence[Trial], rules: Rules) -> list[Step]:
        return [
            step("log-line-exponent", band.exponent, rules.clause, count=len(pool)),
            step("log-line-a", band.centre, rules.clause, count=len(pool)),
        ]

    def safest(self, earned: Sequence[tuple[Band, Sequence[float]]]) -> Band:
        """Lines can cross. So the first keeps its exponent, and is lowered until it is nowhere above a later one."""
        first, _ = earned[0]
        lowered = [band.expected(psi) / psi**first.exponent for band, pressures in earned[1:] for psi in pressures]
        return replace(first, centre=min([first.centre, *lowered]))

    def water_flow(self, relief: Relief, drop_psi: Floats) -> tuple[str, Floats, Terms]:
        a = relief.in_gpm()
        exponent = relief.figure.exponent
        if exponent is None:
            raise Refusal("A log line needs its exponent n.")
        require_positive(exponent, "exponent n")
        return "a·ΔP^n", a * np.power(drop_psi, exponent), {"a": a, "n": exponent}
