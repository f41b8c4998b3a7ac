"""The coefficient of discharge: one figure for a whole design, from three sizes at three pressures."""

from __future__ import annotations

from typing import TYPE_CHECKING

from calculations import flow
from calculations.arrays import Floats
from calculations.methods.bands import Band
from calculations.methods.procedure import Covers, Plot, Procedure, Terms
from calculations.methods.registry import register
from calculations.rounding import round_coefficient
from calculations.vocabulary import Method
from calculations.wording import Amount, step
from calculations.working import Step

if TYPE_CHECKING:
    from calculations.evaluation.rules import Rules
    from calculations.evaluation.trial import Trial
    from calculations.rating.relief import Relief


@register
class Coefficient(Procedure):
    key = Method.COEFFICIENT
    uses_area = True
    covers = Covers.DESIGN
    takes_steam_run = True
    compares_gases = True
    symbol = "K_D"
    name = "K"
    noun = "coefficient K"
    decimals = 3
    plot = Plot.BY_RUN
    option = "--coefficient"
    option_help = "the certified K"
    certified_symbol = "K"

    def value(self, trial: Trial, rules: Rules) -> float | None:
        if trial.discharge_coefficient is None:
            return None
        ideal = trial.theory[-1]
        trial.working += trial.theory
        return trial.show(
            "discharge-coefficient",
            trial.discharge_coefficient,
            rules.clause,
            actual=Amount(trial.flow, ideal.unit),
            theoretical=Amount(ideal.value, ideal.unit),
        )

    def rounded(self, value: float) -> float:
        return round_coefficient(value)

    def certified_step(self, band: Band, rules: Rules) -> Step:
        cap = rules.scoped(rules.edition.coefficient_cap)
        if cap is None:
            return super().certified_step(band, rules)
        derating = rules.edition.derating
        value = self.rounded(min(derating * band.centre, cap.value))
        return step("certified-under-cap", value, rules.clause, derating=derating, cap=cap.value, mean=band.centre)

    def compressible_terms(self, relief: Relief) -> Terms:
        return {"K": relief.figure.value, "c": relief.flow_constant(), "A": relief.area_in2, "P": relief.pressure_psia}

    def water_flow(self, relief: Relief, drop_psi: Floats) -> tuple[str, Floats, Terms]:
        gpm = relief.figure.value * flow.water_flow_gpm(relief.area_in2, drop_psi)
        return "4.814·K·A·√(62.3058·ΔP)", gpm, {"K": relief.figure.value, "A": relief.area_in2}

    def equivalent_area_in2(self, relief: Relief) -> float:
        """The same on every fluid, so it needs nothing of the test gas."""
        return float(relief.figure.value * relief.area_in2)
