"""Whether two stored runs have one serial, or one set of readings. A run's keys let the database find candidates."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypedDict

KEY_LENGTH = 100
COARSEST = 0.005
"""The share by which two main readings or set pressures may differ at most, however few digits were typed."""
_FINEST = 2e-5
"""Conversion factors differ a little between tables."""
_BY_DENSITY = 1e-3
"""Between a volume flow and a mass flow, since densities are quoted to three or four digits."""

_LB_HR = {"lb/hr": 1.0, "SCFM": 60 * 0.0764, "gpm": 62.3058 / 0.1247}
_MAIN = ("capacity", "collected_mass_lb", "flow_resistance")
"""The first of these that a run has is its main reading."""
_OTHERS = (
    *("opening_pressure_psig", "reseat_pressure_psig", "flow_pressure_psig", "flow_pressure_psia"),
    *("test_length_min", "tap_b_pressure_psia", "drop_ab_psi", "drop_bc_psi", "drop_cd_psi"),
)
"""What was measured of the device. Areas come from the design, and barometer and fluid from the day."""


class Keys(TypedDict):
    serial_key: str
    set_pressure_psig: float
    main_reading: float | None


def keys_of(data: Mapping[str, Any]) -> Keys:
    return Keys(
        serial_key=serial_key(data["serial"]),
        set_pressure_psig=data["set_pressure_psig"],
        main_reading=Readings(data, {}).main,
    )


def serial_key(serial: str) -> str:
    """
    >>> {serial_key(serial) for serial in ("V-101", "v 101", "V–101", "V101.")}
    {'v101'}
    """
    folded = unicodedata.normalize("NFKC", serial).casefold()
    return ("".join(filter(str.isalnum, folded)) or folded)[:KEY_LENGTH]


@dataclass(frozen=True)
class Readings:
    data: Mapping[str, Any]
    entered: Mapping[str, str]

    @property
    def main_name(self) -> str:
        return next((name for name in _MAIN if self.data.get(name) is not None), "")

    @property
    def main(self) -> float | None:
        """A capacity is in lb/hr here, whatever its unit."""
        if self.main_name == "capacity":
            return self.data["capacity"] * _LB_HR.get(self.data.get("capacity_unit", ""), 1.0)
        return self.data.get(self.main_name)

    @property
    def is_distinctive(self) -> bool:
        """With four digits or more, two tests seldom agree by chance."""
        typed = self.entered.get(self.main_name) or f"{self.data.get(self.main_name, 0):.9g}"
        return _digits(typed) >= 1000

    def rounding(self, name: str) -> float:
        """Half of the last digit that was typed, as a share of the figure."""
        digits = _digits(self.entered.get(name, ""))
        return max(0.5 / digits, _FINEST) if digits else _FINEST


def same_readings(one: Readings, other: Readings) -> bool:
    """Each figure that both have is the same, or the one is a rounding of the other in another unit."""
    if one.main is None or other.main is None or one.main_name != other.main_name:
        return False

    def rounding(name: str) -> float:
        return max(one.rounding(name), other.rounding(name))

    def agree(name: str, share: float) -> bool:
        if one.data.get(name) is None or other.data.get(name) is None:
            return True
        return _near(one.data[name], other.data[name], share)

    by_density = one.data.get("capacity_unit") != other.data.get("capacity_unit")
    main_share = rounding(one.main_name) + (_BY_DENSITY if by_density else 0)
    return (
        _near(one.main, other.main, min(main_share, COARSEST))
        and agree("set_pressure_psig", min(rounding("set_pressure_psig"), COARSEST))
        and all(agree(name, rounding(name)) for name in _OTHERS)
    )


def _near(one: float, other: float, share: float) -> bool:
    return abs(one - other) <= share * max(abs(one), abs(other))


def _digits(typed: str) -> int:
    """The digits of a typed figure as one whole number, whichever sign marks its decimals.

    >>> _digits("1.234,50 kg/h"), _digits("0.82"), _digits("2.5e3 m3/h"), _digits("")
    (123450, 82, 25, 0)
    """
    figure = re.search(r"\d[\d.,'’\s]*", typed)
    return int(re.sub(r"\D", "", figure.group())[:30]) if figure else 0
