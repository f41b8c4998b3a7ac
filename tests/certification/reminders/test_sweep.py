from datetime import date, timedelta
from unittest import mock

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from certification.jobs import queue
from certification.organizations.models import Authorization, Calibration, LaboratoryAcceptance, ObserverAcceptance
from certification.reminders import sweep
from certification.reminders.scales import TERM, current_stage
from certification.renewals import actions
from certification.reviews.models import DesignReview, Review
from tests.factories import designs, register, renewals, testruns
from tests.factories.organizations import person
from tests.factories.renewals import at

END = date(2031, 8, 31)
TO_END = (date(2026, 8, 31), END)
BODY = {"reviewer", "administrator"}
LABORATORY = {"observer", "technician"}


@pytest.fixture
def held(world):
    return register.certification(world, term=TO_END)


def test_the_stages_begin_on_these_days():
    days = [date(2030, 1, 1) + timedelta(days=count) for count in range(900)]
    changes = [
        day for day in days if current_stage(TERM, END, day) != current_stage(TERM, END, day - timedelta(days=1))
    ]
    assert list(map(str, changes)) == [
        "2030-08-31",
        "2031-02-28",
        "2031-05-31",
        "2031-07-31",
        "2031-08-24",
        "2031-09-01",
    ]


def test_each_stage_goes_out_once_and_the_last_ones_also_to_the_body(held, swept):
    assert not swept("2030-08-30")
    for day in ("2030-08-31", "2031-02-28", "2031-05-31", "2031-07-31"):
        assert set(swept(day)) == {"engineer"}
        assert not swept(day)
    assert set(swept("2031-08-24")) == {"engineer", *BODY}
    assert not swept("2031-08-31")
    lapse = swept("2031-09-01")
    assert set(lapse) == {"engineer", *BODY}
    assert "ended on 2031-08-31, yesterday" in lapse["engineer"].body
    assert not swept("2031-09-02")
    assert not swept("2034-01-01")


def test_after_downtime_only_the_current_stage_goes_out(held, swept):
    swept("2031-06-01")
    digest = swept("2031-08-26")["engineer"]
    assert digest.subject.startswith("1 reminder ")
    assert "in 5 days" in digest.body
    assert not swept("2031-08-27")


def test_one_digest_holds_everything_as_text_and_as_html(world, held, swept, mailoutbox):
    register.certification(world, "<b>EX&2</b>", term=TO_END)
    swept("2031-03-01")
    queue.drain()
    [message] = mailoutbox
    html = message.alternatives[0].content
    assert message.subject.startswith("2 reminders")
    assert "EX-100" in message.body
    assert "<b>EX&2</b>" in message.body
    assert "&lt;b&gt;EX&amp;2" in html
    assert held.get_absolute_url() in html


def test_an_assembler_hears_only_of_its_own_permission(world, swept):
    register.permission(register.certification(world, term=register.LONG_TERM), world.assembler_company, TO_END)
    assert set(swept("2031-03-01")) == {"assembler"}


@pytest.mark.parametrize("done", ["renewed", "revoked", "withdrawn", "left"])
def test_reminders_of_a_permission_stop(world, held, swept, done):
    permission, day = held.permissions.get(), date(2031, 3, 1)
    {
        "renewed": lambda: permission.terms.create(starts_on=date(2031, 9, 1), expires_on=date(2036, 8, 31)),
        "revoked": lambda: permission.revocations.create(starts_on=day, reason="Failed"),
        "withdrawn": lambda: held.interruptions.create(starts_on=day, kind="withdrawal", reason="Asked for"),
        "left": lambda: world.engineer.memberships.update(ended_at=timezone.now()),
    }[done]()
    assert not swept("2031-06-01")


@pytest.mark.parametrize(
    ("model", "told"),
    [
        (Authorization, {"engineer"}),
        (LaboratoryAcceptance, LABORATORY),
        (ObserverAcceptance, LABORATORY),
        (Calibration, LABORATORY),
    ],
)
def test_what_has_an_end_is_reminded_of_until_it_is_renewed_without_a_gap(world, swept, model, told):
    record = model.objects.order_by("pk").first()
    model.objects.filter(pk=record.pk).update(valid_until=END)
    assert set(swept("2031-03-01")) == told
    record.pk, record.valid_from = None, END + timedelta(days=2)
    record.save()
    assert set(swept("2031-06-01")) == told
    model.objects.filter(pk=record.pk).update(valid_from=END + timedelta(days=1))
    assert not swept("2031-08-25")


def test_a_retired_instrument_needs_no_calibration(world, swept):
    Calibration.objects.update(valid_until=END)
    world.laboratory.instruments.update(retired_on=date(2031, 1, 1))
    assert not swept("2031-03-01")


def test_the_sixty_days_have_their_own_scale_and_stop_with_a_pass(world, swept, time_machine):
    time_machine.move_to(at("2030-01-10"))
    certification = register.certification(world, term=register.LONG_TERM)
    test = renewals.decided(world, renewals.failed_twice(world, certification))
    assert not swept("2030-01-24")
    assert "State the cause" in swept("2030-01-25")["engineer"].body
    assert set(swept("2030-03-04")) == {"engineer", *BODY}
    actions.state_remedy(test.pk, cause="Burr", remedy="Gauging", by=world.engineer)
    renewals.passed(world, certification, decide=renewals.decided)
    assert not swept("2030-03-12")


def test_a_waiting_review_goes_to_its_assignee_and_at_last_to_the_whole_body(world, swept):
    series, other = testruns.evaluated(world), person("other", world.body, is_signer=True)
    about = {"revision": 1, "evaluation": series.evaluation, "requested_by": world.engineer}
    report = series.reports.create(status="submitted", submitted_at=at("2030-01-01"), **about)
    assert not swept("2030-01-07")
    assert set(swept("2030-01-08")) == {"reviewer", "other"}
    Review.objects.create(report=report, assignee=other)
    assert set(swept("2030-01-16")) == {"other"}
    assert set(swept("2030-01-31")) == {"other", *BODY}


def test_a_waiting_design_review_is_reminded_of_until_it_is_decided(world, swept):
    DesignReview.objects.create(revision=designs.revision(world), requested_at=at("2030-01-01"))
    assert "is due on 2030-01-15" in swept("2030-01-08")["reviewer"].body
    DesignReview.objects.update(status="confirmed")
    assert not swept("2030-01-16")


def test_a_crash_loses_nothing_and_leaves_nothing_stale(held, swept):
    with mock.patch.object(sweep, "send_many", side_effect=OSError), pytest.raises(OSError):
        swept("2031-06-01")
    digest = swept("2031-08-01")["engineer"]
    assert digest.subject.startswith("1 reminder ")
    assert "in 30 days" in digest.body


def test_a_long_digest_is_cut_and_says_so(world, swept, monkeypatch):
    monkeypatch.setattr(sweep, "LONGEST_DIGEST", 2)
    for number in range(5):
        register.certification(world, f"EX-{number}", term=TO_END)
    body = swept("2031-03-01")["engineer"].body
    assert (body.count("Permission of"), "And 3 more" in body) == (2, True)


def test_the_number_of_queries_does_not_grow_with_the_records(world, held, swept):
    with CaptureQueriesContext(connection) as few:
        swept("2031-03-01")
    for number in range(10):
        register.certification(world, f"EX-{number}", term=TO_END)
    with CaptureQueriesContext(connection) as many:
        swept("2031-06-01")
    assert len(many) == len(few)
