"""2. Every open record has a next step that someone can really take, and it is on that person's home page.

The step is taken, by the person whose page shows it, and then rolled back.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from django.db.models import Exists, OuterRef
from django.urls import reverse

from certification.designs.models import Revision
from certification.home.needs import topics_for
from certification.organizations.queries import approved
from certification.organizations.roles import roles_of
from certification.renewals.models import UNREMEDIED, ProductionTest, TestRequest
from certification.renewals.queries import builders, schedule_address
from certification.reports.models import Report
from tests.lifetime.invariants.invariant import Invariant
from tests.lifetime.rolling_back import rolled_back
from tests.lifetime.steps import STEPS, amending, deciding, designing, production, testing
from tests.lifetime.walk import REFUSALS


@dataclass(frozen=True)
class Way:
    """A link on a home page, and the steps of which the person must then be able to take one."""

    link: str
    record: object
    steps: tuple[str, ...]


def _page(record, *steps):
    return Way(record.get_absolute_url(), record, steps)


def _of_series(series):
    on_page = ("ask_for_report", "explain_runs", "start_new_revision", "abandon_series")
    if not series.runs.exists() and series.procedure.certifies:
        on_page = ("enter_certifying_runs", "abandon_series")
    yield _page(series, *on_page)
    yield Way(reverse("testruns:setup", args=[series.pk]), series, ("name_observer_and_instruments",))
    yield Way(reverse("reports:revise", args=[series.pk]), series, ("start_new_revision",))
    yield Way(
        reverse("organizations:accept_observer", args=[series.laboratory_id]),
        series.laboratory,
        ("accept_observer", "invite"),
    )
    yield from _of_company(series.owner)
    if report := series.reports.first():
        yield Way(
            reverse("reports:sign", args=[report.pk]),
            report,
            ("sign_as_observer" if report.is_unsigned else "sign_as_owner",),
        )
        yield Way(reverse("reviews:detail", args=[report.pk]), report, ("return_report",))
        yield Way(report.get_absolute_url(), series, on_page)


def _of_company(company):
    yield Way(reverse("organizations:invite", args=[company.pk]), company, ("invite_first_administrator",))


def _of_report(report):
    yield from _of_series(report.series)
    if test := ProductionTest.objects.filter(series=report.series).first():
        yield _page(test, "cancel_test", "record_failure")


def _of_open_test(test):
    yield _page(test, "pick_further_samples", "cancel_test", "record_failure", "flow_samples")
    yield from _of_series(test.series)


def _of_failure(test):
    yield Way(reverse("renewals:remedy", args=[test.pk]), test, ("state_remedy",))
    yield _page(test, "record_failure", "pick_samples_after_remedy")
    yield from _of_company(test.permission.holder)
    for laboratory in approved("laboratory"):
        yield from _of_company(laboratory)
        for name in ("accept_laboratory", "accept_observer"):
            yield Way(reverse(f"organizations:{name}", args=[laboratory.pk]), laboratory, (name,))
    for other in test.permission.production_tests.exclude(pk=test.pk):
        if other.outcome == "open":
            yield from _of_open_test(other)
        elif other.unremedied:
            yield Way(reverse("renewals:remedy", args=[other.pk]), other, ("state_remedy",))


def _of_request(request):
    address = schedule_address(request.permission.certification_id, request.permission.holder_id)
    yield Way(address, request, ("pick_samples_as_asked", "decline_request"))


def _of_revision(revision):
    yield Way(reverse("reviews:design", args=[revision.pk]), revision, ("decide_design",))


def _of_pairing(pairing):
    yield Way(reverse("supplements:confirm_parts", args=[pairing.pk]), pairing, ("confirm_parts", "decline_parts"))


def _of_doubt(doubt):
    yield _page(doubt, "decide_doubt")
    if doubt.follows and doubt.follows.is_open:
        yield from _of_doubt(doubt.follows)


def _of_amendment(amendment):
    yield _page(amendment, "consent_to_amendment", "confirm_amendment", "withdraw_amendment", "decline_amendment")


def _failures_that_can_be_made_good():
    failures = ProductionTest.objects.filter(UNREMEDIED).order_by("pk")
    return [test for test in failures if _can_earn(test.permission)]


def _can_earn(permission):
    certification = permission.certification
    withdrawn = certification.interruptions.filter(ended_on=None).exclude(kind="suspension").exists()
    return not withdrawn and builders(certification).contains(permission.holder)


def _revisions_to_decide():
    revisions = Revision.objects.filter(set_aside=False, design__archived_at=None).order_by("pk")
    return [*revisions.filter(review__status="requested"), *revisions.filter(change="editorial", review=None)]


def _reports_on_their_way():
    later = Report.objects.filter(series=OuterRef("series"), pk__gt=OuterRef("pk"))
    waiting = Report.objects.filter(~Exists(later), status__in=["awaiting_manufacturer", "submitted", "returned"])
    return waiting.filter(series__frozen=True, series__abandoned_at=None).order_by("pk")


OPEN_RECORDS: list[tuple[Callable, Callable]] = [
    (testing.certifying, _of_series),
    (_reports_on_their_way, _of_report),
    (production.open_tests, _of_open_test),
    (_failures_that_can_be_made_good, _of_failure),
    (lambda: TestRequest.objects.filter(closed_on=None), _of_request),
    (_revisions_to_decide, _of_revision),
    (lambda: designing.pairings("proposed"), _of_pairing),
    (deciding.open_doubts, _of_doubt),
    (amending.proposals, _of_amendment),
]


class EveryRecordHasANextStep(Invariant):
    def check(self, taken):
        links_of = cache(_home_links)
        records = [(record, ways) for find, ways in OPEN_RECORDS for record in find()]
        for record, ways in self.some(records, 0.5):
            tried = []
            # The body's own page is on an administrator's home page only while no reviewer could decide.
            shown = (
                one
                for one in _candidates([*ways(record), _page(self.walk.world.body, "invite")])
                if one[1].link in links_of(one[0])
            )
            if not any(self._can_take(user, way, name, tried) for user, way, name in shown):
                self.require(tried, f"{record} is on nobody's home page.")
                self.require(False, f"Nobody can take the next step of {record}:\n" + "\n".join(tried))

    def _can_take(self, user, way, name, tried):
        with rolled_back():
            try:
                STEPS[name].act(self.walk.fork(), type(way.record).objects.get(pk=way.record.pk), user)
            except REFUSALS as refusal:
                tried.append(f"{user}, at {way.link}, {name}: {refusal}")
                return False
        return True


def _home_links(user):
    return {need.link for topic in topics_for(user, roles_of(user)) for need in topic.needs}


def _candidates(ways):
    """Each step, with each person whose role it is."""
    for way in ways:
        for name in way.steps:
            for user in STEPS[name].actors(way.record):
                yield user, way, name
