"""The columns of a test sheet: the one table behind the reader, the blank workbooks, the grid and every label."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from calculations.errors import Refusal
from calculations.evaluation.possible import POSSIBLE, SMALLEST
from calculations.methods import Procedure, procedure_for
from calculations.vocabulary import Configuration, Fluid, Method
from certification.sheets.fluids import FLUIDS, GASES, read_gas
from certification.sheets.languages import terms
from certification.sheets.problems import quoted
from certification.sheets.spec import Column, Kind, Reach
from certification.sheets.words import words


@dataclass(frozen=True)
class Methods:
    """The methods whose object passes a test. It is asked each time, so a new method gets its columns."""

    suits: Callable[[Procedure], bool]

    def __contains__(self, method: Method) -> bool:
        return self.suits(procedure_for(method))


EVERY = Methods(lambda _: True)
DISKS = Methods(lambda procedure: procedure.is_resistance)
VALVES = Methods(lambda procedure: not procedure.is_resistance)
RESISTANCE = Methods(lambda procedure: procedure.is_resistance or not procedure.certifies)
GEOMETRY = Methods(lambda procedure: procedure.uses_area)
AREA = Methods(lambda procedure: procedure.uses_area or not procedure.certifies)
COMBINATION = Methods(lambda procedure: procedure.is_factor)
NO_BLANK = Methods(lambda _: False)
"""Read wherever it stands, but on no blank sheet."""


@dataclass(frozen=True)
class RunColumn(Column):
    """``field`` names a field of ``Run``."""

    methods: Methods = EVERY
    fluids: frozenset[Fluid] = frozenset(Fluid)
    raw: bool = False
    """A raw reading of a PTC 25 form, from which the capacity or the flow resistance is computed."""


def _column(field: str, name: str, kind: Kind, spellings: str = "", loose: str = "", **more: Any) -> RunColumn:
    def split(words: str) -> tuple[str, ...]:
        return tuple(words.split(", ")) if words else ()

    return RunColumn(field, name, kind, spellings=split(spellings), loose_spellings=split(loose), **more)


def _figure(field: str, name: str, units: str, spellings: str = "", loose: str = "", **more: Any) -> RunColumn:
    if field in POSSIBLE:
        least, most, _ = POSSIBLE[field]
        more["plausible"] = (0 if least == SMALLEST else least, most)
    return _column(field, name, Kind.NUMBER, spellings, loose, units=tuple(units.split()), **more)


_ALONE = ("valve alone", "alone", "valve only", "valve", "without disk", "no disk")
_WITH_DISK = ("with disk", "disk", "valve with disk", "valve and disk", "valve + disk", "combination", "combined")
_CONFIGURATIONS = dict.fromkeys(_ALONE, Configuration.VALVE_ALONE) | dict.fromkeys(_WITH_DISK, Configuration.WITH_DISK)
_STEAM: dict[str, Any] = {"methods": VALVES, "fluids": frozenset({Fluid.STEAM}), "reach": Reach.CONDITION}
_GAS: dict[str, Any] = {"fluids": frozenset({Fluid.GAS}), "positive": True, "reach": Reach.GROUP}
_SEAT: dict[str, Any] = {"methods": GEOMETRY, "positive": True, "prefilled": True, "reach": Reach.SIZE}
_WEIGHED: dict[str, Any] = {"methods": VALVES, "fluids": frozenset({Fluid.STEAM, Fluid.WATER}), "raw": True}
_RIG: dict[str, Any] = {"methods": DISKS, "raw": True, "positive": True}


def _read_configuration(text: str) -> Configuration:
    for configuration, kind in ((Configuration.VALVE_ALONE, "valve_alone"), (Configuration.WITH_DISK, "with_disk")):
        english = [wording for wording, meant in _CONFIGURATIONS.items() if meant is configuration]
        if [word for word in words(text) if word not in ("rupture", "bursting")] in map(
            words, (*english, *terms(kind))
        ):
            return configuration
    raise Refusal(f"{quoted(text)} is not one of: valve alone, with disk.")


# fmt: off
COLUMNS = (
    _column("serial", "Serial", Kind.TEXT, "serial number, s/n, sn, ser number, disk serial, disk serial number",
            "valve, valve number, valve id, id, sample, sample number, sample id, specimen, tag, tag number, "
            "disk number, disk id, device, device id", required=True, reach=Reach.CONDITION),
    _column("size", "Size", Kind.TEXT, "size designation, size name, disk size",
            "nominal size, orifice, orifice size, orifice designation, orifice letter, inlet size, nps, dn",
            required=True, prefilled=True, reach=Reach.GROUP),
    _column("test_date", "Test date", Kind.DATE, "date tested, tested on, test day, run date, test date time",
            "date, tested, date time, timestamp, datum", reach=Reach.GROUP),
    _figure("set_pressure_psig", "Set pressure", "psig",
            "set, set point, setpoint, set point pressure, marked set pressure, nameplate set pressure, "
            "stamped set pressure, pset, p set, setting, pressure setting, marked set, nameplate set, stamped set",
            "marked burst pressure, rated burst pressure, stamped burst pressure, nameplate pressure, marked pressure, "
            "stamped pressure, nominal set pressure, specified set pressure",
            required=True, positive=True, prefilled=True, reach=Reach.GROUP),
    _column("lot", "Lot", Kind.TEXT, "lot number, lot id, batch, batch number, disk lot", methods=RESISTANCE,
            reach=Reach.SIZE),
    _column("configuration", "Configuration", Kind.CHOICE, "config, test configuration", "arrangement, setup",
            choices=_CONFIGURATIONS, other_choice=_read_configuration, methods=COMBINATION, prefilled=True,
            reach=Reach.GROUP),
    _figure("marked_burst_pressure_psig", "Marked burst pressure", "psig",
            "marked burst, rated burst pressure, stamped burst pressure, disk marked burst pressure, disk rating, "
            "disk marked burst",
            methods=COMBINATION, positive=True, reach=Reach.SIZE),
    _figure("opening_pressure_psig", "Opening pressure", "psig",
            "opening, open, opened, open pressure, opened at, popping pressure, popping, pop pressure, pop, pops, "
            "popped, popped at, popping point, pop point, actual set pressure, measured set pressure, "
            "actual burst pressure, "
            "measured burst pressure, actual set, measured set, observed set pressure, as found, as found pressure, "
            "as found set, as found set pressure, as found set point",
            "burst pressure, bursting pressure, burst, lift pressure, lifting pressure, cracking pressure, "
            "start to discharge pressure", positive=True, reach=Reach.READING, several=True),
    _figure("reseat_pressure_psig", "Reseat pressure", "psig",
            "reseat, reseating pressure, reseating, re-seat pressure, re-seat, closing pressure, closing, close, "
            "close pressure, closed, closed at, reclosing pressure, reseal pressure, resealing pressure, reseal, "
            "reclose, reseated, reseated at",
            methods=VALVES, reach=Reach.READING, several=True),
    _figure("flow_pressure_psig", "Flow pressure", "psig psia",
            "flowing pressure, flow rating pressure, flow test pressure, flowing, inlet flow pressure",
            "flow, relieving pressure, inlet pressure, inlet static pressure, stagnation pressure",
            doubtful_spellings=("pressure", "test pressure", "static pressure", "upstream pressure", "p", "p1", "pf",
                                "vessel pressure", "tank pressure", "drum pressure", "accumulator pressure",
                                "relief pressure", "rating pressure", "accumulated pressure"),
            positive=True, either_reference=True, reach=Reach.CONDITION),
    _figure("back_pressure_psig", "Back pressure", "psig", "backpressure, back, total back pressure",
            "outlet pressure, discharge pressure, built up back pressure, superimposed back pressure",
            doubtful_spellings=("downstream pressure", "exhaust pressure", "p2"),
            methods=VALVES, either_reference=True, reach=Reach.CONDITION),
    _figure("barometer_psia", "Barometer", "psia",
            "barometric pressure, barometric, baro, baro pressure, atmospheric pressure, atmosphere, atm pressure, "
            "ambient pressure, patm, p atm, barometer reading, barom, barom pressure, barometer pressure, atmospheric, "
            "pbaro, p baro, pamb, p amb, atmos, atmos pressure, station pressure", reach=Reach.GROUP),
    _figure("temperature_f", "Temperature", "°F",
            "inlet temperature, fluid temperature, flow temperature, flowing temperature, test temperature, "
            "medium temperature, media temperature",
            "water temperature, air temperature, gas temperature, steam temperature, relieving temperature, "
            "vessel temperature, tank temperature, upstream temperature, stagnation temperature, "
            "inlet air temperature, inlet gas temperature, inlet water temperature, inlet steam temperature",
            fluids=frozenset(Fluid) - {Fluid.STEAM}, reach=Reach.CONDITION),
    _figure("steam_quality_pct", "Steam quality", "%", "quality, dryness, dryness fraction, steam dryness", **_STEAM),
    _figure("superheat_f", "Superheat", "Δ°F", "steam superheat, degrees superheat", **_STEAM),
    _figure("molecular_weight", "Molecular weight", "", "mw, m w, mol weight, molar mass, molecular mass", "m",
            **_GAS),
    _figure("specific_heat_ratio", "Specific heat ratio", "",
            "ratio of specific heats, cp/cv, heat capacity ratio, isentropic exponent, gamma, adiabatic index, "
            "k cp/cv, γ, κ", "k, kappa, k value, k ratio", **_GAS),
    _figure("compressibility", "Compressibility", "", "compressibility factor, z factor", "z", **_GAS),
    _figure("area_in2", "Area", "in²", "flow area, orifice area, throat area, nozzle area, nozzle throat area",
            "discharge area, bore area, net flow area, minimum net flow area, net area, mnfa, asme area, "
            "asme orifice area", methods=AREA, positive=True, prefilled=True, reach=Reach.SIZE),
    _figure("seat_diameter_in", "Seat diameter", "in", "seat bore", **_SEAT),
    _figure("lift_in", "Lift", "in", "disk lift", **_SEAT),
    _figure("seat_angle_deg", "Seat angle", "deg", methods=GEOMETRY, positive=True, prefilled=True, reach=Reach.GROUP),
    _figure("capacity", "Capacity", "lb/hr SCFM gpm",
            "flow, flow rate, flowrate, mass flow, mass flow rate, flow capacity, test capacity, tested capacity",
            "relieving capacity, discharge capacity, steam flow, air flow, gas flow, water flow, steam capacity, "
            "air capacity, gas capacity, water capacity, volume flow", positive=True, is_result=True),
    _figure("flow_resistance", "Flow resistance", "",
            "kr, k r, krg, resistance, resistance factor, flow resistance factor, resistance coefficient, "
            "flow resistance kr", methods=RESISTANCE, is_result=True),
    _figure("test_length_min", "Test length", "min", "test duration, duration, collection time, run time",
            positive=True, reach=Reach.CONDITION, **_WEIGHED),
    _figure("collected_mass_lb", "Collected mass", "lb",
            "collected weight, condensate, condensate weight, condensate mass, water collected, water weight, "
            "mass of water or condensate, weight of water collected, mass of water collected, "
            "condensate collected", positive=True, is_result=True, **_WEIGHED),
    _figure("valve_leakage_lb_hr", "Valve leakage", "lb/hr", "stem leakage", "valve steam leakage",
            reach=Reach.READING, **_WEIGHED),
    _figure("condenser_leakage_lb_hr", "Condenser leakage", "lb/hr", **_WEIGHED | _STEAM),
    _figure("base_pressure_psia", "Base pressure", "psia", either_reference=True, reach=Reach.READING, **_RIG),
    _figure("base_temperature_r", "Base temperature", "°R", reach=Reach.READING, **_RIG),
    _figure("rig_diameter_in", "Rig diameter", "in", "rig inside diameter, test rig inside diameter, pipe diameter",
            reach=Reach.SIZE, **_RIG),
    *(_figure(f"length_{a}{b}_ft", f"Length {a}-{b}".title(), "ft", f"length {a}{b}, length between tap {a} and {b}",
              reach=Reach.SIZE, **_RIG) for a, b in zip("abc", "bcd", strict=True)),
    _figure("tap_b_pressure_psia", "Tap B pressure", "psia", "tap b, pressure b, pressure at tap b",
            either_reference=True, **_RIG),
    *(_figure(f"drop_{a}{b}_psi", f"Drop {a}-{b}".title(), "psi",
              f"drop {a}{b}, pressure drop {a} {b}, dp {a} {b}, differential pressure {a} {b}, "
              f"differential pressure between tap {a} and {b}", **_RIG) for a, b in zip("abc", "bcd", strict=True)),
    _column("rig_calibrated", "Rig calibrated", Kind.YES_NO, "rig calibration", methods=DISKS, raw=True,
            reach=Reach.CONDITION),
    _column("chatter", "Chatter", Kind.YES_NO, "chattered, chattering, flutter, chatter or flutter, chatter flutter",
            methods=VALVES, reach=Reach.CONDITION),
    _column("fluid", "Fluid", Kind.CHOICE, "test fluid, medium, test medium, media, test media, flowing medium, "
            "flow medium, flowing fluid, working fluid, tested with",
            choices=FLUIDS, other_choice=read_gas, prefilled=True, reach=Reach.CONDITION),
    _column("gas", "Gas", Kind.CHOICE, "test gas, gas name", choices=GASES, other_choice=read_gas, prefilled=True,
            fluids=frozenset({Fluid.GAS}), reach=Reach.CONDITION),
    _column("replaces", "Replaces", Kind.TEXT,
            "replaces serial, replacement for, replacement of, replacing, in place of, retest of, replaced serial"),
    _figure("stated_coefficient", "Stated K_D", "",
            "kd, k d, coefficient of discharge, discharge coefficient, coefficient of discharge kd, "
            "discharge coefficient kd, lab kd, calculated kd", "cd, coefficient, flow coefficient",
            methods=NO_BLANK, plausible=(0.001, 2)),
    _column("void", "Void", Kind.TEXT, "voided, invalid", methods=NO_BLANK),
    _column("remarks", "Remarks", Kind.TEXT, "remark, comment, comments, note, notes, observation, observations",
            methods=NO_BLANK, prefilled=True, several=True),
)
OTHER_WAYS = (
    _figure("blowdown", "Blowdown", "psi %", "blow down, bd, b/d, blowdown pressure", reach=Reach.READING,
            several=True),
    _figure("overpressure", "Overpressure", "psi %", "over pressure, accumulation", reach=Reach.READING),
    _figure("moisture_pct", "Moisture", "%", "moisture content, steam moisture, wetness", **_STEAM),
    _figure("orifice_diameter_in", "Orifice diameter", "in",
            "throat diameter, nozzle diameter, bore diameter, nozzle bore, nozzle throat diameter, orifice bore, "
            "flow diameter, throat bore", "bore, throat, orifice", plausible=(0, 60), **_SEAT),
    _figure("gas_gravity", "Gas gravity", "", "gas specific gravity, gas sg", "specific gravity, sg, relative density",
            plausible=(0.03, 10), **_GAS),
)
"""No field of a run. Each gives one: the reseat or flow pressure, the steam quality, the area, the molecular weight."""
# fmt: on
READ_COLUMNS = (*COLUMNS, *OTHER_WAYS)

BY_FIELD = {column.field: column for column in READ_COLUMNS}
"""For labels. It has the other ways, and every field of ``Run`` but ``place`` and ``capacity_unit``."""
BY_FIELD["flow_pressure_psia"] = replace(BY_FIELD["flow_pressure_psig"], field="flow_pressure_psia", units=("psia",))
BY_FIELD["pops_psig"] = _figure("pops_psig", "Pops", "psig", methods=NO_BLANK, positive=True)
