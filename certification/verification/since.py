"""What the portal knows of a genuine document beyond the file. Whoever has the file sees it: it gives no reasons."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils import timezone

from certification.audit.models import Entry
from certification.evidence.models import Doubt
from certification.evidence.public import Doubted
from certification.evidence.queries import doubts_about, undecided_grounds
from certification.organizations.models import Organization
from certification.register import status
from certification.register.models import Certification, Listing, Term
from certification.reports.models import Report, Status
from certification.signing.models import Certificate
from certification.verification.checking import Check


@dataclass(frozen=True)
class Notice:
    text: str
    alarming: bool = False
    """Whether the document can no longer be taken at its word."""
    certification: Certification | None = None


_UNKNOWN = Notice("This portal has no record of this document. Ask the certifying body about it.", alarming=True)
_REPORTS = {
    Status.ACCEPTED: Notice("The report was accepted, and no later revision has been accepted in its place."),
    Status.SUPERSEDED: Notice("This revision of the report has been superseded. It no longer counts.", alarming=True),
    Status.RETURNED: Notice("The reviewer returned this report. It was not accepted.", alarming=True),
    Status.REJECTED: Notice("The reviewer rejected this report.", alarming=True),
}
_IN_GOOD_STANDING = (status.Status.CURRENT, status.Status.PENDING)


def notices(check: Check) -> list[Notice]:
    """The alarming ones first."""
    if not check.data:
        return []
    about_document = _report(check) if check.is_report else _certificate(check)
    found = dict.fromkeys([*about_document, *_revocations(check), *_history(check)])
    return sorted(found, key=lambda one: not one.alarming)


def _report(check: Check) -> Iterator[Notice]:
    report = Report.objects.filter(uid=check.data["uid"]).first()
    if report is None:
        yield _UNKNOWN
        return
    if report.status in (Status.RETURNED, Status.REJECTED) and report.signatures.filter(role="reviewer").exists():
        yield Notice(
            f"The acceptance of this report was a mistake, and has been taken back. It is {report.status}.", True
        )
    else:
        yield _REPORTS.get(report.state, Notice("The report has not been decided on yet."))
    if report.signatures.count() > len(check.signatures):
        yield Notice("This is an early copy. Ask for the one that has the later signatures.")
    if report.status == Status.ACCEPTED:
        yield from _resting_on(report)
    yield from _evidence(report)


def _resting_on(report: Report) -> Iterator[Notice]:
    if report.revised_because:
        yield Notice("Its data has been opened for a new revision, which has not been accepted so far.")
    for certification in Certification.objects.filter(listings__reports=report).distinct():
        if not certification.current.reports.filter(pk=report.pk).exists():
            yield Notice(f"Certification {certification} no longer rests on this report.", alarming=True)
        yield _standing(certification, certification.holder)
        yield from _doubted(certification, certification.holder)
    # A corrected report stands for the term that the first one earned.
    for term in Term.objects.filter(report__series=report.series_id):
        yield _standing(term.permission.certification, term.permission.holder)
        yield from _doubted(term.permission.certification, term.permission.holder)


def _evidence(report: Report) -> Iterator[Notice]:
    if undecided_grounds(report).exists():
        yield Notice("Something that this report rests on was withdrawn or has changed since it was signed.", True)
    # A doubt that was opened again has a later decision, which takes the place of the first.
    latest = {(one.certification_id, one.term_id, one.source): one for one in doubts_about(report).order_by("pk")}
    for doubt in latest.values():
        if doubt.closed_at is None:
            continue
        day = timezone.localdate(doubt.closed_at)
        if doubt.decision == Doubt.Decision.STANDS:
            yield Notice(f"Its evidence came into doubt. On {day} a reviewer decided that it stands.")
        elif doubt.decision == Doubt.Decision.SUSPENDED and doubt.permission_id:
            yield Notice(f"Its evidence came into doubt. On {day} a reviewer ended the term that it earned.", True)


def _doubted(certification: Certification, company: Organization) -> Iterator[Notice]:
    if note := Doubted([certification.pk]).note(certification.pk, company.pk):
        yield Notice(f"Certification {certification} is in doubt. {note}", True, certification)


def _certificate(check: Check) -> Iterator[Notice]:
    listing = Listing.objects.filter(uid=check.data["uid"]).first()
    if listing is None:
        yield _UNKNOWN
        return
    if listing.ended_on:
        yield Notice(f"This issue of the certificate was superseded on {listing.ended_on}.", alarming=True)
    yield _standing(listing.certification, listing.certification.holder)
    yield from _doubted(listing.certification, listing.certification.holder)


def _standing(certification: Certification, company: Organization) -> Notice:
    today = status.Standing(certification, company).on(timezone.localdate()) or status.Status.PENDING
    text = f"The status of certification {certification} for {company} today: {today.label.lower()}."
    if today == status.Status.PENDING:
        text += " There is no permission to stamp yet."
    return Notice(text, today not in _IN_GOOD_STANDING, certification)


def _revocations(check: Check) -> Iterator[Notice]:
    for signature in check.signatures:
        certificate = Certificate.objects.filter(fingerprint=signature.fingerprint).first()
        if certificate is None:
            yield Notice(f"This portal did not issue the certificate of {signature.name}.", alarming=True)
        elif certificate.revoked_at:
            revoked = f"The certificate of {signature.name} was revoked on {timezone.localdate(certificate.revoked_at)}"
            doubted = certificate.doubted_from and certificate.doubted_from <= timezone.localdate(signature.signed_at)
            if doubted or certificate.revoked_at < signature.signed_at:
                yield Notice(f"{revoked}, and this signature is in doubt: someone else may have made it.", True)
            else:
                yield Notice(f"{revoked}, after this signature was made. The signature stands.")


def _history(check: Check) -> Iterator[Notice]:
    """The file pins the audit trail as it was when it was rendered and at each signature."""
    pinned = {(one.statement.audit_number, one.statement.audit_digest) for one in check.signatures}
    pinned.add((check.data["audit"]["number"], check.data["audit"]["digest"]))
    if any(number and not Entry.objects.filter(number=number, digest=digest).exists() for number, digest in pinned):
        text = "The portal's audit trail contradicts this file: history has been lost or rewritten. Keep the file."
        yield Notice(text, alarming=True)
