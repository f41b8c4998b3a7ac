"""What a correction of a design changes and leads to, in sentences."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from django.db.models import Q

from calculations import devices
from calculations.errors import Refusal
from calculations.evaluation.records import figure_from_json
from calculations.rating import Duty, figure_for, rate
from calculations.rounding import readable
from calculations.vocabulary import Section, Service
from certification.designs.corrections import DesignCorrection
from certification.designs.doubting import in_short
from certification.designs.models import Pairing
from certification.register.figures import rows
from certification.reports.models import UNDECIDED, Status
from certification.supplements.corrections.judging import Comparison, Judgement
from certification.supplements.corrections.listings import ListingPlan
from certification.supplements.corrections.plan import Plan

MOST_ERRORS = 5


def consequences(plan: Plan) -> Iterator[str]:
    correction = plan.correction
    revision = correction.revision
    if plan.replaces_design:
        yield (
            f"A certification holds for one section, service and kind. So type {revision.design} is registered anew "
            "with these values, its tests go with it, and the present design is archived. It needs a newly signed "
            "report, gets a new certification number, and needs production samples of its own."
        )
        for certification in revision.design.certifications.all():
            if certification.current.entries:
                yield f"{certification} stays as it is, and is in doubt until a reviewer decides on it."
    else:
        number = revision.design.revisions.latest("number").number + 1
        yield f"The correction becomes revision {number}. Revision {revision.number} stays on record as it is."
        for later in plan.set_aside:
            yield f"Revision {later.number} is set aside. If its change is still wanted, it must be filed again."
    for comparison in plan.comparisons:
        yield from _of_series(comparison, plan)
    if not plan.replaces_design:
        for listing in plan.listings:
            yield from _of_listing(listing, plan)
    naming = Pairing.objects.filter(Q(valve__design=revision.design), status=Pairing.State.IN_FORCE)
    if correction.renamed and naming.exists():
        yield "A combination that names this valve rates a renamed size only once it has the new name too."


def _of_series(comparison: Comparison, plan: Plan) -> Iterator[str]:
    series = comparison.series
    if series.owner_id != plan.correction.revision.design.manufacturer_id:
        yield f"{series} was made for an earlier holder, so its results are not shown here."
        return
    before, after = _result(comparison.before), _result(comparison.after)
    yield f"{series}: {before}, as before." if before == after else f"{series} is now {before}. It would be {after}."
    for error in comparison.after.errors[:MOST_ERRORS]:
        yield f"{series} contradicts the corrected design. {error}"
    if (more := len(comparison.after.errors) - MOST_ERRORS) > 0:
        yield f"{series} has {more} more such errors."
    if comparison.after.errors:
        yield f"{series} has no verdict until its runs are corrected too, or it is abandoned for a new series."
    for old, new in comparison.changed_runs():
        yield f"{series}, {old.serial}: “{old.standing.label}” becomes “{new.standing.label}”."
    for blocker in comparison.new_blockers[:MOST_ERRORS]:
        yield f"{series} could not be signed: {blocker}"
    if comparison.after.outcome:
        offered = {size.name for size in plan.correction.table.sizes}
        if removed := sorted({run.size for run in comparison.after.outcome.runs} - offered):
            yield f"{series}: the runs of size {', '.join(removed)} still count, although it is no longer offered."
    report = series.reports.first()
    if report and series.frozen and report.status in UNDECIDED:
        yield f"{report} states the mistake. It is superseded, and a new report must be signed."
    elif report and report.status == Status.ACCEPTED and comparison.before.figures != comparison.after.figures:
        yield f"The new result of {series} is listed only once a new report of it is signed and accepted."


def _result(judgement: Judgement) -> str:
    if judgement.verdict is None:
        return "without a verdict" if judgement.errors else "without runs"
    figures = f" with {_figures(judgement.figures)}" if judgement.figures else ""
    return f"“{judgement.verdict.label}”{figures}"


def _figures(figures: Iterable[devices.CertifiedFigure]) -> str:
    return ", ".join(f"{figure} ({scope[0].lower()}{scope[1:]})" for scope, figure in rows(figures)) or "no figure"


def _of_listing(one: ListingPlan, plan: Plan) -> Iterator[str]:
    certification = one.certification
    listed = _figures(certification.current.figures)
    if one.follows:
        figures = [figure_from_json(entry["figure"]) for entry in one.entries]
        if not figures:
            yield f"{certification} lists {listed}. It would have no figure left, and so stand withdrawn."
            return
        yield f"{certification} lists {listed}. It gets a new certificate, with {_figures(figures)}."
        yield from list(_capacities(one, figures, plan.correction)) or [
            f"No rated capacity of {certification} changes."
        ]
        if one.unjudged:
            yield f"The tests of {certification} are not in the portal, so a doubt opens for a reviewer to settle."
        return
    yield f"{certification} goes on listing {listed} for revision {certification.current.revision.number}."
    if one.gains:
        yield f"Only a newly signed and accepted report can list the correction, since {in_short(one.gains)}."
    yield from one.unsupported
    of_series = {report.series_id for report in one.reports}
    earned = [figure for each in plan.comparisons if each.series.pk in of_series for figure in each.after.figures]
    if certification.holder_id in {report.series.owner_id for report in one.reports}:
        yield from (f"With a new report: {line}" for line in _capacities(one, earned, plan.correction))
    if one.is_wrong:
        yield f"A doubt opens on {certification}, and stays until a reviewer settles it."
        if one.reports:
            yield f"The tests of {certification} are opened for a new report."


def _capacities(
    one: ListingPlan, figures: list[devices.CertifiedFigure], correction: DesignCorrection
) -> Iterator[str]:
    """Each rated capacity that changes, at the highest set pressure that the size has before and after."""
    listing = one.certification.current
    old_table = listing.as_design()
    sizes = {size.name: size for size in correction.table.sizes}
    for old in old_table.sizes:
        if (new := sizes.get(one.names[old.name])) is None:
            yield f"Size {old.name} is no longer listed."
            continue
        own = [figure for figure in listing.figures if figure.size in (None, old.name)]
        highest = min(old.max_pressure_psig, new.max_pressure_psig)
        for psig in sorted({figure.set_pressure_psig or highest for figure in own}):
            for fluid in old_table.fluids:
                section, service = Section(correction.section), Service(correction.service)
                duty = Duty(section=section, service=service, fluid=fluid, edition=listing.edition)
                before = _rated(own, duty, psig, old_table, old.name)
                after = _rated(figures, duty, psig, replace(correction.table, fluids=old_table.fluids), new.name)
                if before and after and before != after:
                    yield f"Size {new.name} at {readable(psig)} psig is rated {after} of {fluid}, not {before}."


def _rated(figures: list[devices.CertifiedFigure], duty: Duty, psig: float, table: devices.Design, size: str) -> str:
    """Empty where the figure rates nothing by itself, or needs more than the fluid's name."""
    try:
        rating = rate(figure_for(figures, size, psig), duty, psig, design=table, size=size)
    except Refusal:
        return ""
    return f"{readable(rating.stamped)} {rating.unit}"
