"""What waits for the designated organization."""

from collections.abc import Iterator
from itertools import islice

from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils import timezone

from certification.accounts.models import User
from certification.common.conditions import common, has_any
from certification.designs.models import Pairing, Revision
from certification.home.needs.topic import SHOWN, Need, Topic, topic
from certification.jobs.models import Job
from certification.organizations.models import Organization
from certification.organizations.queries import accepted_laboratories, approved, observers_at_work
from certification.organizations.roles import people_of, reviewers
from certification.renewals.models import UNREMEDIED, Outcome, ProductionTest, TestRequest
from certification.renewals.queries import (
    FAILED_SAMPLE,
    earnable,
    in_full,
    open_requests,
    schedule_address,
    with_nobody_to_answer,
)
from certification.renewals.steps import to_be_ended
from certification.reports.models import Report, Status
from certification.reviews.models import Review
from certification.reviews.queries import waiting_reports, waiting_revisions
from certification.supplements.queries import waiting_pairings


def for_reviewer(user: User) -> Iterator[Topic]:
    tests = in_full(ProductionTest.objects.order_by("scheduled_on", "pk"))
    in_review = Exists(Report.objects.filter(series=OuterRef("series"), status=Status.SUBMITTED))
    yield topic("Failed samples", tests.filter(FAILED_SAMPLE), _failed, "renewals:list", "?outcome=undecided")
    stuck = list(islice(to_be_ended(tests.exclude(pk__in=tests.filter(FAILED_SAMPLE).values("pk"))), SHOWN + 1))
    yield topic("Production tests to end", stuck, lambda found: _stuck(*found), "renewals:list", "?outcome=open")
    yield topic("Companies with no people", with_nobody_to_answer(), _unstaffed, "organizations:list")
    retesting = Exists(ProductionTest.objects.filter(permission=OuterRef("permission"), outcome=Outcome.OPEN))
    unstated = Exists(ProductionTest.objects.filter(UNREMEDIED, permission=OuterRef("permission"), remedy=""))
    stated = tests.filter(UNREMEDIED, ~Q(remedy=""), ~retesting, ~unstated, earnable("permission__"))
    by_last_day = stated.order_by("-remedy_by")
    remedied = topic("Cause and remedy stated", by_last_day, _remedied, "renewals:list", "?outcome=failed")
    yield remedied
    with_another = has_any(Review.objects.filter(report=OuterRef("pk"), assignee__in=reviewers().exclude(pk=user.pk)))
    reports = (
        waiting_reports().filter(common(~with_another)).select_related("series__owner", "series__revision__design")
    )
    yield topic("Reports to review", reports, _report, "reviews:queue")
    yield topic(
        "Designs to review", waiting_revisions().select_related("design__manufacturer"), _design, "reviews:queue"
    )
    yield topic("Valves and disks to confirm", waiting_pairings(), _pairing, "reviews:queue")
    asked = open_requests(user).select_related("permission__holder", "permission__certification__design")
    wanted = topic("Production tests asked for", asked.filter(earnable("permission__")), _asked, "renewals:list")
    yield wanted
    if (remedied.needs or wanted.needs) and not observers_at_work(timezone.localdate()).exists():
        laboratories = approved(Organization.Kind.LABORATORY).order_by("name")
        yield topic("No laboratory can test the samples", laboratories, _unready, "organizations:list")
    yield topic("Requests that cannot be met", asked.exclude(earnable("permission__")), _in_vain, "renewals:list")
    late = tests.filter(~in_review, outcome=Outcome.OPEN, scheduled_on__lt=timezone.localdate()).exclude(
        pk__in=ProductionTest.objects.filter(FAILED_SAMPLE, outcome=Outcome.OPEN).values("pk")
    )
    yield topic("Production tests with no signed report", late, _late, "renewals:list", "?outcome=open")


def for_administrator() -> Iterator[Topic]:
    applied = Organization.objects.filter(status=Organization.Status.APPLIED).order_by("pk")
    yield topic("Applications", applied, _application, "organizations:list")
    yield topic(
        "Failed work and mail", Job.objects.filter(status=Job.Status.FAILED).order_by("-pk"), _job, "operations:status"
    )


def _named(test: ProductionTest | TestRequest) -> str:
    return f"{test.permission.certification.design} of {test.permission.holder}"


def _failed(test: ProductionTest) -> Need:
    detail = f"By the runs on record, a sample of {str(test).lower()} has failed and is not made good."
    return Need(_named(test), detail, "See the samples", test.get_absolute_url())


def _stuck(test: ProductionTest, cause: str) -> Need:
    return Need(_named(test), cause, "Bring it to an end", test.get_absolute_url())


def _unstaffed(company: Organization) -> Need:
    detail = "Its production tests need its signature or its remedy, and nobody belongs to it here."
    return Need(company.name, detail, "Invite its administrator", reverse("organizations:invite", args=[company.pk]))


def _unready(laboratory: Organization) -> Need:
    if not accepted_laboratories(timezone.localdate()).contains(laboratory):
        detail, label, route = "It is not accepted today.", "Accept the laboratory", "accept_laboratory"
    elif people_of(laboratory).exists():
        detail, label, route = "It has no accepted observer today.", "Accept an observer", "accept_observer"
    else:
        detail, label, route = "Nobody belongs to it here.", "Invite its administrator", "invite"
    return Need(laboratory.name, detail, label, reverse(f"organizations:{route}", args=[laboratory.pk]))


def _remedied(test: ProductionTest) -> Need:
    return Need(
        _named(test),
        f"The last day for new tests is {test.remedy_by}.",
        "Read and pick samples",
        test.get_absolute_url(),
    )


def _late(test: ProductionTest) -> Need:
    detail = f"It was set for {test.scheduled_on} at {test.series.laboratory}."
    return Need(_named(test), detail, "See where it stands", test.get_absolute_url())


def _asked(asked: TestRequest) -> Need:
    address = schedule_address(asked.permission.certification_id, asked.permission.holder_id)
    return Need(_named(asked), f"Asked for on {asked.asked_on}.", "Pick samples", address)


def _in_vain(asked: TestRequest) -> Need:
    detail = f"The company asked for tests on {asked.asked_on}, but can no longer earn this permission."
    return Need(_named(asked), detail, "Decline", reverse("renewals:decline", args=[asked.pk]))


def _report(report: Report) -> Need:
    title = f"{report.series.revision.design} of {report.series.owner}"
    detail = f"{report}, waiting since {timezone.localdate(report.submitted_at)}."
    return Need(title, detail, "Review the report", reverse("reviews:detail", args=[report.pk]))


def _design(revision: Revision) -> Need:
    title = f"{revision}, of {revision.design.manufacturer}"
    return Need(
        title, f"{revision.get_change_display()}.", "Review the design", reverse("reviews:design", args=[revision.pk])
    )


def _pairing(pairing: Pairing) -> Need:
    design = pairing.revision.design
    detail = "Its valve and disk were named after it was signed for or listed."
    address = reverse("supplements:confirm_parts", args=[pairing.pk])
    return Need(f"{design}, of {design.manufacturer}", detail, "Confirm or decline", address)


def _application(company: Organization) -> Need:
    detail = f"{company.get_kind_display()}, applied on {timezone.localdate(company.created_at)}."
    return Need(company.name, detail, "Approve or decline", company.get_absolute_url())


def _job(job: Job) -> Need:
    return Need(str(job), job.error[:200], "Go to the status page", reverse("operations:status"))
