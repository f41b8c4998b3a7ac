"""A report was accepted or rejected by mistake, or a permission must end."""

from datetime import timedelta

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from calculations.errors import Refusal
from certification.designs.actions import authorize_assembler
from certification.files.store import read
from certification.jobs.models import Mail
from certification.reports.actions import revise
from certification.reviews.actions import reject_report
from tests.factories import renewals, reports, reviews, testruns
from tests.factories.amendments import amended, proposed
from tests.factories.renewals import fresh, status

KIND = "report-decision"


def later(days=3):
    return time_machine.travel(timezone.now() + timedelta(days=days))


def listed(certification):
    certification.refresh_from_db()
    return [figure.value for figure in certification.current.figures]


@pytest.mark.real_signatures
def test_a_listing_loses_the_figure_from_that_day_and_the_series_goes_on(world, client):
    series = testruns.evaluated(world)
    certification = reviews.certified(world, series)
    renewals.passed(world, certification)
    report, first_day = series.reports.get(), timezone.localdate()
    with later():
        amended(KIND, report, world.administrator)
        assert (report.status, listed(certification), status(certification)) == ("returned", [], "withdrawn")
        assert status(certification, on=str(first_day)) == "current"
        assert certification.listing_on(first_day).figures[0].value == 0.855
        page = client.post(reverse("verification:verify"), {"file": SimpleUploadedFile("r.pdf", read(report.file))})
        assert "has been taken back" in page.text
        revise(series.pk, reason="As asked", by=world.engineer)
        reviews.certified(world, fresh(series))
        assert (listed(certification), status(certification)) == ([0.855], "current")


@pytest.mark.parametrize(("restore", "figures"), [(False, []), (True, [0.855])])
def test_the_figure_that_it_displaced_comes_back_only_if_asked(world, restore, figures):
    certification = reviews.certified(world)
    higher = testruns.nine_runs([0.97] * 9)
    series = testruns.evaluated(world, higher, testruns.opened(world, certification.current.revision))
    report = reviews.accepted(world, series)
    assert listed(certification) == [0.873]
    amended(KIND, report, world.engineer, instead="rejected", restore=restore)
    assert (listed(certification), fresh(series).rejected) == (figures, True)
    amended(KIND, report, world.engineer)
    assert (report.status, fresh(series).rejected) == ("returned", False)


def test_production_samples_lose_their_term_and_can_earn_it_again(world):
    certification = reviews.certified(world)
    test, first_day = renewals.passed(world, certification), timezone.localdate()
    with later():
        amendment = amended(KIND, test.series.reports.get(), world.technician)
        assert any("loses the term" in one for one in amendment.consequences)
        assert (fresh(test).outcome, status(certification)) == ("open", "lapsed")
        assert status(certification, on=str(first_day)) == "current"
        renewals.reopened(world, test)
        renewals.accepted(world, test)
        assert status(certification) == "current"


def test_a_rejected_report_goes_back_into_review(world, client_of):
    report = reports.submitted(world)
    with pytest.raises(Refusal, match="neither accepted nor rejected"):
        proposed(KIND, report, world.engineer)
    reject_report(report.pk, reason="Wrong button", by=world.reviewer)
    amended(KIND, report, world.engineer)
    assert reverse("reviews:detail", args=[report.pk]) in client_of(world.reviewer).get("/").text
    assert listed(reviews.accept(report, world.reviewer).listings.get().certification) == [0.855]


def test_one_assemblers_permission_ends_and_is_restored(world, client_of):
    certification, shop = reviews.certified(world), world.assembler_company
    authorize_assembler(certification.design_id, assembler_id=shop.pk, by=world.engineer)
    for holder in (world.maker, shop):
        renewals.passed(world, certification, holder)
    permission, first_day = certification.permissions.get(holder=shop), timezone.localdate()
    with pytest.raises(Http404):
        proposed("permission-end", permission, world.engineer)
    with later():
        ended_on = timezone.localdate()
        amendment = amended("permission-end", permission, world.administrator)
        assert (status(certification, shop), status(certification)) == ("revoked", "current")
    assert client_of(world.engineer).get(amendment.get_absolute_url()).status_code == 404
    assert "mistake" not in Mail.objects.get(recipient=world.engineer.email, subject__endswith="has ended").body
    with later(6):
        amended("permission-restore", permission, world.assembler)
        days = (first_day, ended_on, timezone.localdate())
        assert [status(certification, shop, str(day)) for day in days] == ["current", "revoked", "current"]


def test_a_revocation_for_failed_samples_is_not_restored(world):
    certification = reviews.certified(world)
    renewals.passed(world, certification)
    test = renewals.failed_twice(world, certification)
    with later(70), pytest.raises(Refusal, match="No reviewer has ended"):
        assert status(certification) == "revoked"
        proposed("permission-restore", test.permission, world.engineer)
