"""A certification's whole file as one zip, which can be kept and checked without the portal."""

import hashlib
import json
from collections.abc import Iterator
from tempfile import TemporaryFile
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.db.models import Model, Q, QuerySet
from django.utils import timezone
from django.utils.text import slugify

from calculations.methods import procedures
from certification.accounts.models import User
from certification.audit import trail
from certification.audit.models import Entry
from certification.designs.queries import visible_designs
from certification.files.models import StoredFile
from certification.files.store import read
from certification.register import certificate
from certification.register.models import Certification, Listing
from certification.register.queries import visible_history, visible_permissions
from certification.register.status import periods
from certification.reports.models import Report
from certification.reports.queries import visible_history as report_history
from certification.reports.queries import visible_reports
from certification.signing.authority import roots_pem

MANIFEST = "SHA256SUMS"


def build(certification: Certification, user: User) -> IO[bytes]:
    """With only what this user may see. ``sha256sum -c SHA256SUMS`` checks it."""
    output, sums = TemporaryFile(), []  # noqa: SIM115 - the response closes it
    with ZipFile(output, "w", ZIP_DEFLATED) as archive:
        for name, data in _members(certification, user):
            archive.writestr(name, data)
            sums.append(f"{hashlib.sha256(data).hexdigest()}  {name}\n")
        archive.writestr(MANIFEST, "".join(sums))
    output.seek(0)
    return output


def reports_of(certification: Certification, user: User) -> QuerySet[Report]:
    """Every revision of each report that a figure or a term rests on, and those of production samples that failed."""
    relied_on = Report.objects.filter(
        Q(listings__certification=certification) | Q(terms__permission__certification=certification)
    )
    of_samples = [one.method for one in procedures() if not one.certifies]
    samples = Q(series__method__in=of_samples, series__revision__design=certification.design_id)
    found = visible_reports(user).filter(Q(series__in=relied_on.values("series")) | samples)
    return found.select_related("file", "series").order_by("pk")


def _members(certification: Certification, user: User) -> Iterator[tuple[str, bytes]]:
    yield "certification.json", json.dumps(_record(certification, user), ensure_ascii=False, indent=1).encode()
    yield "root-certificates.pem", roots_pem()
    for name, file in dict(_files(certification, user)).items():
        if file:
            stem, _, suffix = file.name.rpartition(".")
            yield f"{name}-{slugify(stem)[:80]}.{slugify(suffix)[:10]}", read(file)


def _files(certification: Certification, user: User) -> Iterator[tuple[str, StoredFile | None]]:
    sees_design = visible_designs(user).filter(pk=certification.design_id).exists()
    for issue, listing in enumerate(certification.listings.all(), start=1):
        yield f"certificates/{issue}", listing.certificate
        if sees_design:
            yield f"drawings/revision-{listing.revision.number}", listing.revision.drawing
            yield f"bursts/revision-{listing.revision.number}", listing.revision.verification_burst
    for report in reports_of(certification, user):
        yield f"reports/{report.series_id}-{report.revision}-{report.status}", report.file
        for upload in report.series.uploads.select_related("file"):
            yield f"sheets/{report.series_id}-{upload.pk}", upload.file


def _record(certification: Certification, user: User) -> dict[str, Any]:
    today = timezone.localdate()
    terms = ("holder__name", "terms__starts_on", "terms__expires_on")
    permissions = visible_permissions(user).filter(certification=certification).exclude(terms=None).values_list(*terms)
    return {
        "format": "reliefcert-certification-file",
        "version": 1,
        "number": certification.number,
        "as_of": str(today),
        "listings": [_listed(listing) for listing in certification.listings.all()],
        "status": [
            {"from": str(one.first), "to": str(one.last), "status": one.status} for one in periods(certification, today)
        ],
        "terms": [{"holder": holder, "from": str(first), "to": str(last)} for holder, first, last in permissions],
        "history": _entries(visible_history(certification, user)),
        "histories": [
            {"of": str(one), "history": _entries(_history(one, user))} for one in _grounds(certification, user)
        ],
    }


def _listed(listing: Listing) -> dict[str, Any]:
    """An earlier listing of a combination may have had other names than today's. Its own certificate states them."""
    left_out = ("valve", "disk") if listing.ended_on else ()
    return {key: value for key, value in certificate.contents(listing).items() if key not in left_out}


def _grounds(certification: Certification, user: User) -> Iterator[Model]:
    """The records behind it. Their histories hold the corrections, signatures, comments and decisions."""
    yield from visible_designs(user).filter(pk=certification.design_id)
    reports = reports_of(certification, user)
    yield from dict.fromkeys(one for report in reports for one in (report.series, report))


def _history(record: Model, user: User) -> QuerySet[Entry]:
    return report_history(record, user) if isinstance(record, Report) else trail.history(record)


def _entries(entries: QuerySet[Entry]) -> list[dict[str, Any]]:
    return [
        {
            "number": one.number,
            "digest": one.digest,
            "at": one.at.isoformat(),
            "what": one.sentence,
            "details": one.details,
        }
        for one in entries
    ]
