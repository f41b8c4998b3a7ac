"""The figure that the register lists."""

from dataclasses import asdict
from datetime import date

from calculations.devices import CertifiedFigure
from calculations.evaluation.gas_state import GasState
from calculations.evaluation.inputs import Run
from calculations.evaluation.replay import Outcome
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.methods import Band


def figure_earned(outcome: Outcome, gas: GasState, rules: Rules, by_day: date = date.max) -> CertifiedFigure:
    """The safest that an acceptable series has earned on any day up to that one, or on its first acceptable day."""
    first, *later = outcome.milestones
    reached = [first, *(each for each in later if each.day <= by_day.toordinal())]
    claimed = _claimed_pressures_psi(outcome.pool[0], rules)
    band = rules.procedure.safest([(each.band, (*each.pressures_psi, *claimed)) for each in reached])
    return _listed_figure(rules.procedure.certified_step(band, rules).value, band, outcome.pool[0].run, gas, rules)


def _claimed_pressures_psi(trial: Trial, rules: Rules) -> list[float]:
    """The ends of the size's range, as pressures across the valve."""
    size = rules.sizes.get(trial.run.size)
    ends = (size.min_pressure_psig, size.max_pressure_psig) if size else ()
    return [end + max(end * rules.overpressure.percent / 100, rules.overpressure.floor_psi) for end in ends]


def _listed_figure(value: float, band: Band, run: Run, gas: GasState, rules: Rules) -> CertifiedFigure:
    return CertifiedFigure(
        method=rules.method,
        value=value,
        fluid=rules.basis.fluid,
        exponent=band.exponent if rules.procedure.has_exponent else None,
        size=None if rules.whole_design else run.size,
        set_pressure_psig=run.set_pressure_psig if rules.at_one_setting else None,
        **asdict(gas),
    )
