import io
import zipfile
from datetime import timedelta

import pytest
from django.utils import timezone

from certification.jobs import queue
from certification.jobs.models import Job
from certification.register.actions.listings import ISSUE
from tests.factories import register, renewals
from tests.factories.api import Api

REASON = {"reason": "A private reason."}


@pytest.fixture
def certification(world):
    return register.certification(world, term=register.LONG_TERM)


def test_a_reviewer_changes_the_standing_and_the_public_learns_no_reason(world, certification):
    at, reviewer, maker = f"certifications/{certification.pk}/", Api(world.reviewer), Api(world.engineer)
    maker.post(at + "suspend/", REASON, expect=403)
    for step, status in [("suspend", "suspended"), ("reinstate", "current"), ("withdraw", "withdrawn")]:
        assert reviewer.post(f"{at}{step}/", REASON)["status"] == status
        assert [one["id"] for one in maker.results("certifications/", status=status)] == [certification.pk]
    assert REASON["reason"] in str(maker.results(at + "history/"))
    assert REASON["reason"] not in str(Api().get(f"directory/{certification.number}/"))


def test_a_transfer_takes_the_certification_from_its_holder(world, certification):
    at = f"certifications/{certification.pk}/"
    moved = Api(world.reviewer).post(at + "transfer/", REASON | {"holder_id": world.rival_company.pk})
    assert (moved["holder"]["name"], moved["status"]) == (world.rival_company.name, "pending")
    Api(world.engineer).get(at, expect=404)


def test_an_assembler_sees_only_its_own_permission(world, certification):
    register.permission(certification, world.assembler_company)
    assembler, own = Api(world.assembler), [world.assembler_company.name]
    assert [one["holder"]["name"] for one in assembler.results("permissions/", status="current")] == own
    assert [one["company"]["name"] for one in assembler.get(f"certifications/{certification.pk}/")["companies"]] == own
    assert assembler.results("permissions/", expires_by="2098-01-31") == []


def test_the_archive_and_a_failed_certificate(world, certification):
    at, maker = f"certifications/{certification.pk}/", Api(world.engineer)
    assert "SHA256SUMS" in zipfile.ZipFile(io.BytesIO(maker.get(at + "archive/"))).namelist()
    job = queue.enqueue(ISSUE, subject=certification.current, listing_id=certification.listing_id)
    Job.objects.filter(pk=job.pk).update(status="failed", error="The disk is full.")
    assert maker.get(at)["issuing"]["error"] == "The disk is full."
    assert maker.post(at + "retry/", expect=202)["issuing"]["status"] == "queued"


def test_nameplate_data_stays_within_the_certified_range(world, certification):
    at, maker = f"certifications/{certification.pk}/nameplate/", Api(world.engineer)
    data = maker.get(at, size="1D2", set_pressure=100)
    assert data["rating"]["stamped"] == 690  # 51.5 × 0.1257 × 124.7 × 0.855 = 690.2
    assert "690 lb/hr" in [one["text"] for one in data["markings"]]
    maker.get(at, size="1D2", set_pressure=301, expect=422)


def test_production_tests_are_asked_for_picked_moved_and_cancelled(world):
    whose = {"certification_id": register.certification(world).pk, "holder_id": world.maker.pk}
    maker, reviewer, today = Api(world.engineer), Api(world.reviewer), timezone.localdate()
    asked = maker.post("test-requests/", whose, expect=201)
    assert reviewer.results("test-requests/") == [asked]
    assert reviewer.post(f"test-requests/{asked['id']}/decline/", REASON)["closed_on"]
    samples = [{"serial": f"P-{number}", "size": "1D2", "set_pressure_psig": 100} for number in (1, 2, 3)]
    place = {"laboratory_id": world.laboratory.pk, "observer_id": world.observer.pk, "on": str(today)}
    test = reviewer.post("production-tests/", whose | place | {"samples": samples[:2]}, expect=201)
    at, later = f"production-tests/{test['id']}/", str(today + timedelta(days=3))
    changed = reviewer.post(f"samples/{test['samples'][0]['id']}/change/", REASON | {"sample": samples[2]})
    assert sorted(one["serial"] for one in changed["samples"]) == ["P-2", "P-3"]
    assert reviewer.post(at + "move/", {"on": later})["scheduled_on"] == later
    assert reviewer.post(at + "cancel/", REASON) == maker.get(at)
    assert len(Api(world.technician).results("production-tests/", outcome="cancelled")) == 1
    assert maker.results(at + "history/")[-1]["action"] == "production_test.cancelled"


def test_a_failure_leads_to_further_samples_a_remedy_and_revocation(world, certification):
    test = renewals.flowed(world, renewals.scheduled(world, certification), kds=(0.7, renewals.GOOD))
    at, reviewer, failed = f"production-tests/{test.pk}/", Api(world.reviewer), test.samples.first()
    like = {"size": failed.size, "set_pressure_psig": failed.set_pressure_psig, "replaces": failed.serial}
    further = {"samples": [like | {"serial": serial} for serial in ("F-1", "F-2")], "on": str(timezone.localdate())}
    assert len(reviewer.post(at + "further/", further)["samples"]) == 4
    assert reviewer.post(at + "fail/", REASON)["outcome"] == "failed"
    assert Api(world.engineer).post(at + "remedy/", {"cause": "A burr.", "remedy": "Lapping."})["cause"] == "A burr."
    reviewer.post(at + "revoke/", REASON)
    assert Api().get(f"directory/{certification.number}/")["status"] == "revoked"
