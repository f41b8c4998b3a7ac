"""Figures that are each possible, but together point at a slip of units or a mixed-up series."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from calculations.evaluation.columns import problem
from calculations.evaluation.edges import agree, at_most
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.rounding import readable
from calculations.vocabulary import Fluid

IMPOSSIBLE_COEFFICIENT = 1.1
LEAST_COEFFICIENT = 0.002
"""Far below any valve, and above what mm² taken for in², or a flow a second taken for one an hour, would give."""
SAME_GAS_PCT = 5
"""Of molecular weight: the room that natural gas needs from day to day."""


def unit_slips(trials: Sequence[Trial]) -> Iterator[str]:
    """If the mean K_D is impossible, the runs that make it so."""
    known = [(trial, trial.discharge_coefficient) for trial in trials if trial.discharge_coefficient is not None]
    if known and max(value for _, value in known) < LEAST_COEFFICIENT:
        cause = f"it gives a K_D of only {readable(known[0][1], 2)}, and no run gives over {LEAST_COEFFICIENT}."
        yield problem(known[0][0].run, "capacity", f"{cause} Check the units of capacity, area and pressure.")
    if not known or at_most(mean := fmean(value for _, value in known), IMPOSSIBLE_COEFFICIENT):
        return
    for trial, value in known:
        if value > IMPOSSIBLE_COEFFICIENT:
            gives = f"it gives a K_D of {readable(value, 4)} (mean {readable(mean, 4)})"
            cause = f"{gives}, and no valve reaches {IMPOSSIBLE_COEFFICIENT}."
            yield problem(trial.run, "capacity", f"{cause} Check the units of capacity, area and pressure.")


def mixed_gases(trials: Sequence[Trial], rules: Rules) -> Iterator[str]:
    """Mass flows of different gases cannot be averaged; coefficients and resistances can."""
    if rules.basis.fluid != Fluid.GAS or rules.procedure.compares_gases:
        return
    trials = [trial for trial in trials if trial.fluid == Fluid.GAS]
    weights = sorted(weight for trial in trials if (weight := trial.run.molecular_weight))
    for trial in trials:
        if (weight := trial.run.molecular_weight) and not agree(
            weight, usual := weights[len(weights) // 2], SAME_GAS_PCT
        ):
            cause = f"{readable(weight)} is another gas than the {readable(usual)} of the other runs."
            yield problem(trial.run, "molecular_weight", cause)
