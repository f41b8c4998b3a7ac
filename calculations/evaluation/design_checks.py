"""What the tests must show about the design as a whole."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from calculations.evaluation.areas import AREA_AGREEMENT_PCT, seat_sets_area
from calculations.evaluation.completeness import by_size, missing
from calculations.evaluation.edges import agree, at_most, within
from calculations.evaluation.groups import Group
from calculations.evaluation.results import NextTest, Standing
from calculations.evaluation.rules import WHOLE_DESIGN_METHODS, Rules
from calculations.evaluation.selection import beta_extremes, beta_ratio
from calculations.evaluation.trial import Trial
from calculations.rounding import readable
from calculations.vocabulary import AreaBasis, Method, Severity, Verdict
from calculations.working import Finding

SAME_LIFT_RATIO_PCT = 5
"""How far the largest L/D may be over the smallest, and still be the same nominal ratio."""
LEAST_COVERAGE = 0.5
"""Of the claimed range of set pressures."""
USUAL_EXPONENTS = (0.4, 0.6)


def check_design(group: Group, rules: Rules) -> None:
    if rules.method == Method.COEFFICIENT:
        _lift_ratio(group, rules)
        _beta_ratio(group, rules)
    warnings = [*_claimed_range(group, rules), *_mixtures(group, rules), *_surprises(group, rules)]
    group.findings += [Finding(rules.clause, Severity.WARNING, message) for message in warnings]


def untested_sizes(groups: Sequence[Group], rules: Rules) -> Iterator[Finding]:
    """Where a method certifies size by size."""
    tested = {trial.run.size for group in groups for trial in group.trials}
    untested = [name for name in rules.sizes if name not in tested]
    if tested and untested and rules.method not in (*WHOLE_DESIGN_METHODS, Method.COMBINATION):
        message = f"This method certifies only the sizes tested, and so not: {', '.join(untested)}."
        yield Finding(rules.clause, Severity.NOTE, message)


def lift_ratios(trials: Sequence[Trial], rules: Rules) -> dict[str, float]:
    """L/D of each size whose area the lift sets: the design's, else the mean of its runs'."""
    design, ratios = rules.basis.design, {}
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
    ends = " and ".join(f"{readable(ratio, 3)} in size {name}" for ratio, name in (ranked[0], ranked[-1]))
    message = f"The lift sets the area, so L/D must be the same in all sizes, but it is {ends}."
    return Finding(span.clause if span else rules.clause, Severity.ERROR, message)


def _lift_ratio(group: Group, rules: Rules) -> None:
    if finding := unequal_lift(lift_ratios(group.pool, rules), rules):
        group.findings.append(finding)
        group.worsen(Verdict.REFUSED)


def _beta_ratio(group: Group, rules: Rules) -> None:
    span = rules.scoped(rules.edition.beta_ratio)
    if span is None:
        return
    if unknown := [name for name, size in rules.sizes.items() if beta_ratio(size, rules) is None]:
        message = f"The beta ratio was not checked for lack of an inlet or throat diameter in: {', '.join(unknown)}."
        group.findings.append(Finding(span.clause, Severity.WARNING, message))
    never_averaged = (Standing.BROKE_CONDITION, Standing.REFERENCE)
    names = {trial.run.size for trial in group.trials if trial.standing not in never_averaged}
    names |= {test.size for test in group.next_tests if test.size}
    covered = [beta for name in names if name in rules.sizes and (beta := beta_ratio(rules.sizes[name], rules))]
    for size, beta in beta_extremes(rules):
        if not any(agree(beta, other, 0.1) for other in covered):
            cause = f"its beta ratio of {readable(beta, 3)} is outside {span.low} to {span.high}"
            message = f"The coefficient does not cover size {size.name} until it is tested: {cause}."
            group.findings.append(Finding(span.clause, Severity.ERROR, message))
            group.next_tests.append(
                NextTest(count=1, message=f"Test 1 valve of size {size.name}: {cause}.", size=size.name)
            )
            group.worsen(Verdict.MORE_TESTS_REQUIRED)


def _claimed_range(group: Group, rules: Rules) -> Iterator[str]:
    for trial in group.trials:
        size, marked = rules.sizes.get(trial.run.size), trial.run.set_pressure_psig
        if size and not trial.broke_condition and not within(marked, size.min_pressure_psig, size.max_pressure_psig):
            claimed = f"{readable(size.min_pressure_psig)} to {readable(size.max_pressure_psig)} psig"
            trial.report(Severity.WARNING, rules.clause, f"Its set pressure is outside the {claimed} of its size.")
    if not (rules.sizes and rules.needs_different_pressures) or missing(group.pool, rules):
        return
    sizes = list(rules.sizes.values()) if rules.method == Method.COEFFICIENT else [rules.sizes[group.pool[0].run.size]]
    low, high = min(size.min_pressure_psig for size in sizes), max(size.max_pressure_psig for size in sizes)
    tested = sorted(trial.run.set_pressure_psig for trial in group.pool)
    if not at_most(LEAST_COVERAGE * (high - low), min(tested[-1], high) - max(tested[0], low)):
        yield (
            f"{group.label}: the tests, from {readable(tested[0])} to {readable(tested[-1])} psig, cover under half "
            f"of the {readable(low)} to {readable(high)} psig claimed. Only the laboratory's range can justify that."
        )


def _mixtures(group: Group, rules: Rules) -> Iterator[str]:
    """Runs of one size that should be alike, and are not."""
    for name, trials in sorted(by_size(group.pool).items()):
        runs, areas = [trial.run for trial in trials], [trial.area_in2 for trial in trials if trial.area_in2]
        if rules.disk and not rules.production and len({run.lot or "" for run in runs}) > 1:
            yield f"Size {name} has disks of several lots. All are in the mean; the largest counts toward the three."
        if rules.disk and not rules.production and len({run.set_pressure_psig for run in runs}) > 1:
            yield f"The disks of size {name} are marked at several pressures; they should all be at the size's minimum."
        if rules.method == Method.POWER_ACTUATED and len({run.serial for run in runs}) > 1:
            yield f"Size {name} was tested on several valves. All are in the line; one needs all four pressures."
        if areas and not agree(max(areas), min(areas), 2 * AREA_AGREEMENT_PCT):
            yield f"The runs of size {name} have areas from {readable(min(areas))} to {readable(max(areas))} in²."


def _surprises(group: Group, rules: Rules) -> Iterator[str]:
    if rules.method == Method.COEFFICIENT and group.mean is not None:
        if not at_most(group.mean, 1):
            yield f"The mean K_D of {readable(group.mean, 4)} is more than an ideal nozzle gives. Check the areas."
        usual = min(cap.value for cap in rules.edition.coefficient_cap.values())
        if group.figure and group.figure.value > usual:
            yield f"K is {group.figure.value}. Section IV sets no cap, but the other sections stop at {usual}."
    if group.exponent is not None and group.figure and not within(group.exponent, *USUAL_EXPONENTS):
        yield f"{group.label}: the exponent is {readable(group.exponent, 3)}, far from the 0.5 of a liquid in a nozzle."
