"""How far a series is from having all its runs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from calculations.evaluation.areas import listed_area_in2
from calculations.evaluation.edges import at_most
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.geometry import dimensioned_area_in2


def by_size(trials: Iterable[Trial]) -> dict[str, list[Trial]]:
    sizes: dict[str, list[Trial]] = defaultdict(list)
    for trial in trials:
        sizes[trial.run.size].append(trial)
    return dict(sizes)


def different_pressures(pressures_psig: Iterable[float], rules: Rules) -> list[float]:
    """As many of them as lie far enough apart to be different, from the lowest."""
    kept: list[float] = []
    for pressure in sorted(pressures_psig):
        if not kept or at_most(rules.edition.different_pressures_psi, round(pressure - kept[-1], 6)):
            kept.append(pressure)
    return kept


def held(trials: Sequence[Trial], rules: Rules) -> int:
    """How many runs of one size count toward those needed: one lot, one valve, or different pressures."""
    if rules.disk:
        count = max(Counter(trial.lot for trial in trials).values(), default=0)
    elif rules.procedure.one_valve:
        by_valve = defaultdict(list)
        for trial in trials:
            by_valve[trial.run.serial].append(tested_psig(trial, rules))
        count = max((len(different_pressures(each, rules)) for each in by_valve.values()), default=0)
    elif rules.needs_different_pressures:
        count = len(different_pressures((trial.run.set_pressure_psig for trial in trials), rules))
    else:
        count = len(trials)
    return min(count, rules.needs.runs)


def missing(trials: Sequence[Trial], rules: Rules) -> int:
    """The fewest runs that would complete the series."""
    sizes = by_size(trials)
    counted = leading_sizes(sizes, sizes, rules)
    return rules.needs.runs * rules.needs.sizes - sum(held(sizes[name], rules) for name in counted)


def leading_sizes(
    tested: Mapping[str, Sequence[Trial]], counting: Mapping[str, Sequence[Trial]], rules: Rules
) -> list[str]:
    """The sizes that are nearest to complete, as many as the method needs. One area under two names is one size."""
    areas = {name: area_of(name, trials, rules) for name, trials in tested.items()}
    progress = {name: held(counting.get(name, ()), rules) for name in tested}
    chosen: list[str] = []
    for name in sorted(tested, key=lambda name: (-progress[name], areas[name] or 0, name)):
        if not any(same_area(areas[name], areas[other], rules) for other in chosen):
            chosen.append(name)
    return sorted(chosen[: rules.needs.sizes], key=lambda name: (-progress[name], name))


def area_of(name: str, trials: Sequence[Trial], rules: Rules) -> float | None:
    """What the size's dimensions give goes first, since a stated area has room to be typed apart."""
    size = rules.sizes.get(name)
    if size and rules.basis.design:
        return dimensioned_area_in2(size, rules.basis.design.area_basis) or listed_area_in2(size, rules)
    return next((area for trial in trials if (area := trial.area_in2 or trial.run.area_in2)), None)


def same_area(one: float | None, other: float | None, rules: Rules) -> bool:
    if one is None or other is None:
        return False
    return at_most(max(one, other), min(one, other) * (1 + rules.edition.different_areas_pct / 100))


def tested_psig(trial: Trial, rules: Rules) -> float:
    """A power-actuated valve can be flowed below the setting of its controller."""
    marked = trial.run.set_pressure_psig
    return min(marked, trial.flow_psig or marked) if rules.procedure.by_controller else marked
