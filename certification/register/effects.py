"""What a decision on a report does to the register. Nothing is written here, so the reviewer can see it first."""

from dataclasses import dataclass

from calculations.devices import CertifiedFigure
from calculations.evaluation.records import figure_from_json
from calculations.vocabulary import Verdict
from certification.common.figure_records import as_record
from certification.designs.models import Revision
from certification.designs.queries import revisions_that_stand_for
from certification.register import figures
from certification.register.models import Certification, Entry, Listing
from certification.reports.models import Report, Signature, Status

Cause = Listing.Cause


@dataclass(frozen=True)
class Effect:
    certification: Certification | None
    """None for one that is still to be opened."""
    revision: Revision
    entries: list[Entry]
    cause: Cause

    @property
    def before(self) -> list[tuple[str, str]]:
        return figures.rows(self.certification.current.figures) if self.certification else []

    @property
    def after(self) -> list[tuple[str, str]]:
        return figures.rows(map(_figure, self.entries))


def of_acceptance(report: Report, revision: Revision) -> list[Effect]:
    """``revision`` is the newest that the report's tests stand for.

    A newer revision replaces all that the design lists, and an older one lists nothing. Within one revision, or
    where only sizes were added, a figure adds to the others or takes the place of the one for its size and pressure.
    """
    series, listed = report.series, _listed(report)
    newest = max((one.current.revision.number for one in listed), default=0)
    if report.evaluation.verdict != Verdict.ACCEPTABLE or revision.number < newest:
        return _without_series(report, supported=[])
    own = next((one for one in listed if (one.method, one.fluid) == (series.method, series.fluid)), None)
    outdated = [one for one in listed if one != own and one.current.entries and one.current.revision != revision]
    return [
        _listing(report, revision, own),
        *(Effect(one, one.current.revision, [], Cause.REVISED) for one in outdated),
    ]


def of_rejection(report: Report) -> list[Effect]:
    """A rejected correction earns nothing, but a figure that its data no longer supports cannot stay."""
    return _without_series(report, supported=earned(report))


def of_lost_support(report: Report, supported: list[CertifiedFigure]) -> list[Effect]:
    """The figures of its series go, except those that claim no more than ``supported``."""
    return _without_series(report, supported=supported)


def of_undoing(report: Report) -> list[Effect]:
    """Back to what was listed before its acceptance. Empty if there was nothing, or if a listing has changed since."""
    first = report.listings.first()
    if first is None or first.ended_on or not (own := _earlier_entries(first)):
        return []
    # The same acceptance has emptied the certifications of an older revision.
    later = Listing.objects.filter(certification__design=first.certification.design_id, pk__gt=first.pk)
    emptied = [one for one in later if one.cause == Cause.REVISED and not one.entries and not one.ended_on]
    if len(emptied) < len(later):
        return []
    return [own, *filter(None, map(_earlier_entries, emptied))]


def _earlier_entries(listing: Listing) -> Effect | None:
    """Of the listing before this one, the figures whose reports are still accepted."""
    before = listing.certification.listings.filter(pk__lt=listing.pk).last()
    if before is None:
        return None
    standing: set[int | None] = set(before.reports.filter(status=Status.ACCEPTED).values_list("pk", flat=True))
    # An imported figure would take on the edition and the fluids of the present listing.
    if before.edition == listing.edition and set(listing.fluids) <= set(before.fluids):
        standing.add(None)
    entries = [entry for entry in before.entries if entry["report"] in standing]
    return Effect(listing.certification, before.revision, entries, Cause.CORRECTED) if entries else None


def earned(report: Report) -> list[CertifiedFigure]:
    return [group.figure for group in report.evaluation.outcome.results if group.figure]


def is_correction(report: Report) -> bool:
    accepted = Signature.objects.filter(role=Signature.Role.REVIEWER, report__series=report.series)
    taken_back = (Status.RETURNED, Status.REJECTED)
    return accepted.exclude(report__status__in=taken_back).filter(report__revision__lt=report.revision).exists()


def _listing(report: Report, revision: Revision, own: Certification | None) -> Effect:
    offered = {None, *(size.name for size in revision.sizes.all())}  # The runs of a removed size earn nothing.
    new = [Entry(figure=as_record(figure), report=report.pk) for figure in earned(report) if figure.size in offered]
    if own is None:
        return Effect(None, revision, new, Cause.CERTIFIED)
    if own.current.revision != revision:
        cause = Cause.CORRECTED if revision.is_correction and is_correction(report) else Cause.REVISED
        return Effect(own, revision, _still_tested(own, revision, new) + new, cause)
    of_series = _report_ids(report)
    others = [entry for entry in own.current.entries if entry["report"] not in of_series]
    if correction := is_correction(report):
        new = [entry for entry in new if not _outranked(entry, others)]
    return Effect(own, revision, _kept(others, new) + new, Cause.CORRECTED if correction else Cause.TESTED)


def _kept(old: list[Entry], new: list[Entry]) -> list[Entry]:
    return [entry for entry in old if not any(figures.displaces(_figure(one), _figure(entry)) for one in new)]


def _still_tested(own: Certification, revision: Revision, new: list[Entry]) -> list[Entry]:
    """Where a revision only adds sizes, the figures of the others stay. None passes to a size that was corrected."""
    listing = own.current
    if listing.revision not in revisions_that_stand_for(revision) or set(revision.fluids) - set(
        listing.revision.fluids
    ):
        return []
    same = set(revision.as_design().sizes)
    altered = {size.name for size in listing.as_design().sizes if size not in same}
    if not altered:
        return _kept(listing.entries, new)
    return [entry for entry in _kept(listing.entries, new) if _figure(entry).size not in (None, *altered)]


def _outranked(entry: Entry, others: list[Entry]) -> bool:
    """A correction of old tests does not raise a figure that later tests have lowered."""
    return any(figures.claims_no_more(_figure(other), _figure(entry)) for other in others)


def _without_series(report: Report, *, supported: list[CertifiedFigure]) -> list[Effect]:
    of_series = _report_ids(report)

    def stays(entry: Entry) -> bool:
        return entry["report"] not in of_series or any(figures.claims_no_more(_figure(entry), one) for one in supported)

    left = ((one, list(filter(stays, one.current.entries))) for one in _listed(report))
    return [
        Effect(one, one.current.revision, kept, Cause.CORRECTED) for one, kept in left if kept != one.current.entries
    ]


def _listed(report: Report) -> list[Certification]:
    return list(report.series.revision.design.certifications.select_related("listing__revision"))


def _report_ids(report: Report) -> set[int]:
    return set(report.series.reports.values_list("pk", flat=True))


def _figure(entry: Entry) -> CertifiedFigure:
    return figure_from_json(entry["figure"])
