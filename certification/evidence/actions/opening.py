"""Open doubts. Other apps reach these functions through ``certification.common.doubts``."""

from datetime import datetime

from django.db import transaction
from django.db.models import Max, Model, Q

from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import Cause
from certification.evidence import letters, tracing, undone
from certification.evidence.models import OPEN, Doubt, Ground
from certification.register.models import Certification, Term
from certification.reports.models import Report, Signature, Status

_OWN_REPORT_ONLY = (Cause.REOPENED, Cause.RULES)
"""These leave the runs as they were, so they say nothing against a report that took the runs."""


@transaction.atomic
def open_doubts(
    record: Model,
    *,
    cause: Cause,
    by: User | None,
    summary: str = "",
    reason: str = "",
    source: str = "",
    tell: bool = True,
) -> list[Doubt]:
    """Returns the new doubts. Where one of the same source is still open, the ground is added to that one.

    With ``tell=False`` the mail waits for ``letters.tell_untold``, so that many doubts go into one message.
    """
    with_takers = cause not in _OWN_REPORT_ONLY
    reach = tracing.reach(record, with_takers=with_takers)
    if in_review := [report.pk for report in reach.reports if report.status == Status.SUBMITTED]:
        # A reviewer may be accepting one of them this moment. Wait for that, so as to see what it lists.
        list(Report.objects.filter(pk__in=in_review).order_by("pk").select_for_update(no_key=True))
        reach = tracing.reach(record, with_takers=with_takers)
    if not (reach.reports or reach.certifications or reach.terms or cause == Cause.GEOMETRY):
        return []
    ground = Ground.objects.create(
        cause=cause,
        source=source or tracing.source_of(record),
        summary=summary or f"{Cause(cause).label}: {record}.",
        reason=reason,
        raised_by=by,
    )
    ground.reports.set(reach.reports)
    opened: list[Doubt] = []
    # What rests on the record itself comes first, so that it is not taken for a mere follower.
    for term in reach.terms:
        _place(ground, term.permission.certification, opened, term=term)
    on_figures = [_place(ground, certification, opened) for certification in reach.certifications]
    for doubt in filter(None, on_figures):
        _spread(ground, doubt, opened)
    if tell:
        letters.tell_opened(opened)
    return opened


@transaction.atomic
def carry_doubts(certification: Certification, *, tell: bool = True) -> list[Doubt]:
    """Open what its present listing and terms lack. A ground that a reviewer has decided on does not come back,
    unless the suspension or the amendment that settled it has been undone.
    """
    standing = Ground.objects.filter(taken_back_at=None).distinct()
    certification = Certification.objects.get(pk=certification.pk)  # the caller's may have an earlier listing
    opened: list[Doubt] = []
    for term in tracing.running_terms().filter(permission__certification=certification):
        for ground in standing.filter(reports__in=tracing.reports_under(term)):
            _place(ground, certification, opened, term=term)
    for ground in standing.filter(reports__listings=certification.listing_id):
        _place(ground, certification, opened, accepted_at=_last_accepted(ground, certification))
    for closed, ground in undone.unsettled(certification):
        again = _place(ground, certification, opened, term=closed.term, after=closed.closed_at)
        if again and not again.permission_id:
            _spread(ground, again, opened, after=closed.closed_at)
    on_figures = Doubt.objects.filter(OPEN, permission=None)
    for doubt in on_figures.filter(certification__in=tracing.parts_of(certification)):
        for ground in doubt.grounds.all():
            _place(ground, certification, opened, follows=doubt)
    for doubt in on_figures.filter(certification=certification):
        for ground in doubt.grounds.all():
            _spread(ground, doubt, opened)
    if tell:
        letters.tell_opened(opened)
    return opened


def _last_accepted(ground: Ground, certification: Certification) -> datetime | None:
    """When the newest of the ground's reports that the certification lists was accepted."""
    reports = ground.reports.filter(listings=certification.listing_id)
    signatures = Signature.objects.filter(role=Signature.Role.REVIEWER, report__in=reports)
    return signatures.aggregate(last=Max("signed_at"))["last"]


def _spread(ground: Ground, doubt: Doubt, opened: list[Doubt], after: datetime | None = None) -> None:
    """From a certification's figures to its terms, and to the combinations that name it, with their terms."""
    for term in tracing.running_terms().filter(permission__certification=doubt.certification_id):
        _place(ground, doubt.certification, opened, term=term, follows=doubt, after=after)
    for combination in tracing.combinations_with(doubt.certification):
        if follower := _place(ground, combination, opened, follows=doubt, after=after):
            _spread(ground, follower, opened, after)


def _place(
    ground: Ground,
    certification: Certification,
    opened: list[Doubt],
    *,
    term: Term | None = None,
    follows: Doubt | None = None,
    accepted_at: datetime | None = None,
    after: datetime | None = None,
) -> Doubt | None:
    """The doubt that now has the ground; None if one on this record had it already. A new one joins ``opened``.

    A decision made before ``accepted_at`` did not have that report in view, and so does not cover it. Nor does
    the decision on a doubt that was opened before ``after``, the time of a decision that has been undone.
    """
    permission = term.permission if term else None
    its_doubts = Doubt.objects.filter(certification=certification, permission=permission, term=term)
    covering = its_doubts.filter(OPEN | Q(closed_at__gte=accepted_at)) if accepted_at else its_doubts
    if after:
        covering = covering.filter(OPEN | Q(opened_at__gte=after))
    if covering.filter(grounds=ground).exists():
        return None
    still_open = its_doubts.filter(OPEN).select_for_update(no_key=True, of=["self"])
    doubt = still_open.filter(_same_matter(ground, follows)).first()
    if doubt is None:
        doubt, is_new = Doubt.objects.get_or_create(
            certification=certification,
            permission=permission,
            term=term,
            source=ground.source,
            closed_at=None,
            defaults={
                "listing": certification.current,
                "term_expires_on": term.expires_on if term else None,
                "follows": follows,
            },
        )
        if is_new:
            opened.append(doubt)
            # Its holder reads this, and is not to learn what happened at another company.
            cause = f"It follows from the doubt on {follows.subject}" if follows else Cause(ground.cause).label
            trail.record("doubt.opened", doubt, by=None, on=doubt.subject, cause=cause)
    elif doubt.follows_id and follows is None and doubt.source == ground.source:
        doubt.follows = None  # it now has a ground of its own, and needs a decision of its own
        doubt.save(update_fields=["follows"])
    doubt.grounds.add(ground)
    if follows is None:
        doubt.own_grounds.add(ground)
    return doubt


def _same_matter(ground: Ground, follows: Doubt | None) -> Q:
    """A valve or disk that is suspended over a doubt gives no second doubt to a combination that has the first."""
    same = Q(source=ground.source)
    if follows:
        return same | Q(follows=follows)
    if ground.cause == Cause.PART:
        return same | Q(follows__certification=int(ground.source.partition(":")[2]), permission=None)
    return same
