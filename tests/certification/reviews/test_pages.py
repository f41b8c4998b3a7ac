from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from calculations.errors import Refusal
from certification.jobs.models import Mail
from certification.organizations.models import Calibration, LaboratoryAcceptance, ObserverAcceptance
from certification.reviews import actions, reliance
from certification.testruns.actions import abandon_series
from tests.factories import reports, reviews, testruns
from tests.factories.organizations import PASSWORD, instrument


@pytest.fixture
def report(world):
    return reports.submitted(world)


def test_each_page_is_closed_to_those_it_is_not_for(world, client_of, report):
    party, rival = client_of(world.engineer), client_of(world.rival)
    for name in ("queue", "reliance"):
        assert party.get(reverse(f"reviews:{name}")).status_code == 403
    for name in ("assign", "checklist", "accept", "return", "reject"):
        address = reverse(f"reviews:{name}", args=[report.pk])
        assert (party.post(address).status_code, rival.post(address).status_code) == (403, 404)
    for name in ("detail", "comment"):
        address = reverse(f"reviews:{name}", args=[report.pk])
        assert (party.get(address).status_code, rival.get(address).status_code) == (200, 404)


def test_only_reviewers_see_the_other_series(world, client_of, report):
    other = testruns.evaluated(
        world, testruns.nine_runs([0.95] * 8 + [0.8]), testruns.opened(world, report.series.revision)
    )
    abandon_series(other.pk, reason="It went badly", by=world.engineer)
    address = reverse("reviews:detail", args=[report.pk])
    page = client_of(world.reviewer).get(address).text
    assert "Abandoned: It went badly" in page
    assert "Refused" in page
    assert "It went badly" not in client_of(world.observer).get(address).text


def test_a_comment_on_a_run_is_answered_and_stays_text(world, client_of, report):
    actions.add_comment(report.pk, topic="run-3", text="<b>Why</b>?", by=world.reviewer)
    with pytest.raises(Refusal, match="About"):
        actions.add_comment(report.pk, topic="run-10", text="None such", by=world.reviewer)
    reply = {"topic": "run-3", "text": "The gauge was read late."}
    page = client_of(world.engineer).post(reverse("reviews:comment", args=[report.pk]), reply, follow=True)
    [thread] = page.context["threads"]
    assert (thread.title, [one.as_reviewer for one in thread.comments]) == ("Run 3 (V-103)", [True, False])
    assert "&lt;b&gt;Why" in page.text
    assert Mail.objects.filter(recipient=world.reviewer.email, body__contains="read late").exists()


def test_a_second_submission_shows_what_changed(world, client_of, report):
    actions.return_report(report.pk, reason="Check run 2.", by=world.reviewer)
    second = reviews.corrected(world, report.series, 2, steam_quality_pct=98.5)
    page = client_of(world.reviewer).get(reverse("reviews:detail", args=[second.pk]))
    assert page.context["changes"] == ["Run 2 (V-102): Steam quality went from 99 % to 98.5 %."]
    assert "Check run 2." in client_of(world.engineer).get(reverse("reviews:detail", args=[report.pk])).text


def test_the_acceptance_page_shows_meaning_and_effect_and_keeps_the_checklist(world, client_of, report):
    client, address = client_of(world.reviewer), reverse("reviews:accept", args=[report.pk])
    client.post(reverse("reviews:checklist", args=[report.pk]), {"checked": ["spring", "drawing"]})
    page = client.get(address).text
    assert "I have reviewed this report" in page
    assert "K = 0.855" in page
    assert "Certification RC-00001" in client.post(address, {"password": PASSWORD}, follow=True).text
    client.post(reverse("reviews:checklist", args=[report.pk]), {"checked": ["seat"]})
    assert report.review.checked == ["drawing", "spring"]


def test_the_queue_makes_no_more_queries_for_more_reports(world, client_of, report):
    client = client_of(world.reviewer)

    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert str(report) in client.get(reverse("reviews:queue")).text
        return len(captured)

    few = queries()
    actions.assign(reports.submitted(world).pk, assignee_id=world.reviewer.pk, by=world.reviewer)
    assert queries() == few


def test_reports_that_relied_on_something_withdrawn_are_listed(world, client_of, report):
    today = timezone.localdate()
    instrument(world.laboratory, "unused").calibrations.update(withdrawn_from=today)
    world.laboratory.acceptances.create(valid_from="1990-01-01", valid_until="1995-01-01", withdrawn_from="1994-01-01")
    assert reliance.on_withdrawn_records() == []
    for model in (LaboratoryAcceptance, ObserverAcceptance):
        model.objects.filter(withdrawn_from=None).update(withdrawn_from=today + timedelta(1))
    world.gauge.calibrations.update(withdrawn_from=today, withdrawal_reason="Bent needle")
    found = [(type(one.record), one.report, one.reaches_back) for one in reliance.on_withdrawn_records()]
    assert found == [
        (Calibration, report, True),
        (LaboratoryAcceptance, report, False),
        (ObserverAcceptance, report, False),
    ]
    assert "Bent needle" in client_of(world.reviewer).get(reverse("reviews:reliance")).text
