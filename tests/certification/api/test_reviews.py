import pytest
from django.utils import timezone

from certification.api.urls import OPERATIONS
from tests.factories import reports
from tests.factories.api import Api


@pytest.mark.parametrize(("step", "status"), [("return", "returned"), ("reject", "rejected")])
def test_a_report_is_reviewed(world, step, status):
    at, reviewer, maker = f"reports/{reports.submitted(world).pk}/", Api(world.reviewer), Api(world.engineer)
    assert len(reviewer.results("review-queue/", unassigned="true")) == 1
    maker.get("review-queue/", expect=403)
    review = reviewer.post(at + "assign/", {"assignee_id": world.reviewer.pk})
    assert reviewer.results("review-queue/")[0]["assignee"] == review["assignee"]
    keys = [review["checklist"][0]["key"]]
    assert reviewer.post(at + "checklist/", {"checked": keys})["for_reviewer"]["checked"] == keys
    comment = reviewer.post(at + "comments/", {"text": "Which gauge?", "topic": "run-3"}, expect=201)
    assert maker.results(at + "comments/") == [comment]
    maker.post(f"{at}{step}/", {"reason": "Mine."}, expect=403)
    assert reviewer.post(f"{at}{step}/", {"reason": "See run 3."})["report"]["status"] == status
    seen = maker.get(at + "review/")
    assert (seen["reason"], seen["for_reviewer"]) == ("See run 3.", None)


def test_a_withdrawn_calibration_shows_the_reports_that_rest_on_it(world):
    report, calibration = reports.submitted(world), world.gauge.calibrations.get()
    withdrawal = {"withdrawn_from": str(timezone.localdate()), "reason": "It was dropped."}
    Api(world.technician).post(f"calibrations/{calibration.pk}/withdraw/", withdrawal)
    (found,) = Api(world.reviewer).get("reliance/")["on_withdrawn_records"]
    assert (found["report_id"], found["reaches_back"]) == (report.pk, True)


def test_no_operation_takes_the_password_that_a_signature_needs():
    assert not [one.name for one in OPERATIONS if "password" in one.body().fields]
