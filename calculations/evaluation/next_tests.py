"""Exactly which devices to test next, and where their values must fall."""

from collections import Counter
from collections.abc import Iterator, Sequence

from calculations.devices import Size
from calculations.evaluation.completeness import area_of, by_size, different_pressures, held, leading_sizes
from calculations.evaluation.edges import pressure_key
from calculations.evaluation.replay import Outcome
from calculations.evaluation.results import NextTest
from calculations.evaluation.rules import Rules, arrays
from calculations.evaluation.selection import representative_sizes, spread_pressures
from calculations.evaluation.trial import Trial
from calculations.rounding import down_to_significant, readable

Range = tuple[float | None, float | None]


def safe_range(kept: Sequence[float], count: int, share: float) -> Range:
    """The widest range within which any ``count`` new values leave every run within ``share`` of the new mean.

    >>> [round(limit, 6) for limit in safe_range([100, 100], 2, 0.05)]
    [95.0, 105.0]
    """
    total, runs = sum(kept), len(kept) + count
    up, down, others = (1 + share) / (runs - 1 - share), (1 - share) / (runs - 1 + share), count - 1
    # One new value at either limit, and all the others at the opposite one.
    high = up * total * (1 + others * down) / (1 - up * down * others**2)
    low = down * (total + others * high)
    low = max(low, (max(kept) * runs / (1 + share) - total) / count)
    high = min(high, (min(kept) * runs / (1 - share) - total) / count)
    return (low, high) if low <= high else (None, None)


def replacements_due(outcome: Outcome, rules: Rules) -> Iterator[NextTest]:
    kept = [trial for trial in outcome.pool if trial not in outcome.due]
    kept += [new for offered in outcome.due.values() for new in offered]
    lacking = {old: max(outcome.each - len(new), int(old in outcome.ends)) for old, new in outcome.due.items()}
    owed = {old: count for old, count in lacking.items() if count}
    values, pressures = arrays(kept)
    exact = rules.band_is_share_of_mean
    shared = safe_range(values.tolist(), sum(owed.values()), rules.edition.band_pct / 100) if exact else None
    band = rules.fit(values, pressures)
    for old, count in owed.items():
        run = old.run
        low, high = shared or band.limits(old.pressure_psi or 1.0)
        lot = f" from lot {run.lot}" if rules.disk and run.lot else ""
        message = f"Test {rules.devices(count)} of size {run.size}{lot} at {readable(run.set_pressure_psig)} psig"
        message += f", naming {run.serial} under Replaces."
        if rules.needs.replacement.makers_choice and not outcome.due[old]:
            message += " The maker may pick any other valve that counts instead, at its own size and set pressure."
        message += _range_sentence(low, high, old, rules, exact)
        yield NextTest(
            count=count,
            message=message,
            size=run.size,
            set_pressure_psig=run.set_pressure_psig,
            replaces=run.serial,
            low=low,
            high=high,
        )


def near_span(old: Trial, rules: Rules) -> tuple[float, float]:
    """The set pressures at which a replacement keeps an end of the range."""
    share = rules.edition.near_pressure_pct / 100
    return old.run.set_pressure_psig * (1 - share), old.run.set_pressure_psig * (1 + share)


def _range_sentence(low: float | None, high: float | None, old: Trial, rules: Rules, exact: bool) -> str:
    if low is None or high is None:
        return " The other runs are so far apart that no range of results would be sure to bring them inside the band."
    name = "the capacity" if rules.procedure.run_symbol == "W" else rules.symbol
    inward = (-down_to_significant(-low, 4), down_to_significant(high, 4))
    span = f"{readable(inward[0])} to {readable(inward[1])} {old.unit}".strip()
    return f" With {name} from {span}, every run is inside the band." if exact else f" Aim for {name} from {span}."


def runs_missing(pool: Sequence[Trial], group: Sequence[Trial], rules: Rules) -> Iterator[NextTest]:
    """What completes a series. ``group`` is every run of it, so that one that did not count can be repeated."""
    tested, counting = by_size(group), by_size(pool)
    nearest = leading_sizes(tested, counting, rules)
    for name in nearest:
        yield from _of_size(name, counting.get(name, []), tested[name], rules)
    lacking = rules.needs.sizes - len(nearest)
    taken = [area_of(name, tested[name], rules) for name in nearest]
    untested = [size.name for size in representative_sizes(rules, beside=taken) if size.name not in tested][:lacking]
    for name in untested:
        yield from _of_size(name, [], [], rules)
    for _ in range(lacking - len(untested)):
        size = "a further size" if nearest or untested or lacking > 1 else "one size"
        count = rules.needs.runs
        yield NextTest(count=count, message=f"Test {rules.devices(count)} of {size}{_manner([], rules)}.")


def _of_size(name: str, counting: Sequence[Trial], tested: Sequence[Trial], rules: Rules) -> Iterator[NextTest]:
    count = rules.needs.runs - held(counting, rules)
    pressures = _pressures(count, counting, tested, rules.sizes.get(name), rules) if count else []
    for pressure, number in Counter(pressures).items():
        manner = "" if rules.needs_different_pressures else _manner(counting, rules)
        valve = " on the same valve" if rules.procedure.one_valve else ""
        message = f"Test {rules.devices(number)} of size {name} at {readable(pressure)} psig{valve}{manner}."
        yield NextTest(count=number, message=message, size=name, set_pressure_psig=pressure)
    if rest := count - len(pressures):
        message = f"Test {rules.devices(rest)} of size {name}{_manner(counting, rules)}."
        yield NextTest(count=rest, message=message, size=name)


def _pressures(
    count: int, counting: Sequence[Trial], tested: Sequence[Trial], size: Size | None, rules: Rules
) -> list[float]:
    """Set pressures for as many of the missing runs as the rules, a failed attempt or the design suggest."""
    attempted = sorted({pressure_key(trial.run.set_pressure_psig) for trial in tested})
    if rules.all_at_one_pressure:
        return [rules.edition.steam_boiler_set_psig.value] * count
    if rules.disk and size:
        return [size.min_pressure_psig] * count
    if not rules.needs_different_pressures:
        return attempted[:1] * count
    used = {pressure_key(trial.run.set_pressure_psig) for trial in counting}
    repeats: list[float] = []
    for pressure in attempted:
        taken = [*used, *repeats]
        adds_one = len(different_pressures([*taken, pressure], rules)) > len(different_pressures(taken, rules))
        if adds_one and len(repeats) < count:
            repeats.append(pressure)
    if size is None:
        return repeats
    span = size.min_pressure_psig, size.max_pressure_psig
    return sorted(
        repeats
        + spread_pressures(
            *span, count - len(repeats), taken=[*used, *repeats], apart=rules.edition.different_pressures_psi
        )
    )


def _manner(counting: Sequence[Trial], rules: Rules) -> str:
    if rules.disk:
        lots = Counter(sorted(trial.run.lot or "" for trial in counting)).most_common(1)
        return f", from lot {lots[0][0]}" if lots and lots[0][0] else ", all from one lot"
    if not rules.needs_different_pressures:
        return "" if counting else ", all at one set pressure"
    valve = ", on the same valve" if rules.procedure.one_valve else ""
    used = sorted({pressure_key(trial.run.set_pressure_psig) for trial in counting})[:10]
    other = f" (taken: {', '.join(map(readable, used))} psig)" if used else ""
    return f"{valve}, with no set pressure used twice{other}"
