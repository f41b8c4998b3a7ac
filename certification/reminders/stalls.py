"""Work that waits for someone who has left, or for a signature that would be refused. For home page and mail."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from calculations.vocabulary import Verdict
from certification.accounts.models import User
from certification.evidence.models import Doubt
from certification.evidence.queries import may_close, to_decide
from certification.jobs.mail import Letter, send_many
from certification.organizations.models import (
    Calibration,
    Instrument,
    LaboratoryAcceptance,
    ObserverAcceptance,
    Organization,
    valid_on,
)
from certification.organizations.roles import memberships, people_of, reviewers
from certification.reminders.models import Notice
from certification.renewals.models import Outcome
from certification.reports.models import Report, Signature, Status
from certification.reports.queries import impartial_reviewers
from certification.testruns.models import Run, Series
from certification.testruns.readiness import blockers


@dataclass(frozen=True)
class Stall:
    key: str
    title: str
    text: str
    label: str
    """Of the step that gets it going again."""
    link: str


def without_observer() -> QuerySet[Any]:
    """Unsigned series whose observer has left, was not accepted on a test date, or is not accepted for tests to come.

    An observer whose acceptance ended after the tests can still sign for them.
    """
    today = timezone.localdate()
    accepted = ObserverAcceptance.objects.filter(laboratory=OuterRef("laboratory"))
    on_the_day = ObserverAcceptance.objects.filter(
        valid_on(OuterRef("test_date")),  # type: ignore[arg-type]
        user=OuterRef("series__observer"),
        laboratory=OuterRef("series__laboratory"),
    )
    at_work = memberships(user=OuterRef("user"), organization=OuterRef("laboratory"))
    others = accepted.filter(valid_on(today), Exists(at_work)).exclude(user=OuterRef("observer"))
    unsigned = Series.objects.filter(frozen=False, abandoned_at=None).exclude(
        production_test__outcome__in=(Outcome.FAILED, Outcome.CANCELLED)
    )
    rows = unsigned.annotate(
        left=~Exists(memberships(user=OuterRef("observer"), organization=OuterRef("laboratory"))),
        uncovered=Exists(Run.objects.filter(~Exists(on_the_day), series=OuterRef("pk"), origin=None)),
        replaceable=Exists(others),
    )
    needs_tests = Q(evaluation=None) | Q(evaluation__verdict=Verdict.MORE_TESTS_REQUIRED.value)
    ended = ~Exists(accepted.filter(valid_on(today), user=OuterRef("observer")))
    rows = rows.filter(Q(left=True) | Q(uncovered=True) | (needs_tests & ended))
    return rows.select_related("observer", "laboratory", "owner", "revision__design")


def observer_stall(series: Any) -> Stall:
    observer, laboratory = series.observer, series.laboratory
    if series.left:
        cause = f"{observer} no longer belongs to {laboratory}, and cannot sign"
    elif series.uncovered:
        cause = f"{observer} was not an accepted observer on every test date, and cannot sign"
    else:
        cause = f"{observer} is no longer an accepted observer, and cannot witness further tests"
    if series.replaceable:
        step = "Name another observer. Runs that no other observer witnessed must be made again in a new series."
        label, link = "Name another observer", reverse("testruns:setup", args=[series.pk])
    else:
        instead = (
            f"{series.owner} can abandon the series" if series.procedure.certifies else "a reviewer can cancel the test"
        )
        step = (
            "The laboratory has no other accepted observer. It can ask the designated organization to accept one, "
            f"or {instead}."
        )
        label, link = "See the series", series.get_absolute_url()
    title = f"{series.revision.design} of {series.owner}"
    return Stall(f"observer-{series.pk}-{observer.pk}", title, f"{series}: {cause}. {step}", label, link)


def laboratories_without_observer() -> QuerySet[Organization]:
    """Those at which work waits, and that only the body can help."""
    return Organization.objects.filter(pk__in=without_observer().filter(replaceable=False).values("laboratory"))


def unsignable(series: QuerySet[Series]) -> dict[Report, Stall]:
    """Reports of these series that wait for a signature, though something that they rest on has given way since.

    The query finds the few that may be so, and the check that a signature makes then decides.
    """
    day = valid_on(OuterRef("test_date"))  # type: ignore[arg-type]
    runs = Run.objects.filter(series=OuterRef("series"))
    at_laboratory = {"laboratory": OuterRef("series__laboratory")}
    accepted = LaboratoryAcceptance.objects.filter(day, **at_laboratory)
    observed = ObserverAcceptance.objects.filter(day, user=OuterRef("series__observer"), **at_laboratory)
    calibrated = Calibration.objects.filter(
        valid_on(OuterRef(OuterRef("test_date"))),  # type: ignore[arg-type]
        instrument=OuterRef("pk"),
    )
    uncalibrated = Instrument.objects.filter(~Exists(calibrated), series=OuterRef("series"))
    suspect = runs.filter(~Exists(accepted) | ~Exists(observed) | Exists(uncalibrated) | Q(origin__isnull=False))
    waiting = Report.objects.filter(
        Exists(suspect),
        series__in=series.filter(abandoned_at=None),
        status__in=(Status.AWAITING_OBSERVER, Status.AWAITING_MANUFACTURER),
        evaluation__data_version=F("series__data_version"),
    ).exclude(series__in=without_observer().values("pk"))
    found = {}
    for report in waiting.select_related("series__owner", "series__revision__design"):
        if problems := blockers(report.series):
            title = f"{report.series.revision.design} of {report.series.owner}"
            text = f"{report} cannot be signed. {problems[0]}"
            found[report] = Stall(
                f"unsignable-{report.pk}", title, text, "See the series", report.series.get_absolute_url()
            )
    return found


def without_signer() -> QuerySet[Report]:
    """Nobody is left who could sign for the owner. Its observer cannot give that signature too."""
    signed = Signature.objects.filter(report=OuterRef(OuterRef("pk")), signer=OuterRef("user"))
    signers = memberships(organization=OuterRef("series__owner"), is_signer=True).filter(~Exists(signed))
    waiting = Report.objects.filter(~Exists(signers), status=Status.AWAITING_MANUFACTURER)
    return waiting.select_related("series__owner", "series__revision__design")


def signer_stall(report: Report, *, for_owner: bool = True) -> Stall:
    owner = report.series.owner
    text = (
        f"{report} waits for a signer of {owner}, and there is none who can sign it. "
        f"An administrator of {owner} makes one of its people a signer, or invites one."
    )
    label, link = ("Name a signer", owner.get_absolute_url()) if for_owner else ("See it", report.get_absolute_url())
    return Stall(f"signer-{report.pk}", f"{report.series.revision.design} of {owner}", text, label, link)


def without_reviewer() -> list[Stall]:
    """Reports and doubts that every reviewer has a part in, or all of them if there is no reviewer."""
    companies = Organization.objects.exclude(kind=Organization.Kind.BODY)
    if reviewers().exclude(memberships__organization__in=companies).exists():
        return []  # one who has never belonged to a company is impartial in everything
    people = list(reviewers())
    reports = [report for report in _in_review() if not impartial_reviewers(report).exists()]
    doubts = [doubt for doubt in to_decide() if not any(may_close(doubt, one) for one in people)]
    return [*map(_reviewer_stall, reports), *map(_reviewer_stall, doubts)]


def _reviewer_stall(record: Report | Doubt) -> Stall:
    design = record.certification.design if isinstance(record, Doubt) else record.series.revision.design
    text = f"{record} waits for a decision, and no reviewer may make it. Name a reviewer who had no part in it."
    link = Organization.objects.get(kind=Organization.Kind.BODY).get_absolute_url()
    key = f"reviewer-{record._meta.model_name}-{record.pk}"
    return Stall(key, f"{design} of {design.manufacturer}", text, "Name a reviewer", link)


@transaction.atomic
def tell_of_stalls() -> None:
    """Once for each person and stall. Safe to run twice."""
    letters = []
    for people, stall in _stalls():
        record = {"due_on": timezone.localdate(), "found_on": timezone.localdate(), "text": stall.text, "sent": True}
        key = f"stall-{stall.key}"
        untold = [one for one in people if Notice.objects.get_or_create(user=one, key=key, defaults=record)[1]]
        if untold:
            letters.append(Letter(untold, f"Work on {stall.title} cannot go on", stall.text, stall.link))
    send_many(letters)


def _stalls() -> Iterator[tuple[QuerySet[User], Stall]]:
    for series in without_observer():
        yield people_of(series.laboratory, series.owner), observer_stall(series)
    for report, stall in unsignable(Series.objects.all()).items():
        yield people_of(report.series.laboratory, report.series.owner), stall
    for report in without_signer():
        yield people_of(report.series.owner), signer_stall(report)
        yield people_of(report.series.laboratory), signer_stall(report, for_owner=False)
    for report in _in_review().filter(review__assignee__isnull=False).exclude(review__assignee__in=reviewers()):
        assignee, title = report.review.assignee, f"{report.series.revision.design} of {report.series.owner}"
        text = f"{report} was assigned to {assignee}, who is no longer a reviewer. Any other reviewer can take it."
        link = reverse("reviews:detail", args=[report.pk])
        key = f"assignee-{report.pk}-{report.review.assignee_id}"
        yield impartial_reviewers(report), Stall(key, title, text, "Review the report", link)
    for body in Organization.objects.filter(kind=Organization.Kind.BODY):
        for stall in without_reviewer():
            yield people_of(body, is_administrator=True), stall


def _in_review() -> QuerySet[Report]:
    return Report.objects.filter(status=Status.SUBMITTED).select_related("series__owner", "series__revision__design")
