"""Power-actuated relieving valves, PG-69.3 and PG-69.4: one valve at four pressures, on a line through the origin."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from calculations import flow, properties
from calculations.arrays import Floats, exceeds, plain, refuse_where, require_positive
from calculations.devices import CertifiedFigure
from calculations.editions import Edition, get_edition
from calculations.errors import Refusal
from calculations.methods.bands import Array, Band
from calculations.methods.procedure import Plot, Procedure
from calculations.methods.registry import register
from calculations.rounding import readable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import DeviceKind, Fluid, Method
from calculations.wording import say, step
from calculations.working import Step

if TYPE_CHECKING:
    from calculations.evaluation.rules import Rules
    from calculations.evaluation.trial import Trial
    from calculations.rating.duty import Duty
    from calculations.rating.relief import Relief
    from calculations.worksheet import Worksheet


def _capacity(relief: Relief) -> Floats:
    """The figure is 0.9·dW/dP."""
    least = relief.edition.rating.power_actuated_from_f
    temperature_f = relief.duty.temperature_f
    if temperature_f is None or exceeds(least.value, temperature_f):
        given = "none was given" if temperature_f is None else f"it is {readable(temperature_f)} °F"
        raise Refusal(f"A power-actuated valve is rated at a temperature of {least.value} °F or more; {given}.")
    pressure = relief.pressure_psia
    flow.require_choked(pressure, relief.duty.outlet_psia, flow.SUPERHEATED_STEAM_K)
    volume = np.vectorize(properties.steam_volume_ft3_lb, otypes=[float])(pressure, temperature_f)
    relief.sheet.show("steam-volume", volume, least.clause)
    slope = relief.figure.value
    capacity = 1135.8 * slope / 51.45 * np.sqrt(pressure / volume)
    return relief.sheet.show("power-actuated-capacity", capacity, least.clause, slope=slope, P=pressure, v=volume)


@register
class PowerActuated(Procedure):
    key = Method.POWER_ACTUATED
    device_kind = DeviceKind.POWER_ACTUATED
    rated_fluids = (Fluid.STEAM,)
    one_valve = True
    symbol = "dW/dP"
    name = "Slope"
    noun = "slope"
    per = "psia"
    plot = Plot.LINE
    option = "--power-actuated"
    option_help = "the certified 0.9·dW/dP; needs --temperature"
    by_controller = True
    own_formula = staticmethod(_capacity)

    def result_unit(self, fluid: Fluid) -> str:
        return super().result_unit(Fluid.STEAM)

    def value(self, trial: Trial, rules: Rules) -> float:
        return trial.show_capacity(rules.clause)

    def fit(self, values: Array, pressures_psi: Array, edition: Edition) -> Band:
        slope = float((values * pressures_psi).sum() / (pressures_psi**2).sum())
        return Band(slope, exponent=1.0, share=edition.band_pct / 100)

    def band_text(self, edition: Edition) -> str:
        return f"The band is ±{readable(edition.band_pct)}% of the fitted line through the origin."

    def mean_steps(self, band: Band, pool: Sequence[Trial], rules: Rules) -> list[Step]:
        squares = sum(trial.pressure_psia**2 for trial in pool)
        return [step("line-through-origin", band.centre, rules.clause, products=band.centre * squares, squares=squares)]

    def ideal_figure(self, area_in2: Floats) -> CertifiedFigure:
        return CertifiedFigure(method=self.method, value=flow.steam_flow_lb_hr(area_in2, 1.0))

    def relieving_pressure(self, sheet: Worksheet, duty: Duty, set_psig: Floats) -> Floats:
        """A margin over the full-load operating pressure."""
        margin = get_edition(duty.edition).rating.power_actuated_overpressure_pct
        operating = duty.operating_pressure_psig
        if operating is None:
            sheet.warn(margin.clause, say("no-operating-pressure"))
        else:
            require_positive(operating, "operating pressure", "psig")
            message = "The operating pressure, {} psig, is over the controller's set pressure of {} psig."
            refuse_where(exceeds(operating, set_psig), message, operating, set_psig)
        gauge = set_psig if operating is None else plain(np.full(np.shape(set_psig), operating))
        factor = (100 + margin.value) / 100
        return sheet.show(
            "controlled-pressure", factor * gauge + ATMOSPHERE_PSIA, margin.clause, factor=factor, p=gauge
        )
