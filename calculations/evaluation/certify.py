"""The figure that the register lists."""

from collections.abc import Sequence
from datetime import date
from statistics import fmean

from calculations.devices import CertifiedFigure
from calculations.evaluation.capacity import gas_temperature_f
from calculations.evaluation.replay import Outcome
from calculations.evaluation.rules import Rules
from calculations.evaluation.trial import Trial
from calculations.methods import Band
from calculations.vocabulary import Fluid


def figure_earned(outcome: Outcome, rules: Rules, by_day: date = date.max) -> CertifiedFigure:
    """The safest that an acceptable series has earned on any day up to that one, or on its first acceptable day."""
    first, *later = outcome.milestones
    reached = [first, *(each for each in later if each.day <= by_day.toordinal())]
    claimed = _claimed_pressures_psi(outcome.first_pool[0], rules)
    band = rules.procedure.safest([(each.band, (*each.pressures_psi, *claimed)) for each in reached])
    return _listed_figure(rules.procedure.certified_step(band, rules).value, band, outcome.first_pool, rules)


def _claimed_pressures_psi(trial: Trial, rules: Rules) -> list[float]:
    """The ends of the size's range, as pressures across the valve."""
    size = rules.sizes.get(trial.run.size)
    ends = (size.min_pressure_psig, size.max_pressure_psig) if size else ()
    return [end + max(end * rules.overpressure.percent / 100, rules.overpressure.floor_psi) for end in ends]


def _listed_figure(value: float, band: Band, pool: Sequence[Trial], rules: Rules) -> CertifiedFigure:
    """A flow of gas is listed with the gas that it refers to."""
    run = pool[0].run
    of_gas = rules.basis.fluid == Fluid.GAS and not rules.procedure.compares_gases
    gas = pool if of_gas else ()
    return CertifiedFigure(
        method=rules.method,
        value=value,
        fluid=rules.basis.fluid,
        exponent=band.exponent if rules.procedure.has_exponent else None,
        molecular_weight=_mean([trial.run.molecular_weight for trial in gas]),
        specific_heat_ratio=_mean([trial.run.specific_heat_ratio for trial in gas]),
        compressibility=_mean([trial.run.compressibility for trial in gas]),
        temperature_f=_mean([gas_temperature_f(trial) for trial in gas]),
        size=None if rules.whole_design else run.size,
        set_pressure_psig=run.set_pressure_psig if rules.at_one_setting else None,
    )


def _mean(figures: list[float | None]) -> float | None:
    known = [figure for figure in figures if figure is not None]
    return round(fmean(known), 9) if known else None
