from calculations.rounding import range_inward, readable
from calculations.units import for_display


def pressures_between(low_psig: float, high_psig: float, *, metric: bool) -> str:
    """A range of set pressures, such that either end as shown can be typed in and is accepted."""
    (low, unit), (high, _) = (for_display(end, "psig", metric) for end in (low_psig, high_psig))
    low, high = (float(f"{end:.7g}") for end in (low, high))  # 1 barg, stored in psig, is still 1 barg
    ends = dict.fromkeys(readable(end, 5) for end in range_inward(low, high))
    return f"{' to '.join(ends)}\N{NO-BREAK SPACE}{unit}"
