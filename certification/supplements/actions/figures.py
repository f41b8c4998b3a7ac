"""Fill in a bore, throat or lift that was left empty. It describes the same device, so it needs no new tests."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations import devices
from calculations.errors import Refusal
from calculations.evaluation import evaluate
from calculations.evaluation.records import differences
from calculations.geometry import GeometryKind, dimensioned_area_in2
from calculations.vocabulary import AreaBasis
from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import Cause, open_doubts
from certification.common.errors import Conflict, required
from certification.designs.checks.sizes import both_units, findings_on, in_both_units
from certification.designs.corrections import DesignCorrection
from certification.designs.lineage import alike_revisions, name_in, names_in
from certification.designs.models import FillIn, Revision, Size
from certification.jobs.mail import send_mail
from certification.organizations.roles import reviewers
from certification.register.figures import describe
from certification.register.models import Certification, Listing
from certification.reports.models import Report, Status
from certification.reports.readiness import judged_today
from certification.supplements.actions import shared
from certification.supplements.corrections.judging import judge
from certification.supplements.queries import fillable_figures
from certification.testruns.models import Series


@dataclass(frozen=True)
class NewFigure:
    size: str
    figure: str
    """One of ``FillIn.Figure``."""
    value: float


@transaction.atomic
def fill_in_figures(revision_id: int, figures: Sequence[NewFigure], *, by: User) -> list[FillIn]:
    """All of them or none. Series that are not signed are judged again, and reports that are stay as they are."""
    revision = shared.lock_own_revision(revision_id, by)
    series = shared.lock_series(revision)
    before = revision.as_design()
    after = _filled(revision, before, figures)
    if problems := list(_geometry_problems(revision, before, after)):
        raise Refusal(*problems)
    judgeable = [one for one in series if not _input_errors(one)]
    known = _objections_to_listings(revision)
    made = [_store(revision, figure, by) for figure in figures]
    if problems := [problem for one in judgeable for problem in _contradictions(one, revision)]:
        raise Refusal(*problems)
    shared.judge_again(series)
    described = [_described(one) for one in made]
    trail.record("design.figures_filled_in", revision.design, by=by, revision=revision.number, figures=described)
    if shared.is_relied_on(revision):
        _tell_reviewers(revision, described)
    for certification, objections in _objections_to_listings(revision).items():
        if new := [one for one in objections if one not in known[certification]]:
            summary = " ".join([f"Figures of {revision} were filled in. {'; '.join(described)}.", *new])
            open_doubts(certification.current.revision, cause=Cause.GEOMETRY, by=by, summary=summary)
    return made


@transaction.atomic
def take_back_figure(fill_in_id: int, *, reason: str, by: User) -> FillIn:
    """Empty a mistyped figure again. The mistake and the reason stay on the design's page."""
    revision = shared.lock_own_revision(get_object_or_404(FillIn, pk=fill_in_id).size.revision_id, by)
    series = shared.lock_series(revision)
    fill_in = FillIn.objects.get(pk=fill_in_id)
    if fill_in.taken_back_at:
        raise Conflict("This figure has been taken back already.")
    if is_signed_for(fill_in):
        raise Conflict("A report or certificate was signed with this figure, so it stays. Correct the design instead.")
    fill_in.taken_back_because = required(reason)
    fill_in.taken_back_at = timezone.now()
    fill_in.save()
    same = _same_sizes(revision, fill_in.size.name).filter(**{fill_in.figure: fill_in.value})
    same.update(**{fill_in.figure: None})
    shared.judge_again(series)
    facts = {"figure": _described(fill_in), "reason": fill_in.taken_back_because}
    trail.record("design.figure_taken_back", revision.design, by=by, revision=revision.number, **facts)
    if shared.is_relied_on(revision):
        body = (
            f"{revision.design.manufacturer} has taken back a figure.\n\n{facts['figure']}\n\nReason: {facts['reason']}"
        )
        subject = f"A figure of {revision} was taken back"
        send_mail(reviewers(), subject=subject, body=body, link=revision.get_absolute_url())
    return fill_in


def is_signed_for(fill_in: FillIn) -> bool:
    revision = fill_in.size.revision
    return (
        shared.signatures_on(revision).filter(signed_at__gte=fill_in.filled_at).exists()
        or shared.listings_of(revision).filter(certificate__created_at__gte=fill_in.filled_at).exists()
    )


def _filled(revision: Revision, table: devices.Design, figures: Sequence[NewFigure]) -> devices.Design:
    if not figures:
        raise Refusal("Give at least one figure.")
    sizes = {size.name: size for size in table.sizes}
    fillable = fillable_figures(revision)
    for one in figures:
        if one.size not in sizes:
            raise Refusal(f"“{one.size}” is not a size of this revision. These are: {', '.join(sizes)}.")
        if one.figure not in fillable:
            raise Refusal(f"Size {one.size}: only these can be filled in: {', '.join(fillable)}.")
        if (present := getattr(sizes[one.size], one.figure)) is not None:
            figure = FillIn.Figure(one.figure)
            place = f"Size {one.size}, {figure.label.lower()}"
            raise Conflict(f"{place}: it is {both_units(present, figure.unit)} already, and no figure is overwritten.")
        sizes[one.size] = replace(sizes[one.size], **{one.figure: one.value})  # type: ignore[arg-type]
    return replace(table, sizes=tuple(sizes.values()))


