"""The shape of an edition's data. Each limit carries its clause."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from calculations.editions.certifiable import CERTIFIABLE_1998, Certifiable
from calculations.editions.checklists import CHECKLISTS_1998, Checklists
from calculations.editions.clauses import Clauses
from calculations.editions.conversions import ConversionRules, DiskSystemRules
from calculations.editions.fluids import FLUID_CLAUSES_1998, FluidClauses
from calculations.editions.geometry import GEOMETRY_1998, GeometryLimits
from calculations.editions.heating import HeatingRules, WaterHeaterRules
from calculations.editions.limits import Limit as Limit
from calculations.editions.limits import Span as Span
from calculations.editions.marking import MarkingClauses
from calculations.editions.power_boilers import BoilerPartRules, ForcedFlowRules, PowerBoilerRules
from calculations.editions.procedure import PROCEDURE_CLAUSES_1998, ProcedureClauses
from calculations.editions.rating import RatingRules
from calculations.editions.vessels import MarineRules, VesselRules
from calculations.vocabulary import DeviceKind, Fluid, Method, Section, Service

Scope = DeviceKind | tuple[Section, Service] | Section
"""What a limit is for. One for the device kind goes before one for the service, and that before the section's."""


@dataclass(frozen=True)
class Overpressure:
    """The greater of a share of the set pressure and a floor."""

    percent: float
    floor_psi: float
    clause: str
    slope_floor_psi: float | None = None
    """The floor for a slope rating, where it differs."""
    least_set_psig: Limit | None = None
    max_set_psig: float | None = None
    open_discharge_ratio: float | None = None
    """Atmosphere over inlet pressure up to which the service is rated as choked, where that is past the critical."""

    def floor_for(self, method: Method | None) -> float:
        return self.slope_floor_psi if method == Method.SLOPE and self.slope_floor_psi else self.floor_psi


@dataclass(frozen=True, kw_only=True)
class Tier:
    """The greater of ``psi`` and ``pct`` of the set pressure, for set pressures up to or below a bound."""

    psi: float = 0
    pct: float = 0
    up_to: float = math.inf
    below: float = math.inf


Tiers = tuple[Tier, ...]


def allowance_psi(tiers: Tiers, set_pressure_psig: float) -> float:
    """What the first tier that holds this set pressure allows."""
    pressure = round(set_pressure_psig, 9)  # A converted unit must not tip a pressure over a bound.
    tier = next(tier for tier in tiers if pressure <= tier.up_to and pressure < tier.below)
    return max(tier.psi, tier.pct * set_pressure_psig / 100)


@dataclass(frozen=True)
class OpeningRule:
    """How far from its set pressure a device may open."""

    clause: str
    over: Tiers
    under: Tiers | None = None
    """None where it is the same as ``over``."""


@dataclass(frozen=True)
class BlowdownRule:
    clause: str
    most: Tiers
    least: Tiers | None = None
    adjustable_only: bool = False
    """True where a fixed blowdown, or one on water, is only recorded."""
    least_clause: str = ""
    """Where it is not the clause of the most."""


@dataclass(frozen=True)
class Replacement:
    """How runs outside the band may be replaced. None means no limit."""

    rounds: int | None = 0
    most: int | None = 0
    new_runs: tuple[int, ...] = (2,)
    """For each run replaced, round by round; the last figure holds from there on."""
    makers_choice: bool = False
    """A round replaces any one valve, at its size and set pressure, however many are outside."""

    def each_in(self, rounds_made: int) -> int:
        """How many new runs the next round needs for each one that it replaces."""
        return self.new_runs[min(rounds_made, len(self.new_runs) - 1)]


@dataclass(frozen=True)
class MethodRule:
    """What a method needs in one section: ``runs`` in each of ``sizes`` sizes."""

    clause: str
    runs: int
    sizes: int = 1
    replacement: Replacement = Replacement()


@dataclass(frozen=True)
class FluidRule:
    fluids: tuple[Fluid, ...]
    clause: str


