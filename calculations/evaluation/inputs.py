"""What an evaluation starts from. Every figure is in the US unit that its name carries."""

from dataclasses import dataclass, field
from datetime import date

from calculations.devices import CertifiedFigure, Design
from calculations.editions import current_edition_key
from calculations.vocabulary import (
    Blowdown,
    CapacityUnit,
    Configuration,
    DeviceKind,
    Fluid,
    Method,
    Section,
    Service,
)


@dataclass(frozen=True, kw_only=True)
class Run:
    """One flow test, as recorded. None means that the figure was not recorded."""

    serial: str
    size: str
    set_pressure_psig: float
    place: str = ""
    """Where a message should send the reader, such as "Row 7"."""
    test_date: date | None = None
    replaces: str | None = None
    fluid: Fluid | None = None
    gas: str | None = None
    """The name of the gas, where the fluid is one. It supplies M, k and Z."""

    capacity: float | None = None
    capacity_unit: CapacityUnit | None = None
    area_in2: float | None = None
    seat_diameter_in: float | None = None
    lift_in: float | None = None
    seat_angle_deg: float | None = None

    opening_pressure_psig: float | None = None
    reseat_pressure_psig: float | None = None
    flow_pressure_psig: float | None = None
    flow_pressure_psia: float | None = None
    back_pressure_psig: float | None = None
    barometer_psia: float | None = None
    temperature_f: float | None = None
    steam_quality_pct: float | None = None
    superheat_f: float | None = None
    chatter: bool | None = None

    molecular_weight: float | None = None
    specific_heat_ratio: float | None = None
    compressibility: float | None = None

    lot: str | None = None
    flow_resistance: float | None = None
    configuration: Configuration | None = None
    marked_burst_pressure_psig: float | None = None

    # PTC 25 Form 5.5.1, in place of the capacity.
    test_length_min: float | None = None
    collected_mass_lb: float | None = None
    valve_leakage_lb_hr: float | None = None
    condenser_leakage_lb_hr: float | None = None

    # PTC 25 Form 5.5.7, in place of the flow resistance.
    base_pressure_psia: float | None = None
    base_temperature_r: float | None = None
    rig_diameter_in: float | None = None
    length_ab_ft: float | None = None
    length_bc_ft: float | None = None
    length_cd_ft: float | None = None
    tap_b_pressure_psia: float | None = None
    drop_ab_psi: float | None = None
    drop_bc_psi: float | None = None
    drop_cd_psi: float | None = None
    rig_calibrated: bool | None = None

    void: str | None = None
    """The laboratory's mark or reason, as it stood. Such a run does not count, and may lack its readings."""
    remarks: str | None = None
    """Kept and printed. They change no result."""
    pops_psig: tuple[float, ...] = ()
    """Several openings of one valve. Each is held to the tolerance, and their mean is the opening pressure."""
    stated_coefficient: float | None = None
    """The laboratory's own K_D. It is compared with the computed one, and enters no result."""


@dataclass(frozen=True, kw_only=True)
class Basis:
    """What a series of runs is judged by."""

    section: Section
    method: Method
    fluid: Fluid
    gas: str | None = None
    """The name of the test gas, for each run on gas that names none of its own."""
    service: Service = Service.GENERAL
    blowdown: Blowdown = Blowdown.ADJUSTABLE
    device_kind: DeviceKind | None = None
    design: Design | None = None
    """Supplies missing areas, and turns on the checks that need the design."""
    certified: tuple[CertifiedFigure, ...] = ()
    """What production samples are held against."""
    tested_without_pilot: bool = False
    pilot_statement: str = ""
    """The observer's statement of UG-131(c)(4)."""
    edition: str = field(default_factory=current_edition_key)
