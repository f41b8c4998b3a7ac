"""What a nameplate must show (PG-110, HG-402.1, UG-129). ``stamping`` checks one that is already marked."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from calculations import flow
from calculations.editions import Edition, get_edition
from calculations.editions.marking import MarkingClauses
from calculations.errors import Refusal
from calculations.rating import Duty, Rating
from calculations.rounding import readable
from calculations.vocabulary import DeviceKind, Fluid, Section, Service

_NO_TEMPERATURE = "This nameplate shows saturated steam, air at 60 °F or water at 70 °F: rate it with no temperature."


@dataclass(frozen=True, kw_only=True)
class Device:
    """One device as built. What does not apply to its kind is left out."""

    kind: DeviceKind
    section: Section
    manufacturer: str
    type_number: str
    inlet_size: str
    set_pressure_psig: float
    """For a disk, its marked burst pressure."""
    year_built: int | str
    assembler: str = ""
    certified: bool = True
    """False for a spring-loaded non-reclosing device rated with K = 0.62, which may not bear the symbol."""
    cold_test_pressure_psig: float | None = None
    gas_service_only: bool = False
    fluid_name: str = ""
    pin_pressure_psig: float | None = None

    disk_manufacturer: str = ""
    disk_type_number: str = ""
    marked_by: str = ""
    combination_factor: float | None = None

    lot: str = ""
    disk_material: str = ""
    disk_temperature_f: float | None = None
    net_area_in2: float | None = None
    flow_resistance: float | None = None


@dataclass(frozen=True)
class Marking:
    """``value`` is None where the marking is required and has not been given. ``place`` is what bears it."""

    key: str
    label: str
    value: str | float | None
    clause: str
    unit: str = ""
    place: str = "nameplate"


@dataclass(frozen=True)
class Nameplate:
    markings: tuple[Marking, ...]
    symbol: str | None
    """Which Code symbol the holder stamps beside the markings."""

    @property
    def missing(self) -> tuple[Marking, ...]:
        return tuple(marking for marking in self.markings if marking.value is None)


def nameplate(device: Device, rating: Rating | None = None, *, edition: str | None = None) -> Nameplate:
    """Every kind but a disk needs its rating, made at its own set pressure; a combination's is that with the disk.

    With no ``edition``, it is that of the rating, or else the current one.
    """
    if edition is None and rating is not None:
        edition = rating.duty.edition
    code = get_edition(edition)
    clauses = code.marking
    symbol = code.certifiable.designator_for(device.section, device.kind)
    if device.section not in clauses.valve:
        raise Refusal(f"The marking rules of Section {device.section} are not implemented.")
    if device.kind == DeviceKind.RUPTURE_DISK:
        return Nameplate(tuple(_disk(device, clauses.disk)), symbol)
    if rating is None or (rating.duty.section, rating.set_pressure_psig) != (device.section, device.set_pressure_psig):
        raise Refusal("A valve's nameplate needs its rating under its own Section, at its own set pressure.")
    _check_official(device, rating, clauses)
    markings = (*_valve(device, rating, code), *_for_service(device, rating, code), *_for_kind(device, clauses))
    return Nameplate(markings, symbol if device.certified else None)


def _check_official(device: Device, rating: Rating, clauses: MarkingClauses) -> None:
    duty = rating.duty
    if device.kind == DeviceKind.POWER_ACTUATED and duty.operating_pressure_psig is None:
        raise Refusal(
            "A power-actuated valve is marked with its capacity at the full-load operating pressure: give it."
        )
    factor = device.combination_factor if device.kind == DeviceKind.DISK_COMBINATION else None
    if factor is not None and not math.isclose(factor, _factor_in(rating)):
        raise Refusal("A combination is marked with its capacity with the disk: rate it with its combination factor.")
    superheated = duty.fluid == Fluid.STEAM and (duty.temperature_f, duty.superheat_factor) != (None, None)
    if rating.estimated:
        raise Refusal(
            "An estimated superheat factor may not go on a nameplate: enter the factor from the Code's table."
        )
    if superheated and device.section != Section.I:
        raise Refusal(_NO_TEMPERATURE)
    require_stamped_conditions(duty)
    if duty.fluid == Fluid.GAS and device.section == Section.VIII:
        raise Refusal(
            f"A Section VIII nameplate shows steam, air or water; a gas may only be added ({clauses.vessel_capacity})."
        )


def _factor_in(rating: Rating) -> float:
    """The combination factor that the rating was made with; 1 for a valve alone."""
    of_disk = (each for step in rating.steps if step.code == "with-disk" for each in step.quantities)
    return next((each.value for each in of_disk if each.name == "K_c" and each.value), 1.0)


def require_stamped_conditions(duty: Duty) -> None:
    """Colder air, or water into a vacuum, would let a plate show too much."""
    standard = {Fluid.AIR: flow.STANDARD_AIR_F, Fluid.WATER: flow.STANDARD_WATER_F}.get(duty.fluid)
    if standard is not None and duty.temperature_f not in (None, standard):
        raise Refusal(_NO_TEMPERATURE)
    if duty.fluid == Fluid.WATER and duty.back_pressure_psig:
        raise Refusal("A nameplate shows water discharged to the atmosphere: rate it with no back pressure.")


def _identity(device: Device, clause: str, place: str = "nameplate") -> Iterator[Marking]:
    yield Marking("manufacturer", "Manufacturer", device.manufacturer or None, clause, place=place)
    yield Marking("type_number", "Design or type number", device.type_number or None, clause, place=place)


def _valve(device: Device, rating: Rating, edition: Edition) -> Iterator[Marking]:
    clauses = edition.marking
    clause = clauses.valve[device.section]
    yield from _identity(device, clause)
    if device.assembler:
        yield Marking("assembler", "Assembler", device.assembler, clause)
    yield Marking("inlet_size", "Inlet size, NPS", device.inlet_size or None, clause)
    controlled = device.kind == DeviceKind.POWER_ACTUATED
    label = "Set pressure of the controller" if controlled else "Set pressure"
    own_clause = clauses.power_actuated if controlled else clause
    yield Marking("set_pressure", label, device.set_pressure_psig, own_clause, "psig")
    if device.cold_test_pressure_psig is not None and device.section == Section.VIII:
        cold = device.cold_test_pressure_psig
        yield Marking("cold_test_pressure", "Cold differential test pressure", cold, clauses.cold_test_pressure, "psig")
    yield Marking("capacity", f"Capacity, {rating.duty.fluid}", rating.stamped, own_clause, rating.unit)
    if rating.stamped_btu_hr:
        as_heat = edition.heating.heat_as_steam_clause
        yield Marking("heat_capacity", "Or capacity as heat", rating.stamped_btu_hr, as_heat, "Btu/hr")
    yield Marking("year_built", "Year built", str(device.year_built) or None, clause)


def _for_service(device: Device, rating: Rating, edition: Edition) -> Iterator[Marking]:
    clauses = edition.marking
    duty = rating.duty
    if duty.service == Service.ORGANIC_VAPOR:
        yield Marking("fluid_name", "Fluid", device.fluid_name or None, clauses.organic_vapor)
        yield Marking("temperature", "At a temperature of", duty.temperature_f, clauses.organic_vapor, "°F")
    elif device.section == Section.I and (duty.temperature_f is not None or duty.superheat_factor is not None):
        yield Marking("temperature", "At a temperature of", duty.temperature_f, clauses.superheat, "°F")
    if (
        duty.service in (Service.FORCED_FLOW, Service.HIGH_TEMPERATURE_WATER)
        and device.kind != DeviceKind.POWER_ACTUATED
    ):
        most = readable(clauses.wide_blowdown_pct)
        yield Marking("special_use", f"For blowdown of up to {most}%", duty.service.label, clauses.wide_blowdown)
    if duty.service == Service.LIQUEFIED_GAS:
        percent = readable(edition.overpressures[duty.section, duty.service].percent)
        yield Marking("overpressure", "Rated", f"at {percent}% overpressure", clauses.liquefied_gas)
    if device.gas_service_only and device.section == Section.VIII:
        yield Marking("gas_service_only", "Without a drain", "FOR GAS SERVICE ONLY", clauses.gas_service_only)


def _for_kind(device: Device, clauses: MarkingClauses) -> Iterator[Marking]:
    if device.kind == DeviceKind.PILOT_OPERATED:
        clause = clauses.pilot
        yield from _identity(device, clause, "pilot")
        yield Marking("set_pressure", "Set pressure", device.set_pressure_psig, clause, "psig", "pilot")
        yield Marking("year_built", "Year built", str(device.year_built) or None, clause, place="pilot")
    elif device.kind == DeviceKind.BREAKING_PIN:
        yield Marking(
            "pin_pressure", "Rated pressure", device.pin_pressure_psig, clauses.breaking_pin, "psig", "pin and housing"
        )
    elif device.kind == DeviceKind.DISK_COMBINATION:
        clause = clauses.combination
        yield Marking("disk_manufacturer", "Manufacturer of the disk", device.disk_manufacturer or None, clause)
        yield Marking("disk_type_number", "Design or type of the disk", device.disk_type_number or None, clause)
        yield Marking("combination_factor", "Combination factor, in the capacity", device.combination_factor, clause)
        yield Marking("marked_by", "Responsible for this marking", device.marked_by or None, clause)


def _disk(device: Device, clause: str) -> Iterator[Marking]:
    size = device.inlet_size or None
    yield from _identity(device, clause)
    yield Marking("lot", "Lot number", device.lot or None, clause)
    yield Marking("disk_material", "Disk material", device.disk_material or None, clause)
    yield Marking("inlet_size", "Size, NPS", size, clause)
    yield Marking("set_pressure", "Marked burst pressure", device.set_pressure_psig, clause, "psig")
    yield Marking("disk_temperature", "Specified disk temperature", device.disk_temperature_f, clause, "°F")
    yield Marking("net_area", "Minimum net flow area", device.net_area_in2, clause, "in²")
    yield Marking("flow_resistance", "Certified flow resistance K_R", device.flow_resistance, clause)
    yield Marking("year_built", "Year built", str(device.year_built) or None, clause)
    yield from _identity(device, clause, "holder")
    yield Marking("inlet_size", "Size, NPS", size, clause, place="holder")
    yield Marking("flow_direction", "Direction of flow", "an arrow", clause, place="holder")
