"""Close a company and reopen it. The caller holds the transaction and the lock on the company."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Q, QuerySet
from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.common.records import lock
from certification.designs.models import AssemblerAuthorization
from certification.jobs.mail import send_mail
from certification.organizations.actions.departures import look_for_stalls
from certification.organizations.models import Closure, Membership, Organization
from certification.organizations.roles import STAMPING_KINDS, Kind, memberships_held, people_of
from certification.register.models import Listing
from certification.renewals import failing
from certification.renewals.actions import cancel_test
from certification.renewals.models import Outcome, ProductionTest, TestRequest
from certification.reports.actions.revising import supersede
from certification.reports.models import UNDECIDED, Status
from certification.testruns.actions.evaluating import evaluate_again
from certification.testruns.actions.state import unfreeze
from certification.testruns.models import Order, Series


def stranded_series(company: Organization) -> list[Series]:
    """The open series that cannot be finished without the company."""
    own = Series.objects.filter(Q(owner=company) | Q(laboratory=company), abandoned_at=None, rejected=False)
    return [series for series in own.order_by("pk").prefetch_related("reports") if _needs(series, company)]


def _needs(series: Series, company: Organization) -> bool:
    latest = next(iter(series.reports.all()), None)
    if not series.frozen or latest is None:
        return True
    if latest.status == Status.ACCEPTED:
        return open_tests([series]).exists()
    # Once its observer has signed, a report goes on without the laboratory.
    return series.owner == company or latest.status not in (Status.AWAITING_MANUFACTURER, Status.SUBMITTED)


def open_tests(series: list[Series]) -> QuerySet[ProductionTest]:
    return ProductionTest.objects.filter(series__in=series, outcome=Outcome.OPEN)


def undecided_failures(company: Organization) -> Iterator[ProductionTest]:
    """Closing must not be a way to leave a failed sample behind."""
    for test in open_tests(stranded_series(company)):
        if failing.against_cancelling(test, test.series.evaluation):
            yield test


def open_orders(company: Organization) -> QuerySet[Order]:
    return Order.objects.filter(Q(owner=company) | Q(laboratory=company), ended_at=None)


def authorized_assemblers(company: Organization) -> QuerySet[AssemblerAuthorization]:
    return AssemblerAuthorization.objects.filter(design__manufacturer=company, ended_on=None)


def close(company: Organization, *, since: date, reason: str, by: User) -> None:
    news = f"{company} has closed."
    body = (
        f"{company} stands as closed from {since}. Your access to its records has ended. What you signed stays valid."
    )
    send_mail(people_of(company), subject=f"{company} has closed", body=f"{body}\n\nReason: {reason}")
    company.closures.create(
        starts_on=since,
        abandoned_series=_give_up_series(company, news, by),
        ended_assemblies=_end_assemblies(company, news, by),
    )
    _end_orders(company, news, by)
    requests = TestRequest.objects.filter(Q(permission__holder=company) | Q(permission__certification__holder=company))
    requests.filter(closed_on=None).update(closed_on=timezone.localdate())
    company.invitations.filter(closed_at=None).update(closed_at=timezone.now())
    company.status = Organization.Status.CLOSED
    company.save(update_fields=["status"])
    look_for_stalls()
    trail.record("organization.closed", company, by=by, since=str(since), reason=reason)


def gone_to_the_body(company: Organization) -> QuerySet[Membership]:
    """The memberships of those who have joined the designated organization since it closed."""
    in_body = memberships_held(organization__kind=Kind.BODY).values("user")
    held = company.memberships.filter(ended_at=None, user__in=in_body)
    return held if company.kind in STAMPING_KINDS else held.none()


def reopen(company: Organization, *, by_mistake: bool, reason: str, by: User) -> None:
    closure = company.closures.get(ended_on=None)
    closure.ended_on = closure.starts_on if by_mistake else timezone.localdate()
    closure.save(update_fields=["ended_on"])
    for membership in gone_to_the_body(company):
        trail.record("person.removed", company, by=by, person=membership.user.name, email=membership.user.email)
    gone_to_the_body(company).update(ended_at=timezone.now())
    company.status = Organization.Status.APPROVED
    company.save(update_fields=["status"])
    if by_mistake:
        _bring_back(closure, by)
    trail.record("organization.reopened", company, by=by, since=str(closure.ended_on), reason=reason)


def _give_up_series(company: Organization, news: str, by: User) -> list[int]:
    """Returns those that a reopening can bring back. A cancelled production test stays cancelled."""
    abandoned = []
    for found in stranded_series(company):
        series = lock(Series.objects.all(), found.pk)
        for report in series.reports.filter(status__in=UNDECIDED).select_for_update(no_key=True):
            report.revised_because = news
            report.save(update_fields=["revised_because"])
            supersede(report, by=by)
        if test := open_tests([series]).first():
            cancel_test(test.pk, reason=news, by=by)
            continue
        series.abandoned_at = timezone.now()
        series.abandon_reason = news
        series.save(update_fields=["abandoned_at", "abandon_reason"])
        trail.record("series.abandoned", series, by=by, reason=news)
        abandoned.append(series.pk)
        other = series.laboratory if series.owner == company else series.owner
        body = f"{news} {series}, of {series.revision}, cannot be finished. Its runs stay on record."
        send_mail(people_of(other), subject=f"{series} is abandoned", body=body, link=series.get_absolute_url())
    return abandoned


def _end_assemblies(company: Organization, news: str, by: User) -> list[int]:
    """From today, not from the day of closing: the assemblers could not know of it."""
    ended = list(authorized_assemblers(company))
    for granted in ended:
        granted.ended_on = timezone.localdate()
        granted.save(update_fields=["ended_on"])
        design, assembler = granted.design, granted.assembler
        trail.record("design.assembler_ended", design, by=by, assembler=assembler.name, reason=news)
        body = f"{news} From today {assembler} may no longer assemble its type {design}."
        send_mail(people_of(assembler), subject=f"Your authorization to assemble {design} has ended", body=body)
    return [granted.pk for granted in ended]


def _end_orders(company: Organization, news: str, by: User) -> None:
    for order in open_orders(company):
        order.ended_at = timezone.now()
        order.save(update_fields=["ended_at"])
        trail.record("design.order_ended", order.revision.design, by=by, laboratory=order.laboratory.name, reason=news)
        other = order.laboratory if order.owner == company else order.owner
        send_mail(people_of(other), subject=f"The order for {order.revision} has ended", body=news)


def _bring_back(closure: Closure, by: User) -> None:
    """Whatever has since gone to another holder, or to another closed company, stays as it is."""
    company = closure.organization
    for granted in AssemblerAuthorization.objects.filter(pk__in=closure.ended_assemblies, design__manufacturer=company):
        design = granted.design
        transferred = design.certifications.filter(
            listings__cause=Listing.Cause.TRANSFERRED, listings__starts_on__gte=granted.ended_on
        )
        if granted.assembler.kind == Kind.ASSEMBLER and not transferred.exists():
            granted.ended_on = None
            granted.save(update_fields=["ended_on"])
            trail.record("design.assembler_authorized", design, by=by, assembler=granted.assembler.name)
            body = f"{company} was closed by mistake. Your authorization to assemble {design} holds without a gap."
            send_mail(people_of(granted.assembler), subject=f"You may assemble {design}", body=body)
    approved = Organization.Status.APPROVED
    stranded = Series.objects.filter(
        pk__in=closure.abandoned_series, owner__status=approved, laboratory__status=approved
    )
    for pk in stranded.filter(revision__design__archived_at=None).values_list("pk", flat=True):
        series = lock(Series.objects.all(), pk)
        series.abandoned_at = None
        series.abandon_reason = ""
        series.save(update_fields=["abandoned_at", "abandon_reason"])
        unfreeze(series)
        evaluate_again(series)
        trail.record("series.reopened", series, by=by, reason=f"{company} was closed by mistake.")
