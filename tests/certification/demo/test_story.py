from io import StringIO

import pytest
from django.contrib.auth import authenticate
from django.core.management import CommandError, call_command

from certification.demo import logins
from certification.evidence.queries import unclosed
from certification.intake.actions import record_runs
from certification.jobs import queue
from certification.jobs.models import Job
from certification.register.annotations import certifications_on
from certification.register.status import Status
from certification.reports.models import Report
from certification.testruns.matches import matching_series
from certification.testruns.models import Series


@pytest.mark.slow
def test_the_demo_has_a_record_in_each_state_and_work_for_each_role(db, settings, client_of):
    settings.DEMO = True
    call_command("load_demo")
    assert set(certifications_on().values_list("status", flat=True)) == set(Status.values)
    waiting = {"awaiting_observer", "awaiting_manufacturer", "submitted", "returned", "accepted"}
    assert set(Report.objects.values_list("status", flat=True)) == waiting
    assert [doubt.certification.design.type_number for doubt in unclosed()] == ["AV-200"]
    assert not Job.objects.filter(status="failed").exists()
    assert not Series.objects.filter(evaluation__provisional=True).exists()
    assert [matches for series in Series.objects.all() if (matches := matching_series(series))] == []

    call_command("demo_logins", stdout=(printed := StringIO()))
    assert logins.password() in printed.getvalue()
    users = {one: authenticate(email=logins.email(one), password=logins.password()) for one in logins.LOGINS}
    for handle, user in users.items():
        assert "Nothing is waiting for you" not in client_of(user).get("/").text, handle

    empty = Series.objects.get(revision__design__type_number="SV-110")
    record_runs(empty.pk, logins.example_sheet().read_bytes(), by=users["engineer"], name="example.csv")
    queue.drain()
    assert empty.evaluations.get().verdict == "acceptable"


@pytest.mark.parametrize("demo", [False, True])
def test_examples_never_join_other_records(world, settings, demo):
    settings.DEMO = demo
    with pytest.raises(CommandError, match="only into a new demo"):
        call_command("load_demo")
