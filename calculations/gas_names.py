"""The names by which people know gases. The first name of each is the one that is stored."""

import re
import unicodedata

from calculations.errors import Refusal

_SPELLINGS = {
    "nitrogen": "N2, GN2, GAN, R-728",
    "helium": "He, GHe, R-704",
    "argon": "Ar, GAr, R-740",
    "oxygen": "O2, GO2, GOX, R-732",
    "hydrogen": "H2, GH2, R-702",
    "carbon dioxide": "CO2, R-744",
    "methane": "CH4, R-50",
    "ammonia": "NH3, anhydrous ammonia, R-717",
    "butane": "n-butane, normal butane, n-C4H10, R-600",
    "carbon monoxide": "CO",
    "chlorine": "Cl2",
    "ethane": "C2H6, R-170",
    "ethylene": "ethene, C2H4, R-1150",
    "hydrogen sulfide": "H2S",
    "isobutane": "i-butane, i-C4H10, 2-methylpropane, R-600a",
    "krypton": "Kr",
    "methyl chloride": "chloromethane, CH3Cl, R-40",
    "neon": "Ne",
    "nitrous oxide": "N2O",
    "propane": "C3H8, R-290",
    "propylene": "propene, R-1270",
    "sulfur dioxide": "SO2, R-764",
    "sulfur hexafluoride": "SF6",
    "xenon": "Xe",
    "R-11": "trichlorofluoromethane, CCl3F",
    "R-12": "dichlorodifluoromethane, CCl2F2",
    "R-22": "chlorodifluoromethane, CHClF2",
    "R-23": "trifluoromethane, CHF3",
    "R-32": "difluoromethane, CH2F2",
    "R-114": "dichlorotetrafluoroethane",
    "R-123": "",
    "R-125": "pentafluoroethane",
    "R-134a": "1112-tetrafluoroethane, CH2FCF3",
    "R-152a": "",
    "R-245fa": "",
    "R-404A": "",
    "R-407C": "",
    "R-410A": "",
    "R-507A": "R-507",
    "R-1233zd(E)": "R-1233zd",
    "R-1234yf": "",
    "R-1234ze(E)": "R-1234ze",
    # The library has none of these.
    "acetylene": "ethyne, C2H2",
    "natural gas": "NG, CNG, pipeline natural gas",
    "LPG": "LP gas, liquefied petroleum gas",
}
GAS_NAMES = tuple(_SPELLINGS)

_AMBIGUOUS = {
    "C4H10": "butane or isobutane",
    "C3H6": "propylene or cyclopropane",
    "C2H2F4": "R-134a or R-134",
    "tetrafluoroethane": "R-134a or R-134",
    "Freon": "any of several refrigerants, such as R-12 or R-22",
    "R-134": "R-134a or its isomer R-134",
    "R-404": "R-404A or another blend",
    "R-407": "R-407C or another of the R-407 blends",
    "R-410": "R-410A or R-410B",
    "R-1234": "R-1234yf or R-1234ze(E)",
}

_FILLERS = re.compile(r"^(?:(?:dry|pure|gaseous|compressed)\s+)+|[\s,_-]+(?:gas|vapou?r)$")
_REFRIGERANT = re.compile(r"^(?:freon|refrigerant|h?cfc|hfc|hfo)r?(?=\d|$)")
_TWO_NAMES = re.compile(r"([^()]+)\(([^()]+)\)")
_LONGEST = 80


def _key(spelling: str) -> str:
    """Signs such as / + and % stay, so that a mixture is never read as one of its parts."""
    key = unicodedata.normalize("NFKC", spelling).casefold().strip()
    key = re.sub(r"[\s_.,()®\-‐–−]", "", _FILLERS.sub("", key))
    return _REFRIGERANT.sub("r", key).replace("sulph", "sulf")


_BY_KEY = {_key(each): name for name, others in _SPELLINGS.items() for each in (name, *others.split(", ")) if each}
_AMBIGUOUS_BY_KEY = {_key(spelling): choices for spelling, choices in _AMBIGUOUS.items()}


def gas_name(spelling: str) -> str | None:
    """The stored name of the gas that people mean; None if it is not known. A name for several gases is refused.

    >>> [gas_name(each) for each in ("N₂", "Nitrogen (GN2)", "Freon 22", "r134A", "N2/O2")]
    ['nitrogen', 'nitrogen', 'R-22', 'R-134a', None]
    """
    if len(spelling) > _LONGEST:
        return None
    if name := _known(spelling):
        return name
    if choices := _AMBIGUOUS_BY_KEY.get(_key(spelling)):
        raise Refusal(f"“{spelling}” could be {choices}. Name the one that is meant.")
    both = _TWO_NAMES.fullmatch(spelling.strip())
    if both is None:
        return None
    # As in “Nitrogen (N2)” or “Butane (C4H10)”: what stands in brackets must not name something else.
    name = _known(both[1])
    choices = _AMBIGUOUS_BY_KEY.get(_key(both[2]), "")
    return name if name == _known(both[2]) or name in choices.split(" or ") or _key(both[2]) == "gas" else None


def gas_label(name: str) -> str:
    """A stored name with a capital, for a list of choices."""
    return name[0].upper() + name[1:]


def _known(spelling: str) -> str | None:
    return _BY_KEY.get(_key(spelling))
