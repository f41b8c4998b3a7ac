"""Write permissions to stamp. The caller checks who asks, works out the dates, and holds the transaction."""

from datetime import date

from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import carry_doubts
from certification.common.errors import Conflict, required
from certification.organizations.models import Organization
from certification.register.models import Certification, Permission, Revocation, Term
from certification.register.status import DAY
from certification.reports.models import Report


def permission_of(certification: Certification, holder: Organization) -> Permission:
    """The company's permission, locked. One without a term is pending."""
    permission, _ = Permission.objects.get_or_create(certification=certification, holder=holder)
    return Permission.objects.select_for_update(no_key=True).get(pk=permission.pk)


def grant(permission: Permission, *, starts_on: date, expires_on: date, report: Report | None, by: User) -> Term:
    """Begin a term. It ends a revocation, but the terms that a reviewer had ended do not come back with that."""
    if permission.revocations.filter(ended_on=None, for_failure=False).exists():
        permission.terms.filter(void_from=None).update(void_from=starts_on)
    term = _add_term(permission, starts_on, expires_on, report)
    _end_revocations(permission, starts_on)
    mark_renewal(permission, under_review_since=None)
    trail.record("permission.granted", permission, by=by, starts_on=str(starts_on), expires_on=str(expires_on))
    return term


def extend(permission: Permission, *, expires_on: date, report: Report | None, by: User) -> Term:
    """Add a term from the day after the last one's expiry, so that no gap is left. A revocation stays."""
    last = permission.terms.filter(void_from=None).order_by("expires_on").last()
    if last is None or expires_on <= last.expires_on:
        raise Conflict(f"There is no term that could be extended to {expires_on}.")
    term = _add_term(permission, last.expires_on + DAY, expires_on, report)
    mark_renewal(permission, under_review_since=None)
    trail.record("permission.extended", permission, by=by, expires_on=str(expires_on))
    return term


def cut_short(term: Term, *, last_day: date, by: User) -> bool:
    """End a term that no test supports any more. One that would then have no day is removed, and False returned."""
    trail.record("permission.term_cut_short", term.permission, by=by, term=str(term), last_day=str(last_day))
    if last_day < term.starts_on:
        term.delete()
        return False
    term.expires_on = min(term.expires_on, last_day)
    term.save()
    return True


def void_terms(certification: Certification, *, by: User) -> None:
    """At a transfer. Whoever builds the type under its new holder must pass production tests first."""
    today = timezone.localdate()
    for permission in certification.permissions.select_for_update(no_key=True):
        mark_renewal(permission, under_review_since=None)
        if permission.terms.filter(void_from=None).update(void_from=today):
            trail.record("permission.ended_with_the_transfer", permission, by=by)


def revoke(
    permission: Permission, *, starts_on: date, reason: str, by: User | None, for_failure: bool = False
) -> Revocation:
    """``starts_on`` is the first day without the permission, and may be a day to come."""
    revocation = permission.revocations.create(starts_on=starts_on, reason=required(reason), for_failure=for_failure)
    trail.record("permission.revoked", permission, by=by, starts_on=str(starts_on), reason=revocation.reason)
    return revocation


def lift_revocation(permission: Permission, *, on: date, reason: str, by: User) -> None:
    """Call off a revocation from that day. One that had not begun by then never holds."""
    if _end_revocations(permission, on):
        trail.record("permission.revocation_lifted", permission, by=by, on=str(on), reason=required(reason))


def call_off(revocation: Revocation, *, on: date, reason: str, by: User | None) -> None:
    """As ``lift_revocation``, for one of several."""
    _end(revocation, on)
    trail.record("permission.revocation_lifted", revocation.permission, by=by, on=str(on), reason=reason)


def mark_renewal(permission: Permission, *, under_review_since: date | None) -> None:
    """The days that an earlier mark has covered keep it."""
    since = permission.renewal_under_review_since
    until = min(under_review_since or date.max, timezone.localdate())
    if since and since < until:
        permission.renewal_reviews.create(starts_on=since, ended_on=until)
    permission.renewal_under_review_since = under_review_since
    permission.save(update_fields=["renewal_under_review_since"])


def _add_term(permission: Permission, starts_on: date, expires_on: date, report: Report | None) -> Term:
    edition = report.series.edition if report else permission.certification.current.edition
    term = permission.terms.create(starts_on=starts_on, expires_on=expires_on, report=report, edition=edition)
    carry_doubts(permission.certification)
    return term


def _end_revocations(permission: Permission, day: date) -> bool:
    revocations = list(permission.revocations.filter(ended_on=None))
    for revocation in revocations:
        _end(revocation, day)
    return bool(revocations)


def _end(revocation: Revocation, day: date) -> None:
    revocation.ended_on = max(day, revocation.starts_on)
    revocation.save()
