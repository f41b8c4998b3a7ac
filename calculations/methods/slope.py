"""The slope: one size's capacity for each psia, from four valves at different pressures."""

from __future__ import annotations

from typing import TYPE_CHECKING

from calculations.methods.procedure import COMPRESSIBLE, Procedure, Terms
from calculations.methods.registry import register
from calculations.vocabulary import Method

if TYPE_CHECKING:
    from calculations.evaluation.rules import Rules
    from calculations.evaluation.trial import Trial
    from calculations.rating.relief import Relief


@register
class Slope(Procedure):
    key = Method.SLOPE
    fluids = COMPRESSIBLE
    takes_steam_run = True
    symbol = "W/P"
    name = "Slope"
    noun = "slope"
    per = "psia"
    option = "--slope"
    option_help = "lb/hr (air: SCFM) for each psia"

    def value(self, trial: Trial, rules: Rules) -> float:
        pressure = trial.pressure_psia
        # Even where its rating takes no N, the gain is taken out, so that it holds for other pressures and fluids.
        factor = rules.high_pressure_step(trial, self.method) or rules.high_pressure_gain_step(trial)
        if factor is None:
            return trial.show("slope", trial.flow / pressure, rules.clause, unit=trial.unit, W=trial.amount, P=pressure)
        trial.working.append(factor)
        slope = trial.flow / (pressure * factor.value)
        return trial.show("slope-less-n", slope, rules.clause, W=trial.amount, P=pressure, N=factor.value)

    def compressible_terms(self, relief: Relief) -> Terms:
        return {"slope": relief.in_usual_unit(), **relief.conversion(), "P": relief.pressure_psia}
