"""The flow factor: one size's flow of water for the square root of each psi."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from calculations.arrays import Floats
from calculations.methods.procedure import Procedure, Terms
from calculations.methods.registry import register
from calculations.vocabulary import Fluid, Method

if TYPE_CHECKING:
    from calculations.evaluation.rules import Rules
    from calculations.evaluation.trial import Trial
    from calculations.rating.relief import Relief


@register
class FlowFactor(Procedure):
    key = Method.FLOW_FACTOR
    fluids = (Fluid.WATER,)
    symbol = "F"
    name = "Flow factor"
    noun = "flow factor"
    per = "√psi"
    option = "--flow-factor"
    option_help = "gpm for each √psi"

    def result_unit(self, fluid: Fluid) -> str:
        return super().result_unit(Fluid.WATER)

    def value(self, trial: Trial, rules: Rules) -> float:
        factor = trial.flow / math.sqrt(trial.driving_psi)
        return trial.show("flow-factor", factor, rules.clauses.flow_factor, W=trial.amount, drop=trial.driving_psi)

    def water_flow(self, relief: Relief, drop_psi: Floats) -> tuple[str, Floats, Terms]:
        factor = relief.in_gpm()
        return "F·√ΔP", factor * np.sqrt(drop_psi), {"F": factor}
