"""What waits for manufacturers, assemblers and laboratories."""

from collections.abc import Iterator
from operator import attrgetter
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from calculations.vocabulary import Verdict
from certification.accounts.models import User
from certification.designs.models import Revision
from certification.designs.queries import own_designs
from certification.home.needs.stalled import need_of
from certification.home.needs.topic import SHOWN, Need, Topic, topic
from certification.organizations.roles import organization_ids
from certification.register.models import Certification, Permission, Term
from certification.register.queries import visible_certifications
from certification.reminders.dues import Due
from certification.reminders.queries import own_dues
from certification.reminders.stalls import unsignable, without_observer
from certification.renewals.models import UNREMEDIED, Outcome, ProductionTest
from certification.renewals.queries import earnable, in_full, in_hand
from certification.reports.models import UNSIGNED, Report, Status
from certification.reports.queries import awaiting_signature
from certification.reviews.models import DesignReview
from certification.reviews.objections import is_objected_to
from certification.reviews.queries import waiting_revisions
from certification.testruns.models import Order, Series
from certification.testruns.queries import workable_series

_SERIES_STEPS = {
    Verdict.ACCEPTABLE: ("its runs are acceptable", "Prepare the report"),
    Verdict.MORE_TESTS_REQUIRED: ("more tests are required", "Add the runs"),
    Verdict.REFUSED: ("its result is refused", "See why"),
}


def after_failures(user: User) -> Iterator[Topic]:
    own = ProductionTest.objects.filter(UNREMEDIED, earnable("permission__"), series__owner__in=organization_ids(user))
    yield topic("Failed samples", in_full(own.filter(remedy="")), _failure, "renewals:list", "?outcome=failed")


def for_testing(user: User) -> Iterator[Topic]:
    named = ("series__owner", "series__revision__design")
    to_sign = awaiting_signature(user).select_related(*named).annotate(made_provisional=F("evaluation__provisional"))
    to_sign = to_sign.exclude(series__in=without_observer().filter(uncovered=True).values("pk"))
    stopped = unsignable(workable_series(user))
    to_sign = to_sign.exclude(pk__in=[report.pk for report in stopped])
    yield topic("Reports that cannot be signed", list(stopped.values()), need_of, "reports:list")
    yield topic("Reports to sign", to_sign, _to_sign, "reports:list")
    later = Exists(Report.objects.filter(series=OuterRef("series"), pk__gt=OuterRef("pk")))
    returned = Report.objects.filter(
        ~later, status=Status.RETURNED, series__in=workable_series(user), series__frozen=True
    )
    yield topic("Reports returned", returned.select_related(*named), _returned, "reports:list")
    yield topic("Test series under way", _unfinished_series(user), _series, "testruns:list")
    begun = Exists(Series.objects.filter(revision=OuterRef("revision"), laboratory=OuterRef("laboratory")))
    orders = Order.objects.filter(~begun, ended_at=None, laboratory__in=organization_ids(user))
    yield topic("Tests ordered", orders.select_related("owner", "revision__design"), _order, "testruns:list")
    dues = sorted(own_dues(user, timezone.localdate(), SHOWN + 1), key=attrgetter("due_on"))
    yield topic("To renew", dues, _due, "reminders:list")


def for_holder(user: User) -> Iterator[Topic]:
    """An assembler has no permission on record until it first asks."""
    own = organization_ids(user)
    begun = Q(Exists(Term.objects.filter(permission=OuterRef("pk"), void_from=None))) | in_hand("pk")
    started = Permission.objects.filter(begun, certification=OuterRef("pk"), holder__in=own)
    open_to_tests = Permission.objects.filter(earnable(), certification=OuterRef("pk"))
    pending = (
        visible_certifications(user).filter(~Exists(started), Exists(open_to_tests)).exclude(design__section="III")
    )
    pending = pending.select_related("design", "listing__revision__design")
    yield topic("Not yet permitted to stamp", pending, _pending, "register:list")


