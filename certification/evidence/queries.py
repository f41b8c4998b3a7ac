from django.db.models import Exists, OuterRef, Q, QuerySet

from calculations import editions
from certification.accounts.models import User
from certification.common.doubts import Cause
from certification.evidence.models import OPEN, Doubt, Ground, RulesCheck
from certification.organizations.models import Organization
from certification.organizations.roles import belongs_to, is_body, is_reviewer, organization_ids
from certification.register.models import Certification
from certification.register.queries import visible_certifications, visible_permissions
from certification.reports.models import Report
from certification.reports.queries import impartial_reviewers


def unclosed() -> QuerySet[Doubt]:
    return Doubt.objects.filter(OPEN)


def doubts_over(certification: Certification, company: Organization | None = None) -> QuerySet[Doubt]:
    """The open ones on its figures, and on the terms of this company: by default, its holder."""
    company_id = company.pk if company else certification.holder_id
    return unclosed().filter(Q(permission=None) | Q(permission__holder=company_id), certification=certification)


def in_doubt(certification: str = "pk", company: str = "holder") -> Exists:
    """``doubts_over`` as an annotation. The arguments are the paths to the two in the outer query."""
    concerned = Q(permission=None) | Q(permission__holder=OuterRef(company))
    return Exists(unclosed().filter(concerned, certification=OuterRef(certification)))


def visible_doubts(user: User) -> QuerySet[Doubt]:
    """Whoever sees a certification or a permission sees that it is in doubt. Fewer see why."""
    if is_body(user):
        return Doubt.objects.all()
    on_figures = Q(permission=None, certification__in=visible_certifications(user))
    return Doubt.objects.filter(on_figures | Q(permission__in=visible_permissions(user)))


def own_doubts(user: User) -> QuerySet[Doubt]:
    own = organization_ids(user)
    return Doubt.objects.filter(Q(permission=None, certification__holder__in=own) | Q(permission__holder__in=own))


def sees_causes(doubt: Doubt, user: User) -> bool:
    """Maker and assembler do not see each other's."""
    return is_body(user) or belongs_to(user, doubt.holder)


def to_decide() -> QuerySet[Doubt]:
    """The open ones, longest waiting first, without those that wait for the decision on another."""
    waits = Q(follows__isnull=False, follows__closed_at=None)
    return unclosed().exclude(waits).order_by("opened_at", "pk")


def in_full(doubts: QuerySet[Doubt]) -> QuerySet[Doubt]:
    """With all that a list shows."""
    return doubts.select_related(
        "certification__design", "certification__holder", "permission__holder", "follows__certification", "term"
    ).prefetch_related("grounds", "own_grounds")


def reports_in_question(doubt: Doubt) -> QuerySet[Report]:
    """Those of its own grounds' reports on which this certification or term rests, or rested."""
    touched = Report.objects.filter(grounds__in=doubt.own_grounds.all()).distinct()
    if doubt.permission:
        return touched.filter(series__in=doubt.permission.terms.values("report__series"))
    return touched.filter(series__in=doubt.certification.listings.values("reports__series"))


def may_close(doubt: Doubt, user: User) -> bool:
    """A reviewer who belongs to no company concerned, and had no hand in the tests that are in question."""
    if not is_reviewer(user) or belongs_to(user, doubt.holder) or belongs_to(user, doubt.certification.holder):
        return False
    if doubt.follows and not may_close(doubt.follows, user):
        return False
    return all(impartial_reviewers(report).contains(user) for report in reports_in_question(doubt))


def closed_along(doubt: Doubt, decision: str, user: User) -> list[Doubt]:
    """The doubts that have no ground but this one's, and so share its decision.

    A combination shares it only if its valve or disk stands. Otherwise its factor needs a decision of its own.
    """
    grounds = set(doubt.grounds.all())
    found = []
    for follower in doubt.followers.filter(OPEN, own_grounds=None):
        shares = follower.permission_id or decision == Doubt.Decision.STANDS
        if shares and set(follower.grounds.all()) <= grounds and may_close(follower, user):
            found += [follower, *closed_along(follower, decision, user)]
    return found


def doubts_about(report: Report) -> QuerySet[Doubt]:
    """Open or closed: those with a ground in this report, on a certification or term that rests or rested on it."""
    listed = Q(permission=None, certification__listings__reports=report)
    earned = Q(permission__terms__report__series=report.series_id)
    return Doubt.objects.filter(listed | earned, own_grounds__reports=report).distinct()


def undecided_grounds(report: Report) -> QuerySet[Ground]:
    """What has happened to the report's evidence and is in no doubt, since nothing listed rests on the report."""
    standing = report.grounds.filter(taken_back_at=None).exclude(cause=Cause.REOPENED)
    return standing.exclude(doubts__in=doubts_about(report))


def running_check() -> RulesCheck | None:
    return RulesCheck.objects.filter(rules_version=editions.RULES_VERSION, finished_at=None).first()
