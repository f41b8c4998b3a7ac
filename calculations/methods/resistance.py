"""The flow resistance K_R of a rupture disk, from one size or from three."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from calculations.methods.bands import Array, Band
from calculations.methods.procedure import Covers, Plot, Procedure
from calculations.methods.registry import register
from calculations.rounding import readable, round_resistance
from calculations.vocabulary import DeviceKind, Method
from calculations.wording import step
from calculations.working import Step

if TYPE_CHECKING:
    from calculations.editions import Edition
    from calculations.evaluation.rules import Rules
    from calculations.evaluation.trial import Trial


class Resistance(Procedure):
    device_kind = DeviceKind.RUPTURE_DISK
    is_resistance = True
    different_pressures = False
    compares_gases = True
    symbol = "K_R"
    name = "K_R"
    noun = "flow resistance K_R"
    decimals = 2
    plot = Plot.BY_RUN
    cannot_rate = (
        "A rupture disk has a flow resistance and no capacity of its own: "
        "rate the system that it is in ({clauses.disk_system})."
    )

    def value(self, trial: Trial, rules: Rules) -> float | None:
        return trial.resistance

    def fit(self, values: Array, pressures_psi: Array, edition: Edition) -> Band:
        mean = float(values.mean())
        return Band(mean, width=edition.disk_band_deviations.value * float(np.abs(values - mean).mean()))

    def band_text(self, edition: Edition) -> str:
        count = edition.disk_band_deviations.value
        written = "three" if count == 3 else readable(count)
        return f"The band is {written} mean absolute deviations on each side of the mean."

    def mean_steps(self, band: Band, pool: Sequence[Trial], rules: Rules) -> list[Step]:
        deviation = band.width / rules.edition.disk_band_deviations.value
        return [
            *super().mean_steps(band, pool, rules),
            step("mean-deviation", deviation, rules.clause, total=deviation * len(pool), count=len(pool)),
        ]

    def safest(self, earned: Sequence[tuple[Band, Sequence[float]]]) -> Band:
        return max((band for band, _ in earned), key=lambda band: band.centre + band.width)

    def rounded(self, value: float) -> float:
        return round_resistance(value)

    def certified_step(self, band: Band, rules: Rules) -> Step:
        return step(
            "certified-resistance",
            self.rounded(max(0.0, round(band.centre + band.width, 12))),
            rules.clauses.certified_resistance,
            deviations=rules.edition.disk_band_deviations.value,
            mean=band.centre,
            width=band.width,
        )


@register
class OneSize(Resistance):
    key = Method.ONE_SIZE


@register
class ThreeSize(Resistance):
    key = Method.THREE_SIZE
    covers = Covers.DESIGN
    takes_runs_of = Method.ONE_SIZE
    option = "--flow-resistance"
    option_help = "the certified K_R of a rupture disk"
