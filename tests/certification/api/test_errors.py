import pytest
from django.db import OperationalError

from certification.common.errors import Unavailable
from certification.directory import queries
from tests.factories.api import ROOT, Api

JSON = "application/json"


def shape(response):
    body = response.json()
    assert set(body) == {"code", "detail", "problems", "questions"}
    assert body["detail"] and all(set(problem) == {"field", "message"} for problem in body["problems"])
    assert int(response["Content-Length"]) == len(response.content)
    return response.status_code, body["code"]


@pytest.fixture
def client(world):
    return Api(world.engineer).client


def test_what_never_reaches_an_operation_has_the_same_shape(client, settings):
    orders = ROOT + "orders/"
    assert shape(client.get("/api/v2/series/")) == shape(client.post(ROOT + "nothing/")) == (404, "not_found")
    for response in (client.delete(orders), client.options(orders), client.post(ROOT + "schema/")):
        assert shape(response) == (405, "method_not_allowed")
    assert client.put(orders)["Allow"] == "GET, POST, HEAD"
    assert shape(client.post(orders, "a", content_type="text/plain")) == (415, "unsupported_media_type")
    assert shape(client.post(orders, "", JSON, headers={"Transfer-Encoding": "chunked"})) == (411, "length_required")
    assert shape(client.get(orders, headers={"Host": "other.example"})) == (400, "invalid")
    assert shape(client.get(orders + "?" + "a=1&" * 20_001)) == (413, "too_large")
    assert shape(client.post(orders, " " * 11 * 2**20, content_type=JSON)) == (413, "too_large")
    settings.MAX_REQUEST_MB = 0
    assert shape(client.post(orders, "{}", content_type=JSON)) == (413, "too_large")


@pytest.mark.parametrize(
    ("error", "answer"),
    [
        (Unavailable("The file store cannot be read."), (503, "unavailable")),
        (OperationalError("a secret"), (503, "unavailable")),
        (KeyError("a secret"), (500, "server_error")),
    ],
)
def test_a_failure_has_it_too_and_tells_nothing_internal(client, monkeypatch, error, answer):
    def fail(wanted):
        raise error

    monkeypatch.setattr(queries, "search", fail)
    client.raise_request_exception = False
    response = client.get(ROOT + "directory/")
    assert shape(response) == answer
    assert "secret" not in response.text


def test_json_that_could_not_be_stored_or_says_two_things_is_refused(client):
    cells = ["NaN", "-Infinity", "1e999", '"\\u0000"', '"\\ud800"', "9" * 5000, "[" * 99_999, '1, "a": 2', "}"]
    bodies = [f'{{"rows": [{{"a": {cell}}}]}}' for cell in cells] + ["[]", "null", '"text"', b"\xff{"]
    answers = {shape(client.post(ROOT + "series/1/runs/", body, content_type=JSON)) for body in bodies}
    assert answers == {(400, "invalid")}


def test_huge_integers_and_nul_bytes_in_an_address(client):
    for address in (f"series/{2**63}/", f"series/{'9' * 5000}/runs/", "directory/a%00b/"):
        assert shape(client.get(ROOT + address)) == (404, "not_found")
    for address in (f"series/?after={2**63}", f"series/?owner_id={10**30}", "series/?q=%00", "directory/?q=%00"):
        assert shape(client.get(ROOT + address)) == (400, "invalid")


def test_each_faulty_input_is_named(world):
    body = {"revision_id": 2**63, "laboratory_id": True, "observer_id": 1, "instrument_ids": ["x"], "fluid": "steam"}
    api = Api(world.engineer)
    fields = [one["field"] for one in api.post("series/", body, expect=400)["problems"]]
    assert fields == ["revision_id", "laboratory_id", "method", "instrument_ids.0"]
    assert api.post("series/1/runs/", {"rows": [], "dry_run": True}, expect=400)["problems"][0]["field"] == "dry_run"
    assert api.get("series/", expect=400, verdikt="refused")["problems"][0]["field"] == "verdikt"


def test_a_post_without_the_final_slash_is_not_turned_into_a_get(client):
    response = client.post(ROOT + "series")
    assert (response.status_code, response["Location"]) == (308, ROOT + "series/")