@dataclass(frozen=True, kw_only=True)
class Edition:
    key: str
    title: str
    designators: Mapping[str, str]
    """Each Code symbol, with what it is stamped on."""
    term_years: int
    renewal_window_months: int
    revocation_days: int
    laboratory_term_years: int
    authorization_term_years: int
    term_clauses: Mapping[str, str]
    """By designator: the clause of the term, the window and the revocation."""
    certifiable: Certifiable = CERTIFIABLE_1998
    checklists: Checklists = CHECKLISTS_1998
    procedure_clauses: ProcedureClauses = PROCEDURE_CLAUSES_1998
    clauses: Clauses = field(default_factory=Clauses)
    rating: RatingRules = field(default_factory=RatingRules)
    fluid_clauses: FluidClauses = FLUID_CLAUSES_1998
    geometry: GeometryLimits = GEOMETRY_1998

    overpressures: Mapping[tuple[Section, Service], Overpressure]
    methods: Mapping[tuple[Section, Method], MethodRule]
    test_fluids: Mapping[Scope, FluidRule]
    opening: Mapping[Scope, OpeningRule]
    blowdown: Mapping[Scope, BlowdownRule]
    production_blowdown: Mapping[Scope, BlowdownRule]
    flow_pressure_clauses: Mapping[Scope, str]
    chatter_clauses: Mapping[Scope, str]
    least_overpressure_psi: Mapping[Scope, Limit]
    coefficient_cap: Mapping[Scope, Limit]
    beta_ratio: Mapping[Scope, Span]

    least_steam_quality_pct: float
    most_superheat_f: float
    """With the one above, under the clause of the test fluid."""
    band_pct: float
    derating: float
    """With the one above, under the clause of the method."""
    water_temperature_f: Span
    steam_boiler_set_psig: Limit
    breaking_pin_psig: Span
    disk_flow_pressure_pct: Limit
    disk_band_deviations: Limit
    combination_burst_pct: Span
    combination_spread_pct: Limit
    rig_agreement_pct: Limit
    rig_roughness_in: Span
    instrument_allowance_pct: float = 0.5
    """Of the gauge reading, either way on a flow pressure."""
    different_areas_pct: float = 2
    """Two sizes are different if their areas are further apart."""
    different_pressures_psi: float = 1
    """Two set pressures are different if they are at least this far apart."""
    near_pressure_pct: float = 10
    """Settings within this cover one point of a range. A line that loses an end needs a replacement as near."""
    rig_bore_pct: float = 25
    """How far the bore of a disk rig may be from the disk's own."""

    power_boiler: PowerBoilerRules = field(default_factory=PowerBoilerRules)
    forced_flow: ForcedFlowRules = field(default_factory=ForcedFlowRules)
    boiler_parts: BoilerPartRules = field(default_factory=BoilerPartRules)
    heating: HeatingRules = field(default_factory=HeatingRules)
    water_heater: WaterHeaterRules = field(default_factory=WaterHeaterRules)
    vessel: VesselRules = field(default_factory=VesselRules)
    marine: MarineRules = field(default_factory=MarineRules)
    conversions: ConversionRules = field(default_factory=ConversionRules)
    disk_systems: DiskSystemRules = field(default_factory=DiskSystemRules)
    marking: MarkingClauses = field(default_factory=MarkingClauses)

    def production_rule(self, section: Section) -> MethodRule:
        """How many samples are picked. A section with no test rules, whose samples are refused, reads as a pair."""
        return self.methods.get((section, Method.PRODUCTION), MethodRule("", runs=2))

    @property
    def services(self) -> dict[Section, tuple[Service, ...]]:
        return {
            section: tuple(service for owner, service in self.overpressures if owner == section) for section in Section
        }

    def rating_clause(self, section: Section, method: Method, *, water: bool = False) -> str:
        """Empty where the section does not rate by that method."""
        tested = self.methods.get((section, method))
        own = (self.rating.water if water else self.rating.compressible).get((section, method))
        return own or (tested.clause if tested else "")

    def sections_rating(self, method: Method) -> list[Section]:
        tables = (self.methods, self.rating.compressible, self.rating.water)
        return [section for section in Section if any((section, method) in table for table in tables)]

    def high_pressure_clause(self, section: Section) -> str:
        return self.rating_clause(section, Method.COEFFICIENT)

    def pressure_drop_clause(self, section: Section) -> str:
        return self.rating_clause(section, Method.COEFFICIENT, water=True)

    def cap_for_rating(self, section: Section) -> float | None:
        """The highest K. A section with no test rules here is held to the lowest cap of the others."""
        if section in self.coefficient_cap:
            return self.coefficient_cap[section].value
        return None if (section, Method.COEFFICIENT) in self.methods else self.usual_cap

    @property
    def usual_cap(self) -> float | None:
        return min((cap.value for cap in self.coefficient_cap.values()), default=None)
