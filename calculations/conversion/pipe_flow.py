"""Adiabatic flow of an ideal gas from a vessel through a pipe with friction (Fanno flow)."""

import math
from collections.abc import Callable


def _resistance_to_sonic(mach: float, k: float) -> float:
    """The f·L/D that would bring this flow to the speed of sound."""
    square = mach * mach
    return (1 - square) / (k * square) + (k + 1) / (2 * k) * math.log((k + 1) * square / (2 + (k - 1) * square))


def _share_of_nozzle(mach: float, k: float) -> float:
    return mach * ((k + 1) / (2 + (k - 1) * mach * mach)) ** ((k + 1) / (2 * (k - 1)))


def _mach_where(is_too_slow: Callable[[float], bool]) -> float:
    slow, fast = 0.0, 1.0
    for _ in range(50):
        middle = (slow + fast) / 2
        slow, fast = (middle, fast) if is_too_slow(middle) else (slow, middle)
    return (slow + fast) / 2


def _inlet_mach(exit_mach: float, resistance: float, k: float) -> float:
    total = resistance + _resistance_to_sonic(exit_mach, k)
    return _mach_where(lambda mach: _resistance_to_sonic(mach, k) > total)


def _exit_pressure_ratio(exit_mach: float, resistance: float, k: float) -> float:
    """Static pressure at the exit over that in the vessel."""
    stagnation = _share_of_nozzle(_inlet_mach(exit_mach, resistance, k), k) / _share_of_nozzle(exit_mach, k)
    return stagnation * (1 + (k - 1) / 2 * exit_mach**2) ** (-k / (k - 1))


def share_of_ideal_flow(resistance: float, pressure_ratio: float, k: float) -> float:
    """What a pipe passes, over a choked ideal nozzle of its bore. It need not be choked itself.

    ``resistance`` is in velocity heads, without the exit's; ``pressure_ratio`` is outlet over vessel.

    >>> round(share_of_ideal_flow(1.0691, 0.1, 1.4), 3)
    0.746
    """
    exit_mach = _mach_where(lambda mach: _exit_pressure_ratio(mach, resistance, k) > pressure_ratio)
    return _share_of_nozzle(_inlet_mach(exit_mach, resistance, k), k)
