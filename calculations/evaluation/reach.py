"""The set pressures at which a laboratory can test a size."""

import math
from bisect import bisect_left
from dataclasses import dataclass

from calculations import flow
from calculations.devices import Size
from calculations.errors import Refusal
from calculations.evaluation.areas import listed_area_in2
from calculations.evaluation.conditions import highest_flow_psig
from calculations.evaluation.edges import at_most
from calculations.evaluation.inputs import Run
from calculations.evaluation.rules import Rules
from calculations.evaluation.steam_run import needs_steam_run
from calculations.evaluation.theory import ideal_flow
from calculations.evaluation.trial import Trial
from calculations.gases import named_gas
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid


@dataclass(frozen=True)
class Bench:
    """A laboratory's limits, and what is assumed of the devices and the test gas."""

    rules: Rules
    max_pressure_psig: float | None
    max_flow: float | None
    coefficient: float
    molecular_weight: float
    specific_heat_ratio: float

    def flow_psig(self, set_psig: float) -> float:
        return highest_flow_psig(Run(serial="", size="", set_pressure_psig=set_psig), self.rules)

    def compressibility(self, set_psig: float) -> float | None:
        """Z of the test gas at 60 °F; 1 unless the table of gases has it. None where it is liquid or too dense."""
        basis = self.rules.basis
        if basis.fluid != Fluid.GAS or not basis.gas or (gas := named_gas(basis.gas)).properties is None:
            return 1.0
        try:
            return float(gas.compressibility(flow.STANDARD_AIR_F, self.flow_psig(set_psig) + ATMOSPHERE_PSIA))
        except Refusal:
            return None

    def expected_flow(self, size: Size, set_psig: float, fluid: Fluid) -> float | None:
        """In the usual unit of the fluid; None for a size with no area."""
        if (area := listed_area_in2(size, self.rules)) is None:
            return None
        run = Run(
            serial="",
            size=size.name,
            set_pressure_psig=set_psig,
            temperature_f=flow.STANDARD_AIR_F,
            molecular_weight=self.molecular_weight,
            specific_heat_ratio=self.specific_heat_ratio,
            compressibility=self.compressibility(set_psig),
        )
        gauge = self.flow_psig(set_psig)
        trial = Trial(run, fluid, pressure_psia=gauge + ATMOSPHERE_PSIA)
        trial.pressure_psi = gauge if fluid == Fluid.WATER else trial.pressure_psia
        return self.coefficient * ideal_flow(trial, self.rules, area)

    def can_test(self, size: Size, set_psig: float) -> bool:
        fluid, gauge = self.rules.basis.fluid, self.flow_psig(set_psig)
        if self.compressibility(set_psig) is None:
            return False
        steam_limit = flow.HIGH_PRESSURE_TO_PSIG if fluid == Fluid.STEAM else math.inf
        if not at_most(gauge, min(self.max_pressure_psig or math.inf, steam_limit)):
            return False
        return at_most(self.expected_flow(size, set_psig, fluid) or 0, self.max_flow or math.inf)

    def reach(self, size: Size) -> tuple[float, float] | None:
        """The part of a size's range that can be tested; a limit that cuts it is met in whole psi."""
        low = self._lowest(size)
        high = min(size.max_pressure_psig, self.rules.overpressure.max_set_psig or math.inf)

        def beyond(set_psig: float) -> bool:
            return not self.can_test(size, set_psig) or self.bends_the_line(low, set_psig)

        if low > high or beyond(low):
            return None
        if not beyond(high):
            return low, high
        whole = range(math.ceil(low), math.ceil(high))
        possible = bisect_left(whole, True, key=beyond)
        return low, float(whole[possible - 1]) if possible else low

    def bends_the_line(self, low_psig: float, high_psig: float) -> bool:
        """Whether N or Z changes so much between two settings that a good valve could leave the band."""
        by_pressure = self.rules.needs_different_pressures and not self.rules.procedure.compares_gases
        if by_pressure and self.rules.basis.fluid == Fluid.GAS:
            ratio = (self.compressibility(low_psig) or 1.0) / (self.compressibility(high_psig) or 1.0)
            return abs(math.sqrt(ratio) - 1) > self.rules.edition.band_pct / 100
        if not (self.rules.procedure.is_line and self.rules.basis.fluid == Fluid.STEAM):
            return False
        low, high = (flow.high_pressure_gain(self.flow_psig(psig) + ATMOSPHERE_PSIA) for psig in (low_psig, high_psig))
        return bool(high / low > 1 + self.rules.edition.band_pct / 200)

    def _lowest(self, size: Size) -> float:
        rules = self.rules
        if rules.all_at_one_pressure:
            return max(size.min_pressure_psig, rules.edition.steam_boiler_set_psig.value)
        low = size.min_pressure_psig or 1.0
        # A capacity is measured, choked or not. But the rating that a run on steam is held to is converted from it.
        if rules.disk or rules.basis.fluid == Fluid.WATER or (rules.at_one_setting and not needs_steam_run(rules)):
            return low
        k = flow.isentropic_exponent(rules.basis.fluid, self.specific_heat_ratio)
        while not flow.is_choked(self.flow_psig(low) + ATMOSPHERE_PSIA, ATMOSPHERE_PSIA, k):
            low = math.floor(low) + 1.0
        return low
