"""Whether samples may be picked, and whether the runs on record are those samples."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.evaluation import inputs
from calculations.evaluation.records import figure_from_json, run_from_json
from calculations.evaluation.results import Standing
from calculations.methods import procedure_for
from calculations.rating import figure_for
from calculations.rating.scope import certified_size
from calculations.rounding import readable
from calculations.vocabulary import Configuration, Fluid, Verdict
from certification.designs.models import Pairing, Revision
from certification.designs.pairings import pairing_in_force, pairings_of
from certification.register.combinations import named_pairing, same_parts, valve_certification, valve_listing
from certification.register.models import Certification
from certification.register.pairing_checks import pairing_problems
from certification.renewals.models import ProductionTest, Sample
from certification.testruns.models import Evaluation, Series
from certification.testruns.scope import outside_scope

_SAME_PRESSURE = 0.001
"""A set pressure may have been rounded on its way to metric units and back."""


@dataclass(frozen=True)
class Pick:
    serial: str
    size: str
    set_pressure_psig: float
    replaces: str = ""


def listed_figures(certification: Certification) -> list[CertifiedFigure]:
    """A combination factor rates nothing alone, so the valve's own figures come with it."""
    figures = list(certification.current.figures)
    if certification.procedure.is_factor:
        figures += valve_certification(named_pairing(certification.current.revision)).current.figures
    return figures


def refuse_unsound_combination(certification: Certification) -> None:
    """Its samples are held against the named valve, so that must be one that it can be rated with."""
    if certification.procedure.is_factor:
        if problems := pairing_problems(named_pairing(certification.current.revision)):
            raise Refusal(*problems)
        valve_listing(certification.current)


def pick_problems(test: ProductionTest, picks: Sequence[Pick], taken: set[str]) -> Iterator[str]:
    """``taken`` are the serials that this company has had picked before."""
    for serial, count in Counter(pick.serial for pick in picks).items():
        if count > 1 or serial in taken:
            yield f"Sample {serial}: this serial is picked twice. Each sample is a device not picked before."
    for number, pick in enumerate(picks, start=1):
        if problem := _out_of_range(test, pick) or _beyond_laboratory(test, pick):
            yield f"Sample {pick.serial or number}: {problem}"


def mismatches(test: ProductionTest, evaluation: Evaluation) -> list[str]:
    """How the runs differ from what the reviewer picked."""
    samples = {sample.serial: sample for sample in test.samples.all()}
    combination = test.permission.certification.procedure.is_factor
    problems, counted = [], set()
    for run, standing in judged_runs(evaluation):
        if standing != Standing.BROKE_CONDITION:
            counted.add(run.serial)
        if problem := _difference(run, samples.get(run.serial), standing):
            problems.append(f"{run.place}: {run.serial} {problem}.")
        elif combination and run.configuration == Configuration.VALVE_ALONE:
            problems.append(f"{run.place}: {run.serial} was tested without its disk.")
    if evaluation.verdict == Verdict.ACCEPTABLE:
        problems += [f"{one} was picked, but no run of it counts." for one in samples if one not in counted]
    return problems


def outdated(test: ProductionTest) -> bool:
    """What the samples were held against is no longer what the register lists."""
    series, certification = test.series, test.permission.certification
    if certification.current.edition != series.edition:
        return True
    listed, then = certification.current.revision, series.revision
    between = certification.design.revisions.filter(number__gt=then.number, number__lte=listed.number)
    if listed.number < then.number or between.exclude(change__in=Revision.CHANGES_WITHOUT_TESTS).exists():
        return True
    if certification.procedure.is_factor and _renamed_since(series):
        return True
    figures, held_against = listed_figures(certification), [figure_from_json(one) for one in series.certified]
    sizes, sizes_then = set(certification.current.as_design().sizes), then.as_design().sizes
    picked = set(test.samples.values_list("size", flat=True))
    if any(size.name in picked and size not in sizes for size in sizes_then):
        return True
    return _for_sizes(figures, picked) != _for_sizes(held_against, picked)


def _renamed_since(series: Series) -> bool:
    """Whether a combination no longer names the valve and the disk that these samples have."""
    pairing = pairing_in_force(series.revision)
    return not (pairing and pairing.in_force_at and pairing.in_force_at <= series.opened_at)


def had_other_parts(test: ProductionTest, pairing: Pairing | None) -> bool:
    """Whether the combination named another valve or disk than these when its samples were picked."""
    then = pairings_of(test.series.revision).filter(in_force_at__lte=test.series.opened_at).last()
    return bool(then and pairing and not same_parts(then, pairing))


