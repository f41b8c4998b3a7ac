"""US and metric units by exact factors. The calculations work in US units; this module serves the edges."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from calculations.errors import Refusal
from calculations.numerals import ambiguous, not_a_number, numeral_in
from calculations.unit_spellings import OTHER_SPELLINGS, key_of, plain
from calculations.vocabulary import Section

ATMOSPHERE_PSIA = 14.7
STANDARD_AIR_LB_FT3 = 0.0764
BTU_PER_LB_OF_STEAM = 1000
BOILER_HP_BTU_HR = 33_475
BOILER_HP_LB_HR = 34.5
"""The same heat turns this much water into steam at 212 °F, which is more than 1000 Btu a pound would give."""
_KG = 1 / 0.45359237
_MM = 1 / 25.4
_KPA = 1000 * 0.0254**2 / (0.45359237 * 9.80665)
_LITRE = 1 / 3.785411784
_KW = 3_600_000 / 1055.05585262
_MMHG = 0.133322387415 * _KPA
_MMH2O = 0.00980665 * _KPA


def _scfm_per_m3_h(reference_kelvin: float) -> float:
    """An SCFM is at 60 °F and 14.7 psia; a metric standard volume is at 101.325 kPa and its own temperature."""
    return (519.67 / 1.8 / reference_kelvin) * (101.325 * _KPA / ATMOSPHERE_PSIA) / (0.3048**3 * 60)


@dataclass(frozen=True)
class Unit:
    """``value * factor + offset`` is the figure in the first unit of the same dimension."""

    name: str
    dimension: str
    factor: float = 1.0
    offset: float = 0.0
    reference: str = ""
    """Of a pressure: "gauge", "absolute", or empty where the unit does not say."""
    fluid: str = ""
    """The only fluid whose flow it can state, if there is one: "steam" for a heat rate, "air" for pounds of air."""


_GAUGED = {"psi": 1.0, "bar": 100 * _KPA, "kPa": _KPA, "MPa": 1000 * _KPA, "mbar": _KPA / 10, "kg/cm²": 98.0665 * _KPA}
_FACTORS: dict[str, dict[str, float]] = {
    "pressure": _GAUGED
    | {"hPa": _KPA / 10, "Pa": _KPA / 1000, "atm": 101.325 * _KPA, "inHg": 25.4 * _MMHG, "mmHg": _MMHG}
    | {"inH2O": 25.4 * _MMH2O, "mmH2O": _MMH2O},
    "length": {"in": 1, "ft": 12, "mm": _MM, "cm": 10 * _MM, "m": 1000 * _MM},
    "area": {"in²": 1, "ft²": 144, "mm²": _MM**2, "cm²": (10 * _MM) ** 2, "m²": (1000 * _MM) ** 2},
    "mass": {"lb": 1, "kg": _KG, "g": _KG / 1000},
    "time": {"min": 1, "s": 1 / 60, "h": 60},
    "angle": {"deg": 1},
    "share": {"%": 1, "fraction": 100},
    "mass flow": {"lb/hr": 1, "lb/min": 60, "lb/s": 3600, "kg/h": _KG, "kg/min": 60 * _KG, "kg/s": 3600 * _KG}
    | {"t/h": 1000 * _KG, "klb/hr": 1000},
    "standard flow": {"SCFM": 1, "SCFH": 1 / 60, "Nm³/h": _scfm_per_m3_h(273.15), "Sm³/h": _scfm_per_m3_h(288.15)}
    | {"Nm³/min": 60 * _scfm_per_m3_h(273.15), "Sm³/min": 60 * _scfm_per_m3_h(288.15)}
    | {"NL/min": 0.06 * _scfm_per_m3_h(273.15), "Sm³/h at 20 °C": _scfm_per_m3_h(293.15)}
    | {"SCFM at 68 °F": 519.67 / 527.67, "SCFM at 70 °F": 519.67 / 529.67},
    "liquid flow": {"gpm": 1, "L/min": _LITRE, "L/s": 60 * _LITRE, "L/h": _LITRE / 60, "m³/h": 1000 * _LITRE / 60},
    "temperature difference": {"Δ°F": 1, "Δ°C": 1.8},
    "mass slope": {"lb/hr/psia": 1, "kg/h/bara": _KG / _GAUGED["bar"]},
    "standard slope": {"SCFM/psia": 1, "Sm³/h/bara": _scfm_per_m3_h(288.15) / _GAUGED["bar"]},
    "flow factor": {"gpm/√psi": 1, "L/min/√bar": _LITRE / math.sqrt(_GAUGED["bar"])},
    "mass flux": {"lb/hr/in²": 1, "kg/h/mm²": _KG / _MM**2},
    "density": {"lb/ft³": 1, "kg/m³": _KG * 0.3048**3},
    "specific volume": {"ft³/lb": 1, "m³/kg": 1 / (_KG * 0.3048**3)},
    "specific energy": {"Btu/lb": 1, "kJ/kg": 1 / 2.326},
}
_OF_STEAM: dict[str, dict[str, float]] = {
    "power": {"Btu/hr": 1, "kW": _KW, "MBH": 1000, "MMBtu/hr": 1e6, "boiler hp": BOILER_HP_BTU_HR}
    | {"kcal/h": _KW * 4.1868 / 3600},
    "heat slope": {"Btu/hr/psia": 1, "kW/bara": _KW / _GAUGED["bar"]},
}
_ALL = (
    *(Unit(f"{name}g", "pressure", factor, reference="gauge") for name, factor in _GAUGED.items()),
    *(Unit(f"{name}a", "pressure", factor, reference="absolute") for name, factor in _GAUGED.items()),
    *(Unit(name, dimension, factor) for dimension, units in _FACTORS.items() for name, factor in units.items()),
    *(Unit(name, kind, factor, fluid="steam") for kind, units in _OF_STEAM.items() for name, factor in units.items()),
    Unit("lb air/min", "standard flow", 1 / STANDARD_AIR_LB_FT3, fluid="air"),
    Unit("inHga", "pressure", 25.4 * _MMHG, reference="absolute"),
    Unit("mmHga", "pressure", _MMHG, reference="absolute"),
    Unit("°F", "temperature"),
    Unit("°C", "temperature", 1.8, 32),
    Unit("°R", "temperature", 1, -459.67),
    Unit("K", "temperature", 1.8, -459.67),
)
UNITS = {unit.name: unit for unit in _ALL}
METRIC = {
    "psig": "barg", "psia": "bara", "psi": "bar", "in": "mm", "ft": "m", "in²": "mm²", "ft²": "m²", "lb": "kg",
    "lb/hr": "kg/h", "lb/min": "kg/min", "SCFM": "Sm³/h", "gpm": "L/min", "°F": "°C", "°R": "K", "Δ°F": "Δ°C",
    "Btu/hr": "kW", "Btu/hr/psia": "kW/bara", "lb/hr/psia": "kg/h/bara", "SCFM/psia": "Sm³/h/bara",
    "gpm/√psi": "L/min/√bar", "lb/hr/in²": "kg/h/mm²", "lb/ft³": "kg/m³", "ft³/lb": "m³/kg", "Btu/lb": "kJ/kg",
}  # fmt: skip

_AS_HEAT = {"lb/hr": "Btu/hr", "lb/hr/psia": "Btu/hr/psia"}
_IN_THOUSANDS = ("lb/hr", "Btu/hr", "Btu/hr/psia", "Btu/lb", "SCFM", "SCFH", "gpm")
"""US units of large figures. Nobody states thousandths of them with a decimal comma, so 5,030 is no riddle."""

_BY_KEY = {key_of(unit.name): unit for unit in _ALL} | {
    key_of(spelling): UNITS[name] for name, spellings in OTHER_SPELLINGS.items() for spelling in spellings.split(",")
}
_AT_BASE = {
    ("SCFM", "cfm", "ft3/min"): {60: "SCFM", 68: "SCFM at 68 °F", 70: "SCFM at 70 °F"},
    ("SCFH", "cfh", "ft3/h"): {60: "SCFH"},
    ("Nm³/h", "Sm³/h", "m3/h"): {32: "Nm³/h", 59: "Sm³/h", 68: "Sm³/h at 20 °C"},
    ("Nm³/min", "Sm³/min", "m3/min"): {32: "Nm³/min", 59: "Sm³/min"},
    ("lb air/min",): {60: "lb air/min"},
    ("gpm",): {70: "gpm"},
    ("inHg",): {32: "inHg"},
    ("mmHg",): {32: "mmHg"},
}
"""What each unit is at a stated base temperature in °F. A volume with no N or S must state its pressure too."""
_BASE = re.compile(
    r"(?P<unit>.+?)(?:[\s,;(\[]*(?:@|\b(?:at|bei|à|a)\b)|[\s,;(\[])[\s(]*"
    r"(?P<degrees>\d+(?:[.,]\d+)?) ?(?:°|deg(?:rees?)?\.?)? ?(?P<scale>[fck])\b"
    r"(?:(?:[\s,;/&]|and|und|et|[ey])+(?P<pressure>\d+(?:[.,]\d+)?) ?(?P<of>[a-z][a-z ().]*?))?[\s)\]]*"
)


@lru_cache(maxsize=4096)
def _find(spelling: str) -> Unit | None:
    return _BY_KEY.get(key_of(spelling)) or _at_base(spelling)


def find_unit(spelling: str) -> Unit | None:
    """The unit that people mean by a spelling, if it is one. A base that it states is never passed over.

    >>> [find_unit(spelling).name for spelling in ("sq. in.", "bar(g)", "lbs per hour", "deg C", "SCFM @ 60°F")]
    ['in²', 'barg', 'lb/hr', '°C', 'SCFM']
    >>> find_unit("SCFM @ 70°F").name, find_unit("SCFM @ 80°F")
    ('SCFM at 70 °F', None)
    """
    return UNITS.get(spelling) or (_find(spelling) if len(spelling) < 60 else None)


def _at_base(spelling: str) -> Unit | None:
    if not (base := _BASE.fullmatch(plain(spelling))):
        return None
    if base["pressure"]:
        unit = _BY_KEY.get(key_of(base["of"]))
        if not unit or unit.dimension != "pressure" or unit.reference == "gauge":
            return None
        if not math.isclose(float(base["pressure"].replace(",", ".")) * unit.factor, ATMOSPHERE_PSIA, rel_tol=0.001):
            return None
    key = key_of(base["unit"])
    name = _BY_KEY[key].name if key in _BY_KEY else ""
    if name == "lb/min" and base["unit"].endswith("air"):
        name = "lb air/min"
    degrees = to_us(float(base["degrees"].replace(",", ".")), base["scale"], "°F")
    for names, by_temperature in _AT_BASE.items():
        if name in names or (base["pressure"] and key in names):
            return next((UNITS[one] for at, one in by_temperature.items() if abs(degrees - at) < 0.3), None)
    return None


def converts(unit: Unit, target: Unit) -> bool:
    if target.dimension == "temperature difference":
        return unit.dimension in ("temperature", target.dimension)
    return unit.dimension == target.dimension


def to_us(value: float, unit: str, us_unit: str, atmosphere_psia: float = ATMOSPHERE_PSIA) -> float:
    """A figure in ``unit``, expressed in ``us_unit``. A bare pressure unit takes the reference of ``us_unit``.

    >>> round(to_us(7, "barg", "psig"), 2)
    101.53
    """
    source, target = _known(unit), _known(us_unit)
    if not converts(source, target):
        raise Refusal(f"A figure in {source.name} cannot be expressed in {target.name.lstrip('Δ')}.")
    return _convert(value, source, target, atmosphere_psia)


def from_us(value: float, us_unit: str, unit: str, atmosphere_psia: float = ATMOSPHERE_PSIA) -> float:
    """The reverse of ``to_us``."""
    source, target = _known(us_unit), _known(unit)
    if not converts(target, source):
        raise Refusal(f"A figure in {source.name.lstrip('Δ')} cannot be expressed in {target.name}.")
    return _convert(value, source, target, atmosphere_psia)


def parse_quantity(text: str, us_unit: str, fluid: str = "") -> float:
    """A figure with an optional unit, in ``us_unit``. With ``fluid`` it is a flow, as for ``flow_to_us``.

    >>> parse_quantity("100", "psig"), parse_quantity("20 °C", "°F"), parse_quantity("383,000 BTUH", "lb/hr", "steam")
    (100.0, 68.0, 383.0)
    """
    if not (numeral := numeral_in(text)):
        raise not_a_number(text)
    if numeral.doubtful and not _counts_thousands(
        numeral.value, _known(numeral.rest) if numeral.rest else find_unit(us_unit)
    ):
        raise ambiguous(text, numeral)
    if not numeral.rest:
        return numeral.value
    return (
        flow_to_us(numeral.value, numeral.rest, us_unit, fluid)
        if fluid
        else to_us(numeral.value, numeral.rest, us_unit)
    )


def _counts_thousands(value: float, unit: Unit | None) -> bool:
    """Whether the one comma in a figure cannot be a decimal mark. Nor is 383,000 kg/h a way to write 383."""
    if unit is None:
        return False
    return unit.name in _IN_THOUSANDS or (unit.name in ("kg/h", "kcal/h") and value >= 100_000 and not value % 1000)


def flow_to_us(value: float, unit: str, us_unit: str, fluid: str) -> float:
    """A capacity in a known fluid. Heat states one of steam only, at 1000 Btu a pound; pounds of air one of air."""
    source = _known(unit)
    if source.fluid not in ("", fluid):
        raise Refusal(f"A figure in {source.name} can only be a flow of {source.fluid}, and this is one of {fluid}.")
    for by_mass, by_heat in _AS_HEAT.items():
        if converts(source, UNITS[by_heat]) and converts(UNITS[by_mass], _known(us_unit)):
            return from_us(to_us(value, unit, by_heat) / BTU_PER_LB_OF_STEAM, by_mass, us_unit)
    return to_us(value, unit, us_unit)


def as_heat(value: float, us_unit: str) -> tuple[float, str]:
    """A capacity or slope in steam as the heat that it carries. Any other figure passes through.

    >>> as_heat(12, "lb/hr per psia"), as_heat(0.8, "")
    ((12000, 'Btu/hr per psia'), (0.8, ''))
    """
    known = find_unit(us_unit)
    if known and known.name in _AS_HEAT:
        return value * BTU_PER_LB_OF_STEAM, us_unit.replace("lb/hr", "Btu/hr")
    return value, us_unit


def in_section(value: float, us_unit: str, section: str) -> tuple[float, str]:
    """A result as its Section's trade states it: the valves of heating boilers go by heat."""
    return as_heat(value, us_unit) if section == Section.IV else (value, us_unit)


def for_display(value: float, us_unit: str, metric: bool) -> tuple[float, str]:
    """The figure and unit to show. A unit with no metric counterpart passes through.

    >>> for_display(212, "°F", metric=True), for_display(18, "Δ°F", metric=True)
    ((100.0, '°C'), (10.0, '°C'))
    """
    known = find_unit(us_unit)
    if metric and known and known.name in METRIC:
        value, us_unit = from_us(value, known.name, METRIC[known.name]), METRIC[known.name]
    return value, us_unit.lstrip("Δ")


def _known(spelling: str) -> Unit:
    if unit := find_unit(spelling):
        return unit
    raise Refusal(f"“{spelling}” is not a known unit.")


def _convert(value: float, source: Unit, target: Unit, atmosphere_psia: float) -> float:
    if source is target:
        return value
    base = value * source.factor
    if source.dimension == target.dimension:
        base += source.offset - target.offset
    if source.reference and target.reference and source.reference != target.reference:
        base += atmosphere_psia if source.reference == "gauge" else -atmosphere_psia
    return base / target.factor
