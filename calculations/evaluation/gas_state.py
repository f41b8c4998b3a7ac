"""Flows of gas are compared at one state, or a poor valve that is flowed cold would pass for a good one."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from statistics import fmean

from calculations import flow
from calculations.evaluation.capacity import gas_temperature_f
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.vocabulary import Fluid
from calculations.wording import Amount


@dataclass(frozen=True)
class GasState:
    """None is a figure that was not recorded."""

    molecular_weight: float | None = None
    specific_heat_ratio: float | None = None
    compressibility: float | None = None
    temperature_f: float | None = None

    def flow_constant(self, otherwise: "GasState") -> float:
        """``C·√(M/(Z·T))``. What this state lacks is taken from the other, and cancels if that lacks it too."""
        weight, k, z, temperature_f = (
            fallback if own is None else own for own, fallback in zip(astuple(self), astuple(otherwise), strict=True)
        )
        return float(flow.gas_flow_lb_hr(1.0, 1.0, flow.gas_constant(k), weight or 1.0, temperature_f or 0.0, z or 1.0))


def state_of(trials: Sequence[Trial]) -> GasState:
    """The mean of each figure."""
    return GasState(
        _mean([trial.run.molecular_weight for trial in trials]),
        _mean([trial.run.specific_heat_ratio for trial in trials]),
        _mean([trial.run.compressibility for trial in trials]),
        _mean([gas_temperature_f(trial) for trial in trials]),
    )


def scale_to(state: GasState, trials: Sequence[Trial], rules: Rules) -> None:
    wanted = state.flow_constant(state)
    for trial in trials:
        if trial.fluid != Fluid.GAS or trial.value is None:
            continue
        own = state_of([trial]).flow_constant(state)
        if not math.isclose(own, wanted, rel_tol=1e-9):
            given = {"value": Amount(trial.value, trial.unit), "listed": wanted, "own": own}
            trial.value = trial.show(
                "at-listed-gas", trial.value * wanted / own, rules.clause, unit=trial.unit, **given
            )


def _mean(figures: list[float | None]) -> float | None:
    known = [figure for figure in figures if figure is not None]
    return round(fmean(known), 9) if known else None
