"""What every method says about itself. The defaults are those of a valve that is certified size by size."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from enum import Enum
from typing import TYPE_CHECKING

import numpy as np

from calculations.arrays import Floats
from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.flow import USUAL_UNIT, water_flow_gpm
from calculations.methods.bands import Array, Band
from calculations.pressure import rating_pressure_psia, rating_pressure_step
from calculations.rounding import readable, round_slope
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import DeviceKind, Fluid, Method
from calculations.wording import Amount, step
from calculations.working import Step

if TYPE_CHECKING:
    from calculations.editions import Edition
    from calculations.evaluation.rules import Rules
    from calculations.evaluation.trial import Trial
    from calculations.rating.duty import Duty
    from calculations.rating.relief import Relief
    from calculations.worksheet import Worksheet

COMPRESSIBLE = (Fluid.STEAM, Fluid.AIR, Fluid.GAS)

Terms = dict[str, Floats]
"""Symbols of a formula, with their values."""


class Covers(Enum):
    """What one result holds for, and so which runs are grouped."""

    DESIGN = "design"
    SIZE = "size"
    SETTING = "size and set pressure"


class Plot(Enum):
    BY_RUN = "values by run, against their mean"
    BY_PRESSURE = "values by pressure, against their mean"
    LINE = "flows by pressure, against a line"
    LOG_LINE = "the same on logarithmic scales"
    SAMPLES = "each value against its own limit"


class Procedure(ABC):
    key: str
    """The stored name."""
    label: str = ""
    """For people; needed only if ``Method`` does not have the key."""
    method: Method
    """Set by ``register``."""

    # What it is for.
    device_kind: DeviceKind | None = None
    """The one kind that it serves. None means every kind that has no method of its own."""
    fluids: tuple[Fluid, ...] = tuple(Fluid)
    """Those that it can be tested on."""
    certifies: bool = True
    """False for samples, which are held against a figure and earn none."""
    is_resistance: bool = False
    """A rupture disk's figure: it gives no capacity, and a higher one is the safer."""
    is_factor: bool = False
    """It multiplies the rating of another figure."""
    uses_area: bool = False
    """The figure holds for a unit of flow area."""

    # Which runs it needs.
    covers: Covers = Covers.SIZE
    different_pressures: bool = True
    one_valve: bool = False
    """The same valve is flowed several times."""
    takes_steam_run: bool = False
    """A design for steam may be tested on air or gas, with one run on steam beside the mean."""
    compares_gases: bool = False
    """Its values do not depend on the test gas, so runs on different gases can be averaged."""
    takes_runs_of: Method | None = None
    """A signed series by that method can count towards a series by this one."""

    # How it is written.
    symbol: str = "W"
    """Of the mean."""
    name: str
    """Of the certified figure, in a listing."""
    noun: str
    """The same within a sentence."""
    per: str | None = None
    """What the figure is a flow for: "psia" for a slope, "" for a plain capacity, None if it holds no flow."""
    decimals: int | None = None
    """Where the figure is rounded to a fixed number of them."""
    has_exponent: bool = False
    plot: Plot = Plot.BY_PRESSURE
    option: str = ""
    """The command-line option that gives its figure, such as "--slope"."""
    option_help: str = ""

    # How it rates.
    cannot_rate: str = ""
    """The sentence that says why, if it gives no capacity. ``{clauses.…}`` names a clause."""
    by_controller: bool = False
    """It is rated from the operating pressure, not from its setting."""
    own_formula: Callable[[Relief], Floats] | None = None
    """In place of ``compressible_terms`` and ``water_flow``, with all that the usual formulas add to those."""

    @property
    def rated_fluids(self) -> tuple[Fluid, ...]:
        return self.fluids

    @property
    def rates_alone(self) -> bool:
        """Its figure gives a capacity with no other figure."""
        return not self.cannot_rate

    @property
    def at_one_pressure(self) -> bool:
        """Its figure holds only at the set pressure of its tests."""
        return self.covers is Covers.SETTING and not self.is_factor

    @property
    def is_line(self) -> bool:
        """The runs are flows, and the result is the coefficient of a line through them."""
        return self.plot in (Plot.LINE, Plot.LOG_LINE)

    @property
    def run_symbol(self) -> str:
        return "W" if self.is_line else self.symbol

    def value_unit(self, fluid: Fluid) -> str:
        """Of a run."""
        return USUAL_UNIT[fluid].value if self.is_line else self.result_unit(fluid)

    def result_unit(self, fluid: Fluid) -> str:
        if self.per is None:
            return ""
        return f"{USUAL_UNIT[fluid]} per {self.per}" if self.per else USUAL_UNIT[fluid].value

    def earned(self, value: float, unit: str, exponent: float | None) -> str:
        """Such as "a slope of 32.5 lb/hr per psia"."""
        figure = f"{value:.{self.decimals}f}" if self.decimals else f"{readable(value)} {unit}".strip()
        return f"a {self.noun} of {figure}"

    @abstractmethod
    def value(self, trial: Trial, rules: Rules) -> float | None:
        """The value of a run whose readings have been reduced, with its working."""

    def fit(self, values: Array, pressures_psi: Array, edition: Edition) -> Band:
        return Band(float(values.mean()), share=edition.band_pct / 100)

    def band_text(self, edition: Edition) -> str:
        """For the caption of a plot."""
        return f"The band is ±{readable(edition.band_pct)}% of the mean."

    def mean_steps(self, band: Band, pool: Sequence[Trial], rules: Rules) -> list[Step]:
        unit = self.result_unit(rules.basis.fluid)
        total = Amount(band.centre * len(pool), unit)
        return [step("mean", band.centre, rules.clause, unit=unit, symbol=self.symbol, total=total, count=len(pool))]

    def safest(self, earned: Sequence[tuple[Band, Sequence[float]]]) -> Band:
        """Of the bands of a series' acceptable days, first to last, each with the pressures that it must hold for."""
        return min((band for band, _ in earned), key=lambda band: band.centre)

    def rounded(self, value: float) -> float:
        """To the safe side."""
        return round_slope(value)

    def certified_step(self, band: Band, rules: Rules) -> Step:
        """Its value is the certified figure."""
        derating = rules.edition.derating
        unit = self.result_unit(rules.basis.fluid)
        return step(
            "certified",
            self.rounded(derating * band.centre),
            rules.clause,
            unit=unit,
            name=self.certified_symbol,
            symbol=self.symbol,
            derating=derating,
            mean=Amount(band.centre, unit),
        )

    @property
    def certified_symbol(self) -> str:
        return self.symbol

    def relieving_pressure(self, sheet: Worksheet, duty: Duty, set_psig: Floats) -> Floats:
        """In psia."""
        if np.ndim(set_psig):
            return rating_pressure_psia(set_psig, duty.section, duty.service, method=self.method, edition=duty.edition)
        line = rating_pressure_step(set_psig, duty.section, duty.service, method=self.method, edition=duty.edition)
        sheet.steps.append(line)
        return line.value

    def ideal_figure(self, area_in2: Floats) -> CertifiedFigure:
        """The figure that rates an ideal nozzle of that area."""
        return CertifiedFigure(method=Method.COEFFICIENT, value=1.0)

    def compressible_terms(self, relief: Relief) -> Terms:
        """The factors whose product is the capacity in dry saturated steam, air or gas."""
        raise Refusal(f"A {self.noun} does not rate {relief.duty.fluid}.")

    def water_flow(self, relief: Relief, drop_psi: Floats) -> tuple[str, Floats, Terms]:
        """The formula, the gpm at 70 °F that it gives, and its symbols besides ΔP."""
        raise Refusal(f"A {self.noun} does not rate water.")

    def equivalent_area_in2(self, relief: Relief) -> float:
        """The K·A that would pass as much, discharging to the atmosphere. It lets unlike figures be put in order."""
        if relief.duty.fluid == Fluid.WATER:
            drop_psi = relief.pressure_psia - ATMOSPHERE_PSIA
            capacity = self.own_formula(relief) if self.own_formula else self.water_flow(relief, drop_psi)[1]
            return float(capacity / water_flow_gpm(1.0, drop_psi))
        capacity = self.own_formula(relief) if self.own_formula else math.prod(self.compressible_terms(relief).values())
        return float(capacity / (relief.flow_constant() * relief.pressure_psia))
