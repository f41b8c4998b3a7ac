"""Whether samples may be picked, and whether the runs on record are those samples."""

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
from calculations.vocabulary import Fluid, Verdict
from certification.designs.models import Pairing, Revision
from certification.designs.pairings import pairing_in_force, pairings_of
from certification.register.combinations import named_pairing, same_parts, valve_certification, valve_listing
from certification.register.models import Certification, Listing
from certification.register.pairing_checks import pairing_problems
from certification.renewals.models import ProductionTest
from certification.testruns.models import Evaluation, Series
from certification.testruns.picks import mismatches as run_mismatches
from certification.testruns.picks import unpicked
from certification.testruns.scope import outside_scope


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
    return run_mismatches(test.series, evaluation)


def unpicked_runs(test: ProductionTest, evaluation: Evaluation) -> set[str]:
    """The serials of the runs that differ from their pick, or have none."""
    runs = [run for run, standing in judged_runs(evaluation) if standing != Standing.BROKE_CONDITION]
    return {run.serial for run in runs if unpicked(test.series, [run])}


def outdated(test: ProductionTest) -> bool:
    """What the samples were held against is no longer what the register lists."""
    if of_another_device(test):
        return True
    figures = listed_figures(test.permission.certification)
    held_against = [figure_from_json(one) for one in test.series.certified]
    picked = set(test.samples.values_list("size", flat=True))
    return _for_sizes(figures, picked) != _for_sizes(held_against, picked)


def of_another_device(test: ProductionTest) -> bool:
    """More than a figure has changed since the samples were picked: the design, its parts, edition or holder."""
    series, certification = test.series, test.permission.certification
    if certification.current.edition != series.edition or transferred_since(test):
        return True
    listed, then = certification.current.revision, series.revision
    between = certification.design.revisions.filter(number__gt=then.number, number__lte=listed.number)
    changes = between.filter(set_aside=False).exclude(change=Revision.Change.CORRECTION)
    if listed.number < then.number or changes.exclude(change__in=Revision.CHANGES_WITHOUT_TESTS).exists():
        return True
    if (listed.blowdown, listed.area_basis) != (then.blowdown, then.area_basis):
        return True
    if certification.procedure.is_factor and _renamed_since(series):
        return True
    sizes, sizes_then = set(certification.current.as_design().sizes), then.as_design().sizes
    picked = set(test.samples.values_list("size", flat=True))
    return any(size.name in picked and size not in sizes for size in sizes_then)


def transferred_since(test: ProductionTest) -> bool:
    later = test.permission.certification.listings.filter(pk__gt=test.listing_id or 0)
    return test.listing_id is not None and later.filter(cause=Listing.Cause.TRANSFERRED).exists()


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


def tested_serials(test: ProductionTest) -> set[str]:
    return {run.data["serial"] for run in test.series.runs.all()}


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
    picked = {sample.serial for sample in samples}
    return sorted(picked.intersection(evaluation.outcome.outliers) - {sample.replaces for sample in samples})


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


def _for_sizes(figures: Sequence[CertifiedFigure], sizes: set[str]) -> set[CertifiedFigure]:
    return {figure for figure in figures if figure.size is None or figure.size in sizes}
