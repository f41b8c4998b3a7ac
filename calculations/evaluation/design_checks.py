"""What the tests must show about the design as a whole."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean

from calculations.evaluation.areas import AREA_AGREEMENT_PCT, seat_sets_area
from calculations.evaluation.completeness import area_of, by_size, held, missing, same_area, tested_psig
from calculations.evaluation.edges import agree, at_most, within
from calculations.evaluation.groups import Group
from calculations.evaluation.results import NextTest, Standing
from calculations.evaluation.rules import Rules
from calculations.evaluation.selection import beta_extremes, beta_ratio
from calculations.evaluation.trial import Trial
from calculations.vocabulary import AreaBasis, Severity, Verdict
from calculations.wording import Phrase, finding, say
from calculations.working import Finding

SAME_LIFT_RATIO_PCT = 5
"""How far the largest L/D may be over the smallest, and still be the same nominal ratio."""
LEAST_COVERAGE = 0.5
"""Of the claimed range of set pressures."""
USUAL_EXPONENTS = (0.4, 0.6)


def check_design(group: Group, rules: Rules) -> None:
    if rules.procedure.uses_area:
        _lift_ratio(group, rules)
        _beta_ratio(group, rules)
    for trial in group.trials:
        check_against_size(trial, rules)
    for warning in (
        *_claimed_range(group, rules),
        *_repetitions(group, rules),
        *_mixtures(group, rules),
        *_surprises(group, rules),
    ):
        group.report(Severity.WARNING, rules.clause, warning)


def check_against_size(trial: Trial, rules: Rules) -> None:
    """Where one run and the design's row for its size disagree, though the run can be computed."""
    run = trial.run
    size = rules.sizes.get(run.size)
    if size is None or trial.broke_condition:
        return
    causes = []
    if not within(run.set_pressure_psig, size.min_pressure_psig, size.max_pressure_psig):
        causes.append(say("outside-claimed-range", low=size.min_pressure_psig, high=size.max_pressure_psig))
    if run.lift_in and size.lift_in and not at_most(size.lift_in * (1 - AREA_AGREEMENT_PCT / 100), run.lift_in):
        causes.append(say("lift-under-the-designs", lift=run.lift_in, listed=size.lift_in))
    for cause in causes:
        trial.warn(rules.clause, say("against-design", cause=cause))


def untested_sizes(groups: Sequence[Group], rules: Rules) -> Iterator[Finding]:
    """Where a method certifies size by size."""
    tested = {trial.run.size for group in groups for trial in group.trials}
    untested = [name for name in rules.sizes if name not in tested]
    if tested and untested and not rules.whole_design and not rules.procedure.is_factor:
        yield finding(Severity.NOTE, rules.clause, say("untested-sizes", sizes=", ".join(untested)))


def lift_ratios(trials: Sequence[Trial], rules: Rules) -> dict[str, float]:
    """L/D of each size whose area the lift sets: the design's, else the mean of its runs'."""
    design = rules.basis.design
    ratios = {}
    for name, runs in by_size(trial for trial in trials if seat_sets_area(trial.run, rules)).items():
        ratios[name] = fmean((trial.run.lift_in or 0) / (trial.run.seat_diameter_in or 1) for trial in runs)
    if design and design.area_basis == AreaBasis.LIFT:
        ratios |= {
            size.name: size.lift_in / size.diameter_in for size in design.sizes if size.lift_in and size.diameter_in
        }
    return ratios


def unequal_lift(ratios: dict[str, float], rules: Rules) -> Finding | None:
    span = rules.scoped(rules.edition.beta_ratio)
    ranked = sorted((ratio, name) for name, ratio in ratios.items())
    if not ranked or agree(ranked[-1][0], ranked[0][0], SAME_LIFT_RATIO_PCT):
        return None
    (least, smallest), (most, largest) = ranked[0], ranked[-1]
    cause = say("unequal-lift", least=least, smallest=smallest, most=most, largest=largest)
    return finding(Severity.ERROR, span.clause if span else rules.clause, cause)


def _lift_ratio(group: Group, rules: Rules) -> None:
    if unequal := unequal_lift(lift_ratios(group.pool, rules), rules):
        group.findings.append(unequal)
        group.worsen(Verdict.REFUSED)


