"""The capacity factor of a valve with a rupture disk at its inlet, UG-132."""

from __future__ import annotations

from typing import TYPE_CHECKING

from calculations.flow import USUAL_UNIT
from calculations.methods.procedure import COMPRESSIBLE, Covers, Plot, Procedure
from calculations.methods.registry import register
from calculations.rounding import round_coefficient
from calculations.vocabulary import DeviceKind, Fluid, Method

if TYPE_CHECKING:
    from calculations.editions import Edition
    from calculations.evaluation.rules import Rules
    from calculations.evaluation.trial import Trial


@register
class Combination(Procedure):
    key = Method.COMBINATION
    device_kind = DeviceKind.DISK_COMBINATION
    fluids = COMPRESSIBLE
    is_factor = True
    covers = Covers.SETTING
    different_pressures = False
    one_valve = True
    name = "Combination factor"
    noun = "combination factor"
    decimals = 3
    plot = Plot.BY_RUN
    cannot_rate = "A combination factor multiplies the rating of a valve: the valve's own figure is needed too."

    def result_unit(self, fluid: Fluid) -> str:
        """That of the capacities; their ratio has none."""
        return USUAL_UNIT[fluid].value

    def value(self, trial: Trial, rules: Rules) -> float:
        return trial.show_capacity(rules.clause)

    def band_text(self, edition: Edition) -> str:
        return "The valve alone, and with each disk."

    def rounded(self, value: float) -> float:
        return round_coefficient(value)
