from pathlib import Path

import pytest

from certification.jobs import queue
from certification.register.actions.standing import suspend
from tests.factories import reviews
from tests.factories.api import Api, upload

REGISTER = Path(__file__).parents[1] / "moving_in" / "register.csv"


@pytest.mark.slow
@pytest.mark.real_signatures
def test_a_certificate_is_fetched_and_verified_until_it_is_suspended(world):
    certification, api = reviews.certified(world), Api()
    address = api.get(f"directory/{certification.number}/")["listings"][0]["certificate_url"]
    pdf = api.get(address.removeprefix("/api/v1/"))

    def verify(content):
        answer = api.post("verify/", {"file": upload("certificate.pdf", content)})
        return answer["outcome"], answer["reliable"], len(answer["signatures"])

    assert verify(pdf) == ("valid", True, 1)
    assert verify(pdf[:-200]) == ("invalid", False, 0)
    suspend(certification.pk, reason="Under inquiry.", by=world.reviewer)
    assert verify(pdf) == ("valid", False, 1)


def test_a_register_is_imported_after_its_preview(world):
    api = Api(world.administrator)
    sent = api.post("imports/", {"file": upload("register.csv", REGISTER.read_bytes())}, expect=202)
    at = f"imports/{sent['id']}/"
    api.post(at + "confirm/", expect=409)
    api.post(at + "answers/", {"answers": {"date_order": "dmy"}}, expect=202)
    queue.drain()
    new = api.get(at)["preview"]["new"]
    assert new and Api().results("directory/") == []
    api.post(at + "confirm/", expect=202)
    queue.drain()
    assert api.results("imports/")[0]["imported_at"] and len(Api().results("directory/")) == new
    assert api.results(at + "history/")[-1]["action"] == "import.completed"
