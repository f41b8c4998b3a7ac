"""How far a series is from having all its runs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from calculations.evaluation.edges import pressure_key
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial


def by_size(trials: Iterable[Trial]) -> dict[str, list[Trial]]:
    sizes: dict[str, list[Trial]] = defaultdict(list)
    for trial in trials:
        sizes[trial.run.size].append(trial)
    return dict(sizes)


def held(trials: Sequence[Trial], rules: Rules) -> int:
    """How many runs of one size count toward those needed: one lot, one valve, or different pressures."""
    if rules.disk:
        count = max(Counter(trial.run.lot or "" for trial in trials).values(), default=0)
    elif rules.procedure.one_valve:
        points = {(trial.run.serial, _tested_psig(trial)) for trial in trials}
        count = max(Counter(serial for serial, _ in points).values(), default=0)
    elif rules.needs_different_pressures:
        count = len({pressure_key(trial.run.set_pressure_psig) for trial in trials})
    else:
        count = len(trials)
    return min(count, rules.needs.runs)


def missing(trials: Sequence[Trial], rules: Rules) -> int:
    """The fewest runs that would complete the series."""
    counts = sorted((held(runs, rules) for runs in by_size(trials).values()), reverse=True)
    return rules.needs.runs * rules.needs.sizes - sum(counts[: rules.needs.sizes])


def _tested_psig(trial: Trial) -> float:
    """A power-actuated valve can be flowed below the setting of its controller."""
    return pressure_key(min(trial.run.set_pressure_psig, trial.flow_psig or trial.run.set_pressure_psig))