def _geometry_problems(revision: Revision, before: devices.Design, after: devices.Design) -> Iterator[str]:
    """A fault that was there before does not stand in the way of a figure that has nothing to do with it."""
    known = findings_on(revision.design, before)
    faults = [one for one in findings_on(revision.design, after) if one.refuses_new_design and one not in known]
    yield from map(in_both_units, faults)
    for old, new in zip(before.sizes, after.sizes, strict=True):
        if not faults and old != new and _listed_area(new, after.area_basis) > _listed_area(old, before.area_basis):
            yield f"Size {old.name}, flow area: this would make it larger, which takes a revision and new tests."


def _listed_area(size: devices.Size, basis: AreaBasis) -> float:
    return size.area_in2 or dimensioned_area_in2(size, basis) or 0


def _store(revision: Revision, figure: NewFigure, by: User) -> FillIn:
    _same_sizes(revision, figure.size).filter(**{figure.figure: None}).update(**{figure.figure: figure.value})
    size = revision.sizes.get(name=figure.size)
    return size.fill_ins.create(figure=figure.figure, value=figure.value, filled_by=by)


def _same_sizes(revision: Revision, name: str) -> QuerySet[Size]:
    """In all alike revisions, under whichever name it has there."""
    alike = list(alike_revisions(revision).prefetch_related("sizes"))
    wanted = name_in(alike[-1], name, of=revision)
    same = []
    for one in alike:
        names = names_in(alike[-1], of=one)
        same += [size.pk for size in one.sizes.all() if names.get(size.name, size.name) == wanted]
    return Size.objects.filter(pk__in=same)


def _objections_to_listings(revision: Revision) -> dict[Certification, list[str]]:
    """What the table now says against each listing of this device, such as a beta ratio that was not tested."""
    found = {}
    for certification in Certification.objects.filter(listing__revision__in=alike_revisions(revision)):
        listing = certification.current
        findings = findings_on(revision.design, listing.as_design(), listing.edition)
        objections = [in_both_units(one) for one in findings if one.kind == GeometryKind.FAULT]
        for report in listing.reports.all():
            objections += _objections_to_figures(listing, report)
        found[certification] = objections
    return found


def _objections_to_figures(listing: Listing, report: Report) -> Iterator[str]:
    series = report.series
    if series.revision.design_id != listing.revision.design_id or series.revision.number > listing.revision.number:
        return  # Its runs have gone on to a correction that is not listed, and the listing is in doubt for that.
    judgement = judge(series, DesignCorrection.none(listing.revision))
    for figure, entry in zip(listing.figures, listing.entries, strict=True):
        if entry["report"] == report.pk and not judgement.supports(figure):
            yield f"With them, the runs of {report} no longer give {describe(figure)}."


def _input_errors(series: Series) -> tuple[str, ...]:
    runs = [run.as_run() for run in series.runs.all()]
    try:
        if runs:
            evaluate(runs, series.as_basis())
    except Refusal as refusal:
        return refusal.problems
    return ()


def _contradictions(series: Series, revision: Revision) -> list[str]:
    """A series whose runs cannot be those of the size would be left with no verdict at all."""
    errors = _input_errors(series)
    if errors and series.owner_id != revision.design.manufacturer_id:  # Its runs are not the manufacturer's to see.
        return ["This contradicts another company's tests of the design. Ask the designated organization about it."]
    return [f"This contradicts {series}. {error}" for error in errors]


def _described(fill_in: FillIn) -> str:
    return f"{fill_in}: {both_units(fill_in.value, fill_in.unit)}"


def _changed_results(revision: Revision) -> Iterator[Report]:
    """The accepted reports that the figures tell against, as a bore does that puts a beta ratio out of range."""
    for report in Report.objects.filter(series__revision__in=alike_revisions(revision), status=Status.ACCEPTED):
        with suppress(Refusal):  # Today's rules refuse its runs with or without the figures.
            if differences(report.evaluation.result, judged_today(report.evaluation)):
                yield report


def _tell_reviewers(revision: Revision, described: Sequence[str]) -> None:
    maker = revision.design.manufacturer
    lines = [f"{maker} has filled in figures of {revision}, which is listed or has signed reports.", "", *described]
    findings = findings_on(revision.design, revision.as_design())
    lines += [in_both_units(one) for one in findings if one.kind == GeometryKind.FAULT]
    lines += [f"With them, the runs of {report} give another result." for report in _changed_results(revision)]
    subject = f"Figures of {revision} were filled in"
    send_mail(reviewers(), subject=subject, body="\n".join(lines), link=revision.get_absolute_url())
