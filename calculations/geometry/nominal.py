"""Nominal sizes as people write them. What could mean two things is not read."""

import re
import unicodedata
from functools import lru_cache

from calculations.devices import Size
from calculations.geometry.standards import API_526_AREAS_IN2, NPS_BY_DN, STANDARD_BORES_IN

_LONGEST_TEXT = 100
_TEXTS_KEPT = 512
"""Each evaluation reads the same few names many times."""
_NUMBER = r"(?:\d+[ -]+\d+/\d+|\d+/\d+|\d*\.\d+|\d+)"
_INCHES = r'"|in(?:ch(?:es)?)?\b\.?'
_SIZE = re.compile(
    rf"(?<![a-z\d./])(?:(?P<prefix>nps|dn|g|r[cp]?|npt)[ -]?)?(?P<number>{_NUMBER})(?![\d/]|\.\d)"
    rf"[ -]?(?P<unit>{_INCHES}|mm\b)?"
)
_PRESSURE_CLASS = re.compile(
    r"\b(?:class|cl|pn|sch(?:edule)?)\.? ?\d+s?|\b(?:ansi|asme) ?\d{3,4}\b|\d{3,4} ?(?:#|lbs?\b)|\bb ?16\.\d+"
)
_CONNECTION = re.compile(
    r"\b(?:[mf]?npt[mf]?|bsp[pt]?|rf|rtj|ff|sw|bw|nb|nps|ips|m|f|(?:fe)?male|flanged?|thread(?:ed)?|screwed|socket"
    r"|butt|weld(?:ed)?|ansi|asme|nominal|pipe|inlet|size|dis[kc])\b"
)
_THREAD_OR_FACING = re.compile(r"\b(?:[mf]?npt|bsp[pt]?|rf|rtj)\b")
_BY_OUTLET = re.compile(r"(?<![a-z])x(?= ?(?:\d|dn|nps))")
_DESIGNATION = re.compile(
    rf'(?P<inlet>{_NUMBER})"?[ -]?(?P<letter>[{"".join(API_526_AREAS_IN2).lower()}])[ -]?(?P<outlet>{_NUMBER})'
    r"(?![\da-z/]|\.\d)"
)
"""Inlet, orifice letter and outlet, as in 4M6."""
_LARGEST_DESIGNATED_NPS = 12


def nominal_size_in(text: str) -> float | None:
    """The NPS that the description of an inlet gives; None if it gives none, or could mean two.

    >>> [nominal_size_in(text) for text in ('3/4"', "1 1/2", "1½", "NPS 2", "DN 50", '2" 300# RF', "4M6")]
    [0.75, 1.5, 1.5, 2.0, 2.0, 2.0, 4.0]
    >>> [nominal_size_in(text) for text in ("20", '1/2" or 3/4"', "2.2 in", "flanged")]
    [None, None, None, None]
    """
    plain = _plain(text)
    if designation := _designation(plain):
        return designation[0]
    return _one_size(plain, is_name=False)


def inlet_nps(size: Size) -> float | None:
    """The nominal inlet that a size states, or else the one that its name plainly says.

    A name may also be a serial number of the size, or its throat. So "2 in", "DN 50" and "2J3" count, and "2" does not.
    """
    if stated := nominal_size_in(size.inlet):
        return stated
    name = _plain(size.name)
    if designation := _designation(name):
        return designation[0]
    return _one_size(name, is_name=True)


def orifice_letter_of(size: Size) -> str:
    """The letter that a size states, or else the one in a name such as 4M6; empty if it is none of API 526."""
    if stated := size.orifice_letter.strip().upper():
        return stated if stated in API_526_AREAS_IN2 else ""
    designation = _designation(_plain(size.name))
    return designation[1] if designation else ""


def _plain(text: str) -> str:
    return _normalized(text) if len(text) <= _LONGEST_TEXT else ""


@lru_cache(_TEXTS_KEPT)
def _normalized(text: str) -> str:
    """In lower case, with 1½ as 1 1/2, one kind of inch mark and dash, and a decimal point."""
    text = re.sub("[″”“]|''|’’", '"', text)
    text = unicodedata.normalize("NFKC", re.sub("([¼½¾⅛⅜])", r" \1", text)).casefold()
    text = text.translate(str.maketrans("⁄×–—‐", "/x---"))
    text = re.sub(r"(?<![\d/.])(\d),(\d{1,2})(?![\d/.,])", r"\1.\2", text)
    return " ".join(text.split())


def _value(number: str) -> float | None:
    whole, _, fraction = number.replace("-", " ").rpartition(" ")
    if "/" not in fraction:
        return float(fraction)
    above, below = map(int, fraction.split("/"))
    return int(whole.strip() or 0) + above / below if above < below else None


@lru_cache(_TEXTS_KEPT)
def _designation(plain: str) -> tuple[float, str] | None:
    found = _DESIGNATION.match(plain)
    if not found:
        return None
    inlet = _value(found["inlet"])
    outlet = _value(found["outlet"])
    if inlet is None or outlet is None or not {inlet, outlet} <= STANDARD_BORES_IN.keys():
        return None
    return (inlet, found["letter"].upper()) if inlet <= min(outlet, _LARGEST_DESIGNATED_NPS) else None


@lru_cache(_TEXTS_KEPT)
def _one_size(plain: str, *, is_name: bool) -> float | None:
    """The size before any "x outlet". Where there are several, as in 2" (DN 50), they must be the same."""
    inlet, *outlet = _BY_OUTLET.split(_PRESSURE_CLASS.sub(" ", plain), maxsplit=1)
    found = list(_SIZE.finditer(inlet))
    rest = _CONNECTION.sub("", _SIZE.sub(" ", inlet))
    if re.search(r"\d", rest):
        return None
    has_other_words = bool(re.search(r"[^\W\d]", rest))
    if is_name:
        in_inches = bool(outlet and re.search(rf"\d ?(?:{_INCHES})", outlet[0]))
        marked = all(one["prefix"] in ("nps", "dn") or one["unit"] not in (None, "mm") for one in found)
        if has_other_words or not (marked or in_inches or _THREAD_OR_FACING.search(inlet)):
            return None
    elif has_other_words and not all(one["prefix"] or one["unit"] or "/" in one["number"] for one in found):
        return None
    sizes = {_nps(one) for one in found}
    return sizes.pop() if len(sizes) == 1 else None


def _nps(found: re.Match[str]) -> float | None:
    value = _value(found["number"])
    if value is None:
        return None
    if found["prefix"] == "dn" or found["unit"] == "mm":
        return NPS_BY_DN.get(value)
    # A bare 20, 32 or 40 is a common DN, and also an NPS. A bare 6, 8 or 10 is an NPS wherever it is used.
    if not (found["prefix"] or found["unit"]) and value > _LARGEST_DESIGNATED_NPS and value in NPS_BY_DN:
        return None
    return value if value in STANDARD_BORES_IN else None