def for_manufacturer(user: User) -> Iterator[Topic]:
    later = Exists(Revision.objects.filter(design=OuterRef("design"), number__gt=OuterRef("number")))
    newest = Revision.objects.filter(~later, design__in=own_designs(user), design__archived_at=None).select_related(
        "design"
    )
    objected = is_objected_to()
    unanswered = newest.filter(objected).exclude(pk__in=waiting_revisions().values("pk"))
    yield topic("Changes required", unanswered, _objected, "designs:list")
    tested = Exists(Series.objects.filter(revision=OuterRef("pk"), abandoned_at=None))
    needs_tests = ~Q(change__in=Revision.CHANGES_WITHOUT_TESTS) | Q(review__status=DesignReview.State.TESTS_REQUIRED)
    untested = (
        newest.filter(needs_tests, ~tested, listings=None)
        .exclude(objected)
        .exclude(orders__ended_at=None, orders__isnull=False)
    )
    yield topic("Designs not yet tested", untested, _untested, "designs:list")
    if not own_designs(user).exists():
        first = Need(
            "Your first design",
            "Its sizes and its drawing come before any test.",
            "Register a design",
            reverse("designs:create"),
        )
        yield Topic("To begin", [first], "")


def _unfinished_series(user: User) -> QuerySet[Any]:
    """With no report on its way; and production series whose further samples await a new revision."""
    reported = Report.objects.filter(series=OuterRef("pk"), evaluation__data_version=OuterRef("data_version"))
    on_its_way = Exists(reported.filter(status__in=UNSIGNED, unconfirmed=False, evaluation__provisional=False))
    awaiting_runs = Q(production_test__outcome=Outcome.OPEN) & Exists(reported.filter(status=Status.ACCEPTED))
    rows = workable_series(user).filter(Q(~on_its_way, frozen=False) | awaiting_runs, abandoned_at=None)
    rows = rows.exclude(production_test__outcome=Outcome.FAILED, production_test__unconfirmed=False)
    return rows.select_related("owner", "revision__design", "production_test").annotate(
        verdict=F("evaluation__verdict"), provisional=F("evaluation__provisional")
    )


def _failure(test: ProductionTest) -> Need:
    detail = f"Without new samples that pass by {test.remedy_by}, any permission to stamp is revoked."
    address = reverse("renewals:remedy", args=[test.pk])
    return Need(str(test.permission.certification.design), detail, "State cause and remedy", address)


def _to_sign(report: Any) -> Need:
    title = f"{report.series.revision.design} of {report.series.owner}"
    if report.made_provisional or report.unconfirmed:
        detail = f"{report} is provisional, and cannot be signed yet."
        return Need(title, detail, "See what is missing", report.get_absolute_url())
    return Need(
        title, f"{report} waits for your signature.", "Read and sign", reverse("reports:sign", args=[report.pk])
    )


def _returned(report: Report) -> Need:
    detail = f"The reviewer has returned {str(report).lower()}."
    return Need(str(report.series.revision.design), detail, "See why", report.get_absolute_url())


def _series(series: Any) -> Need:
    title = f"{series.revision.design} of {series.owner}"
    state, label = _SERIES_STEPS.get(series.verdict, ("it has no verdict yet", "Add the runs"))
    if series.provisional and series.verdict == Verdict.ACCEPTABLE:
        state, label = "its verdict is provisional", "See what is missing"
    elif series.provisional:
        state += ", provisionally"
    if (test := getattr(series, "production_test", None)) and label == "Add the runs":
        detail = f"{test}, set for {test.scheduled_on}: {state}."
        return Need(title, detail, "See the samples", test.get_absolute_url())
    return Need(title, f"{series}: {state}.", label, series.get_absolute_url())


def _order(order: Order) -> Need:
    return Need(str(order.revision), f"Ordered by {order.owner}.", "Open a series", reverse("testruns:list"))


def _due(due: Due) -> Need:
    return Need(
        due.title, f"Its last day: {due.due_on}, {due.when(timezone.localdate())}. {due.advice}", "Renew", due.link
    )


def _pending(certification: Certification) -> Need:
    samples = certification.current.samples_in_words.capitalize()
    detail = f"The capacity is certified. {samples} samples from production must pass before you may stamp."
    address = f"{certification.get_absolute_url()}#production-tests"
    return Need(f"{certification.design} ({certification})", detail, "Ask for tests", address)


def _objected(revision: Revision) -> Need:
    address = reverse("reviews:design", args=[revision.pk])
    return Need(str(revision), "The reviewer requires changes to the design.", "See what", address)


def _untested(revision: Revision) -> Need:
    if revision.is_correction:
        return Need(
            str(revision), "The correction has no report yet.", "See what it needs", revision.get_absolute_url()
        )
    return Need(str(revision), "No tests have been started or ordered.", "Start the tests", revision.get_absolute_url())