def _beta_ratio(group: Group, rules: Rules) -> None:
    span = rules.scoped(rules.edition.beta_ratio)
    if span is None:
        return
    if unknown := [name for name, size in rules.sizes.items() if beta_ratio(size, rules) is None]:
        group.report(Severity.WARNING, span.clause, say("beta-unchecked", sizes=", ".join(unknown)))
    never_averaged = (Standing.BROKE_CONDITION, Standing.REFERENCE)
    names = {trial.run.size for trial in group.trials if trial.standing not in never_averaged}
    names |= {test.size for test in group.next_tests if test.size}
    covered = [beta for name in names if name in rules.sizes and (beta := beta_ratio(rules.sizes[name], rules))]
    for size, beta in beta_extremes(rules):
        if not any(agree(beta, other, 0.1) for other in covered):
            cause = say("beta-outside", beta=beta, low=span.low, high=span.high)
            group.report(Severity.ERROR, span.clause, say("beta-untested", size=size.name, cause=cause))
            group.next_tests.append(
                NextTest(count=1, message=f"Test 1 valve of size {size.name}: {cause}.", size=size.name)
            )
            group.worsen(Verdict.MORE_TESTS_REQUIRED)


def _claimed_range(group: Group, rules: Rules) -> Iterator[Phrase]:
    if not (rules.sizes and rules.needs_different_pressures) or missing(group.pool, rules):
        return
    sizes = list(rules.sizes.values()) if rules.whole_design else [rules.sizes[group.pool[0].run.size]]
    low = min(size.min_pressure_psig for size in sizes)
    high = max(size.max_pressure_psig for size in sizes)
    tested = sorted(trial.run.set_pressure_psig for trial in group.pool)
    if not at_most(LEAST_COVERAGE * (high - low), min(tested[-1], high) - max(tested[0], low)):
        yield group.about(say("range-hardly-covered", first=tested[0], last=tested[-1], low=low, high=high))


def _repetitions(group: Group, rules: Rules) -> Iterator[Phrase]:
    """Runs that should differ, and hardly do."""
    sizes = by_size(group.pool)
    areas = {name: area_of(name, trials, rules) for name, trials in sizes.items()}
    for one, other in pairwise(sorted(sizes, key=lambda name: (areas[name] or 0, name))):
        if rules.needs.sizes > 1 and same_area(areas[one], areas[other], rules):
            yield say("same-size", one=one, other=other, percent=rules.edition.different_areas_pct)
    near_pct = rules.edition.near_pressure_pct
    for name, trials in sorted(sizes.items()) if rules.needs_different_pressures else ():
        settings = sorted(tested_psig(trial, rules) for trial in trials)
        if held(trials, rules) == rules.needs.runs and agree(settings[0], settings[-1], near_pct):
            yield say("settings-close-together", size=name, percent=near_pct, low=settings[0], high=settings[-1])


def _mixtures(group: Group, rules: Rules) -> Iterator[Phrase]:
    """Runs of one size that should be alike, and are not."""
    procedure = rules.procedure
    for name, trials in sorted(by_size(group.pool).items()):
        runs = [trial.run for trial in trials]
        tested = [trial for trial in group.trials if trial.run.size == name and not trial.broke_condition]
        if procedure.is_resistance and len({trial.lot for trial in tested}) > 1:
            yield say("several-lots", size=name)
        if procedure.is_resistance and len({run.set_pressure_psig for run in runs}) > 1:
            yield say("several-burst-pressures", size=name)
        if procedure.one_valve and procedure.is_line and len({run.serial for run in runs}) > 1:
            yield say("several-valves", size=name)
        areas = [trial.area_in2 for trial in trials if trial.area_in2]
        if areas and not agree(max(areas), min(areas), 2 * AREA_AGREEMENT_PCT):
            yield say("several-areas", size=name, least=min(areas), most=max(areas))


def _surprises(group: Group, rules: Rules) -> Iterator[Phrase]:
    if rules.procedure.uses_area and group.mean is not None:
        if not at_most(group.mean, 1):
            yield say("mean-over-ideal", mean=group.mean)
        usual = rules.edition.usual_cap
        uncapped = rules.scoped(rules.edition.coefficient_cap) is None
        if uncapped and usual and group.figure and group.figure.value > usual:
            yield say("k-over-usual-cap", k=group.figure.value, section=rules.basis.section, cap=usual)
    known = [trial.discharge_coefficient for trial in group.pool if trial.discharge_coefficient]
    if known and not at_most(fmean(known), 1) and not (rules.procedure.uses_area or rules.production):
        yield group.about(say("over-what-is-credited", mean=fmean(known), derating=rules.edition.derating))
    if group.exponent is not None and group.figure and not within(group.exponent, *USUAL_EXPONENTS):
        yield group.about(say("unusual-exponent", exponent=group.exponent))
