"""Follow the links from a record to all that rests on it. Nothing is written here."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.db.models import Model, Q, QuerySet
from django.utils import timezone

from certification.common.doubts import Resting
from certification.designs.models import Design, Pairing, Revision, Size
from certification.designs.pairings import pairing_in_force
from certification.evidence.models import Link
from certification.jobs.queue import reference
from certification.organizations.models import (
    Authorization,
    Calibration,
    Instrument,
    LaboratoryAcceptance,
    ObserverAcceptance,
    Organization,
    Validity,
)
from certification.register.combinations import certification_of
from certification.register.models import Certification, Interruption, Listing, Permission, Term
from certification.reports.models import UNDECIDED, Report, Signature, Status
from certification.signing.models import Certificate
from certification.testruns.models import Run, Series, Upload

Kind = Link.Kind
VALIDITIES: dict[type[Validity], Link.Kind] = {
    LaboratoryAcceptance: Kind.LABORATORY,
    ObserverAcceptance: Kind.OBSERVER,
    Calibration: Kind.CALIBRATION,
}


@dataclass(frozen=True)
class Reach:
    """What rests on a record directly. A term's figure and a combination's parts carry a doubt further."""

    reports: list[Report] = field(default_factory=list)
    certifications: list[Certification] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)


def resting_on(record: Model, *, since: date | None = None) -> Resting:
    direct = reach(record, since=since)
    combinations = [one for part in direct.certifications for one in combinations_with(part)]
    certifications = list(dict.fromkeys([*direct.certifications, *combinations]))
    on_figures = running_terms().filter(permission__certification__in=certifications)
    return Resting(direct.reports, certifications, list(dict.fromkeys([*direct.terms, *on_figures])))


def reach(record: Model, *, since: date | None = None, with_takers: bool = True) -> Reach:
    """``with_takers`` includes the reports that took runs from one of those found."""
    ids = set(_report_ids(record, since))
    if with_takers:
        ids |= set(_linked(Kind.REPORT, ids))
    reports = list(_that_count(Report.objects.filter(pk__in=ids)))
    certifications, terms = _named_by(record)
    listed = Certification.objects.filter(listing__reports__in=reports)
    return Reach(
        reports,
        [one for one in dict.fromkeys([*listed, *certifications]) if one.current.entries],
        list(dict.fromkeys([*terms_on(reports), *terms])),
    )


def source_of(record: Model) -> str:
    """All that happens to one series is one matter, and so is all that happens to one certification's entry."""
    match record:
        case Run() | Upload() | Report():
            return reference(record.series)
        case Size() | Pairing():
            return reference(record.revision)
        case Listing() | Interruption():
            return reference(record.certification)
    return reference(record)


def running_terms() -> QuerySet[Term]:
    """Those of today and those to come."""
    running = Term.objects.filter(expires_on__gte=timezone.localdate(), void_from=None)
    return running.select_related("permission__holder")


def reports_under(term: Term) -> list[Report]:
    """The report that earned it, or the correction that was accepted in that one's place."""
    if term.report is None:
        return []
    return list(Report.objects.filter(series=term.report.series_id, status=Status.ACCEPTED)) or [term.report]


def terms_on(reports: list[Report]) -> list[Term]:
    of_series = running_terms().filter(report__series__in={report.series_id for report in reports})
    return [term for term in of_series if set(reports_under(term)) & set(reports)]


def parts_of(combination: Certification) -> list[Certification]:
    """The certifications of the valve and the disk that it names."""
    if not combination.current.entries or not (pairing := pairing_in_force(combination.current.revision)):
        return []
    named = [(pairing.valve, pairing.valve_number), (pairing.disk, pairing.disk_number)]
    found = [certification_of(revision, number) for revision, number in named if revision]
    return [part for part in found if part and part != combination]


def combinations_with(part: Certification) -> list[Certification]:
    naming = Pairing.objects.filter(Q(valve__design=part.design_id) | Q(disk__design=part.design_id))
    candidates = Certification.objects.filter(design__in=naming.values("revision__design")).exclude(listing=None)
    return [one for one in candidates if part in parts_of(one)]


def _report_ids(record: Model, since: date | None) -> Iterable[int]:
    match record:
        case LaboratoryAcceptance() | ObserverAcceptance() | Calibration():
            return _linked(VALIDITIES[type(record)], [record.pk], since or record.withdrawn_from)
        case Instrument():
            return _linked(Kind.CALIBRATION, record.calibrations.values("pk"), since)
        case Organization():
            return _linked(Kind.LABORATORY, record.acceptances.values("pk"), since)
        case Design():
            return _linked(Kind.REVISION, record.revisions.values("pk"))
        case Revision():
            return _linked(Kind.REVISION, [record.pk])
        case Size() | Pairing():
            return _linked(Kind.REVISION, [record.revision_id])
        case Run():
            return _linked(Kind.RUN, [record.pk])
        case Upload():
            return _linked(Kind.RUN, Run._base_manager.filter(upload=record).values("pk"))
        case Series():
            return Link.objects.filter(report__series=record).values_list("report", flat=True)
        case Report():
            return [record.pk]
        case Certificate():
            return _signed_with(record)
        case Certification() | Listing() | Interruption() | Permission() | Term() | Authorization():
            return []
    raise TypeError(f"Say in evidence/tracing.py what rests on a {type(record).__name__}.")


def _named_by(record: Model) -> tuple[Iterable[Certification], Iterable[Term]]:
    """What rests on the record without a report between them, as an imported entry does."""
    listed = Certification.objects.exclude(listing=None)
    match record:
        case Organization():
            return listed.filter(holder=record), running_terms().filter(permission__holder=record)
        case Design():
            return listed.filter(design=record), []
        case Revision():
            return listed.filter(listing__revision=record), []
        case Size() | Pairing():
            return listed.filter(listing__revision=record.revision_id), []
        case Certification():
            return listed.filter(pk=record.pk), []
        case Listing():
            return listed.filter(pk=record.certification_id), []
        case Interruption():
            return combinations_with(record.certification), []
        case Permission():
            return [], running_terms().filter(permission=record)
        case Term():
            return [], running_terms().filter(pk=record.pk)
    return [], []


def _linked(kind: Link.Kind, ids: Iterable[Any], since: date | None = None) -> Iterable[int]:
    links = Link.objects.filter(kind=kind, record_id__in=ids)
    if since:
        links = links.filter(last_test_date__gte=since)
    return links.values_list("report", flat=True)


def _signed_with(certificate: Certificate) -> Iterable[int]:
    """From the day on which someone else may have had the key."""
    signatures = Signature.objects.filter(signer=certificate.user_id or 0, signed_at__gte=certificate.valid_from)
    if certificate.retired_at:
        signatures = signatures.filter(signed_at__lte=certificate.retired_at)
    if certificate.doubted_from:
        signatures = signatures.filter(signed_at__date__gte=certificate.doubted_from)
    return signatures.values_list("report", flat=True)


def _that_count(reports: QuerySet[Report]) -> QuerySet[Report]:
    """A report that was turned down or superseded says so itself, unless something still rests on it."""
    in_use = Q(listings__isnull=False, listings__ended_on=None) | Q(terms__isnull=False)
    return reports.filter(Q(status__in=(*UNDECIDED, Status.ACCEPTED)) | in_use).distinct()
