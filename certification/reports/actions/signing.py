from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import link_report
from certification.common.errors import Conflict
from certification.common.records import lock
from certification.files.store import read, store
from certification.jobs.mail import send_mail
from certification.organizations import roles
from certification.reports import notices
from certification.reports.actions.revising import supersede
from certification.reports.document import file_name
from certification.reports.meanings import meaning, role_title
from certification.reports.models import Report, Signature, Status
from certification.reports.queries import parties, visible_reports
from certification.reports.readiness import obstacles
from certification.signing import documents, passwords
from certification.testruns import picks
from certification.testruns.actions.state import freeze
from certification.testruns.models import Series
from certification.testruns.queries import observes

Role = Signature.Role


def lock_report(allowed: QuerySet[Report], report_id: int) -> Report:
    """Lock its series, then the report."""
    series = lock(Series.objects.all(), get_object_or_404(allowed, pk=report_id).series_id)
    report = lock(allowed, report_id)
    report.series = series
    return report


def role_to_sign(report: Report, user: User) -> Signature.Role:
    """The role in which this person can sign now. Raises if there is none."""
    series = report.series
    is_observer = observes(user, series)
    is_signer = roles.belongs_to(user, series.owner, is_signer=True)
    roles.require(is_observer or is_signer, f"the series' Authorized Observer or a signer of {series.owner}")
    _refuse_second_role(report, user)
    if report.status == Status.AWAITING_OBSERVER and is_observer:
        return Role.OBSERVER
    if report.status == Status.AWAITING_MANUFACTURER and is_signer:
        return Role.MANUFACTURER
    raise Conflict(f"{report} does not wait for your signature: it is now “{report.state.label}”.")


def sign_report(report_id: int, *, by: User, password: str, shown: str | None = None) -> Report:
    """The observer's signature, or after it the manufacturer's. Call it outside any transaction.

    ``shown`` is the digest of the notices that a page showed the signer. If they have changed, nothing is signed.
    """
    role_to_sign(get_object_or_404(visible_reports(by), pk=report_id), by)
    passwords.confirm(by, password)
    return sign_confirmed(report_id, by, shown)


@transaction.atomic
def sign_confirmed(report_id: int, by: User, shown: str | None = None) -> Report:
    """The rest of ``sign_report``, for a caller that has made sure who signs."""
    report = lock_report(visible_reports(by), report_id)
    if role_to_sign(report, by) == Role.OBSERVER:
        _add_signature(report, Role.OBSERVER, by, shown, then=Status.AWAITING_MANUFACTURER)
        freeze(report.series)
        _tell_manufacturer(report, by)
    else:
        report.submitted_at = timezone.now()
        _add_signature(report, Role.MANUFACTURER, by, shown, then=Status.SUBMITTED)
        _tell_reviewers(report, by)
        picks.announce(report.series)
    return report


@transaction.atomic
def countersign(report: Report, *, by: User, shown: str | None = None) -> Report:
    """Add the reviewer's signature and accept. The caller has confirmed the password, and tells the parties."""
    series = lock_report(Report.objects.all(), report.pk).series
    report.refresh_from_db()
    concerned = (series.owner, series.partner, series.laboratory, series.revision.design.manufacturer)
    roles.require_impartial_reviewer(by, *concerned)
    if report.status != Status.SUBMITTED:
        raise Conflict(f"{report} is not in review: it is now “{report.state.label}”. Nothing was changed.")
    _refuse_second_role(report, by)
    _add_signature(report, Role.REVIEWER, by, shown, then=Status.ACCEPTED)
    for earlier in series.reports.select_for_update(no_key=True).filter(status=Status.ACCEPTED).exclude(pk=report.pk):
        supersede(earlier, by=by)
    return report


def _refuse_second_role(report: Report, user: User) -> None:
    if earlier := report.signatures.filter(signer=user).first():
        role = role_title(report, Role(earlier.role))
        raise Conflict(f"You have signed {report} already, as {role}. Each of its signatures is another person's.")


def _add_signature(report: Report, role: Signature.Role, by: User, shown: str | None, *, then: Status) -> None:
    if problems := obstacles(report):
        raise Conflict(*problems)
    before_signer = notices.notices_for(report, by)
    digest = notices.digest(report, before_signer)
    if shown is not None and shown != digest:
        raise Conflict("The warnings have changed since this page was shown. Read them, and sign again.")
    assert report.file is not None
    words = meaning(report, role)
    pdf = documents.sign(read(report.file), role.value, by=by, role=role_title(report, role), meaning=words)
    report.file = store(pdf, file_name(report))
    report.advance(to=then)
    kept = {"notices": notices.to_json(before_signer), "shown_on_page": shown is not None}
    report.signatures.create(role=role, signer=by, file=report.file, **kept)
    link_report(report)
    # More people read the trail than may read the notices, so it holds only their hash.
    details = {"sha256": report.file.sha256, "notices_sha256": digest, "notices_shown_on_page": shown is not None}
    trail.record("report.signed", report, by=by, role=role_title(report, role), meaning=words, **details)


def _tell_manufacturer(report: Report, by: User) -> None:
    series = report.series
    signers = roles.people_of(series.owner, is_signer=True).exclude(pk=by.pk)
    send_mail(
        signers or roles.people_of(series.owner),
        subject=f"{report} is ready for the signature of {series.owner}",
        body=f"{by} has signed the test data report of {series.revision} as Authorized Observer. "
        f"It goes to review once a signer of {series.owner} has signed it too.",
        link=report.get_absolute_url(),
    )


def _tell_reviewers(report: Report, by: User) -> None:
    series = report.series
    send_mail(
        [*roles.reviewers(), *parties(series)],
        subject=f"{report} has been submitted for review",
        body=f"{by} has signed the test data report of {series.revision} for {series.owner}. "
        f"Its verdict is “{report.evaluation.outcome.verdict.label}”. A reviewer decides on it next.",
        link=report.get_absolute_url(),
    )