def passes_with_other_parts(pairing: Pairing) -> list[ProductionTest]:
    """The production tests whose terms end once the combination is listed with these names."""
    earned = ProductionTest.objects.filter(series__revision__design=pairing.revision.design_id, term__isnull=False)
    return [test for test in earned.order_by("pk") if had_other_parts(test, pairing)]


def judged_runs(evaluation: Evaluation) -> list[tuple[inputs.Run, Standing]]:
    pairs = zip(evaluation.runs, evaluation.outcome.runs, strict=True)
    return [(run_from_json(run), result.standing) for run, result in pairs]


def passing_days(evaluation: Evaluation) -> list[date]:
    runs = judged_runs(evaluation)
    return sorted(run.test_date for run, standing in runs if standing == Standing.COUNTS and run.test_date)


def second_failure_day(evaluation: Evaluation) -> date | None:
    """When a sample first failed that was itself tested because of a failure."""
    failed = [run for run, standing in judged_runs(evaluation) if standing == Standing.FAILED]
    serials = {run.serial for run in failed}
    return min(
        (run.test_date for run in failed if run.replaces in serials - {run.serial} and run.test_date), default=None
    )


def awaiting_picks(test: ProductionTest, evaluation: Evaluation | None) -> list[str]:
    """The serials of the failed samples for which no further samples have been picked."""
    if not evaluation or evaluation.verdict != Verdict.MORE_TESTS_REQUIRED:
        return []
    samples = test.samples.all()
    first = {sample.serial for sample in samples if not sample.replaces}
    return sorted(first.intersection(evaluation.outcome.outliers) - {sample.replaces for sample in samples})


def _out_of_range(test: ProductionTest, pick: Pick) -> str:
    sizes = {size.name: size for size in test.permission.certification.current.sizes.all()}
    if not pick.serial:
        return "give its serial."
    if not (size := sizes.get(pick.size)):
        return f"“{pick.size}” is not a certified size. These are: {', '.join(sizes)}."
    if not size.min_pressure_psig <= pick.set_pressure_psig <= size.max_pressure_psig:
        limits = f"{readable(size.min_pressure_psig)} to {readable(size.max_pressure_psig)} psig"
        return f"size {size} is certified for set pressures of {limits}, not {pick.set_pressure_psig:g} psig."
    figures = [figure for figure in test.series.as_basis().certified if not procedure_for(figure.method).is_factor]
    try:
        figure_for(figures, pick.size, pick.set_pressure_psig)
        if (listing := test.permission.certification.current).certification.procedure.is_factor:
            figure_for(listing.figures, pick.size, pick.set_pressure_psig)
            of_valve = valve_listing(listing).as_design()
            certified_size(of_valve, pick.size, Fluid(test.series.fluid), pick.set_pressure_psig)
    except Refusal as refusal:
        return " ".join(refusal.problems)
    return ""


def _beyond_laboratory(test: ProductionTest, pick: Pick) -> str:
    series = test.series
    acceptances = [one for one in series.laboratory.acceptances.all() if one.covers(test.scheduled_on)]
    run = inputs.Run(
        serial=pick.serial, size=pick.size, set_pressure_psig=pick.set_pressure_psig, fluid=Fluid(series.fluid)
    )
    problem = outside_scope(run, acceptances).replace("was ", "is ", 1)
    return problem and f"on {test.scheduled_on}, {series.laboratory} {problem}."


def _difference(run: inputs.Run, sample: Sample | None, standing: Standing) -> str:
    if sample is None:
        return "is not one of the samples that the reviewer picked"
    if run.size != sample.size:
        return f"was picked in size {sample.size}, not {run.size}"
    if not math.isclose(run.set_pressure_psig, sample.set_pressure_psig, rel_tol=_SAME_PRESSURE):
        return f"was picked at {readable(sample.set_pressure_psig)} psig, not {readable(run.set_pressure_psig)} psig"
    if run.test_date and run.test_date < sample.picked_on:
        return f"was tested on {run.test_date}, before it was picked on {sample.picked_on}"
    named = "" if run.replaces in (None, run.serial) else run.replaces
    if standing != Standing.BROKE_CONDITION and named != sample.replaces:
        return f"must name {sample.replaces or 'no other sample'} under Replaces"
    return ""


def _for_sizes(figures: Sequence[CertifiedFigure], sizes: set[str]) -> set[CertifiedFigure]:
    return {figure for figure in figures if figure.size is None or figure.size in sizes}
