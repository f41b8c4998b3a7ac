"""The three-valve method: a capacity for one size at one set pressure."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from calculations.arrays import Floats
from calculations.methods.procedure import Covers, Plot, Procedure, Terms
from calculations.methods.registry import register
from calculations.rounding import round_capacity
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Method

if TYPE_CHECKING:
    from calculations.evaluation.rules import Rules
    from calculations.evaluation.trial import Trial
    from calculations.rating.relief import Relief


@register
class ThreeValve(Procedure):
    key = Method.THREE_VALVE
    covers = Covers.SETTING
    different_pressures = False
    takes_steam_run = True
    name = "Capacity"
    noun = "capacity"
    per = ""
    plot = Plot.BY_RUN
    option = "--listed-capacity"
    option_help = "of a three-valve certification, in the fluid's unit"
    certified_symbol = "capacity"

    def value(self, trial: Trial, rules: Rules) -> float:
        trial.show_capacity(rules.clause)
        return trial.at_rating_pressure()

    def rounded(self, value: float) -> float:
        return round_capacity(value)

    def compressible_terms(self, relief: Relief) -> Terms:
        return {"listed": relief.without_high_pressure_gain(relief.in_usual_unit()), **relief.conversion()}

    def water_flow(self, relief: Relief, drop_psi: Floats) -> tuple[str, Floats, Terms]:
        listed = relief.in_gpm()
        tested_psi = relief.pressure_psia - ATMOSPHERE_PSIA
        gpm = listed * np.sqrt(np.minimum(drop_psi / tested_psi, 1))
        return "listed·√(min(ΔP/ΔP_0, 1))", gpm, {"listed": listed, "ΔP_0": tested_psi}
