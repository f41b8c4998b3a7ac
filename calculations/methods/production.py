"""Production samples, which are held against what is certified."""

from __future__ import annotations

from typing import TYPE_CHECKING

from calculations.methods.procedure import Covers, Plot, Procedure
from calculations.methods.registry import register
from calculations.vocabulary import Method

if TYPE_CHECKING:
    from calculations.editions import Edition
    from calculations.evaluation.rules import Rules
    from calculations.evaluation.trial import Trial


@register
class Production(Procedure):
    key = Method.PRODUCTION
    certifies = False
    covers = Covers.DESIGN
    different_pressures = False
    compares_gases = True
    name = "Production samples"
    noun = "production sample"
    per = ""
    plot = Plot.SAMPLES
    cannot_rate = "Production samples certify no figure to rate from."

    def value(self, trial: Trial, rules: Rules) -> float | None:
        if rules.disk:
            return trial.resistance
        trial.show_capacity(rules.clause)
        return trial.at_rating_pressure()

    def band_text(self, edition: Edition) -> str:
        return "Each sample against the figure that it would be marked with."
