"""US and metric units by exact factors. The calculations work in US units; this module serves the edges."""

import math
import re
import unicodedata
from dataclasses import dataclass

from calculations.errors import Refusal

ATMOSPHERE_PSIA = 14.7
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
    | {"t/h": 1000 * _KG},
    "standard flow": {"SCFM": 1, "SCFH": 1 / 60, "Nm³/h": _scfm_per_m3_h(273.15), "Sm³/h": _scfm_per_m3_h(288.15)}
    | {"Nm³/min": 60 * _scfm_per_m3_h(273.15), "Sm³/min": 60 * _scfm_per_m3_h(288.15)},
    "liquid flow": {"gpm": 1, "L/min": _LITRE, "L/s": 60 * _LITRE, "L/h": _LITRE / 60, "m³/h": 1000 * _LITRE / 60},
    "power": {"Btu/hr": 1, "kW": _KW},
    "temperature difference": {"Δ°F": 1, "Δ°C": 1.8},
    "heat slope": {"Btu/hr/psia": 1, "kW/bara": _KW / _GAUGED["bar"]},
    "mass slope": {"lb/hr/psia": 1, "kg/h/bara": _KG / _GAUGED["bar"]},
    "standard slope": {"SCFM/psia": 1, "Sm³/h/bara": _scfm_per_m3_h(288.15) / _GAUGED["bar"]},
    "flow factor": {"gpm/√psi": 1, "L/min/√bar": _LITRE / math.sqrt(_GAUGED["bar"])},
    "mass flux": {"lb/hr/in²": 1, "kg/h/mm²": _KG / _MM**2},
    "density": {"lb/ft³": 1, "kg/m³": _KG * 0.3048**3},
    "specific volume": {"ft³/lb": 1, "m³/kg": 1 / (_KG * 0.3048**3)},
    "specific energy": {"Btu/lb": 1, "kJ/kg": 1 / 2.326},
}
_ALL = (
    *(Unit(f"{name}g", "pressure", factor, reference="gauge") for name, factor in _GAUGED.items()),
    *(Unit(f"{name}a", "pressure", factor, reference="absolute") for name, factor in _GAUGED.items()),
    *(Unit(name, dimension, factor) for dimension, units in _FACTORS.items() for name, factor in units.items()),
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

_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<=\w) (?:of )?(?:steam|air|gas|water)$", ""),
        (r"\bper\b(?! ?cent)|_", "/"),
        (r"\b(?:sq|square)\b\.? ?([a-z]+)", r"\1 2"),
        (r"\b(?:lbs|lbm|pounds?)\b", "lb"),
        (r"\b(?:hrs?|hours?)\b", "h"),
        (r"\b(?:mins|minutes?)\b", "min"),
        (r"\b(?:secs?|seconds?)\b", "s"),
        (r"\binch(?:es)?", "in"),
        (r"\b(?:lit(?:re|er)s?|ltr)\b", "l"),
        (r"\bdeg(?:rees?)?\.? ?(?=[fcrk]\b|fahr|cels|rank)|[°º˚] ?(?=[fcrk])", ""),
        (r"(?:gauge|gage|ga)\b|ü", "g"),
        (r"abs(?:olute?)?\b", "a"),
        (r"kgf|kp(?=/)", "kg"),
        (r"[\s.,^()\[\]-]", ""),
    )
]
_OTHER_SPELLINGS = {
    "psi": "psid,lb/in2,lbf/in2", "in": '",″,ins', "ft": "feet,foot", "in²": "sqin,insq", "mm²": "sqmm", "kg": "kgs",
    "deg": "°,º,degree,degrees", "%": "pct,percent,per cent", "lb/hr": "pph,lbh,#/h", "kg/h": "kgh,kgs/h",
    "t/h": "tonne/h,tonnes/h", "SCFM": "scf/min,sft3/min,std ft3/min", "Nm³/h": "m3n/h,m3/h (n),normal m3/h",
    "Sm³/h": "std m3/h", "gpm": "usgpm,gal/min,us gal/min,gallons/min,gpm (us)", "L/min": "lpm", "mmHg": "torr",
    "inH2O": "inwc", "mbar": "mb,millibar", "°F": "fahrenheit", "°C": "celsius", "°R": "rankine", "K": "kelvin",
    "MPa": "N/mm2",
}  # fmt: skip


def _key(spelling: str) -> str:
    key = unicodedata.normalize("NFKC", spelling.replace("º", "°").replace("˚", "°")).casefold().strip()
    for pattern, replacement in _REWRITES:
        key = pattern.sub(replacement, key)
    return key


_BY_KEY = {_key(unit.name): unit for unit in _ALL} | {
    _key(spelling): UNITS[name] for name, spellings in _OTHER_SPELLINGS.items() for spelling in spellings.split(",")
}


def find_unit(spelling: str) -> Unit | None:
    """The unit that people mean by a spelling, if it is one.

    >>> [find_unit(spelling).name for spelling in ("sq. in.", "bar(g)", "lbs per hour", "deg C")]
    ['in²', 'barg', 'lb/hr', '°C']
    """
    return UNITS.get(spelling) or (_BY_KEY.get(_key(spelling)) if len(spelling) < 40 else None)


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


def parse_quantity(text: str, us_unit: str) -> float:
    """A figure with an optional unit, in ``us_unit``.

    >>> parse_quantity("100", "psig"), parse_quantity("20 °C", "°F")
    (100.0, 68.0)
    """
    match = re.fullmatch(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*([^\d,.].*)?", text.strip().replace("−", "-"))
    if not match or not math.isfinite(float(match[1])):
        advice = " Write it with a decimal point and no thousands separator." if "," in text else ""
        raise Refusal(f"“{text}” is not a number.{advice}")
    return to_us(float(match[1]), match[2], us_unit) if match[2] else float(match[1])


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
