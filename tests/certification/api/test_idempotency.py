from datetime import timedelta

import pytest
from django.utils import timezone

from certification.api.core import idempotency
from certification.api.models import Receipt
from certification.api.tasks import tidy
from certification.testruns.actions import evaluating
from certification.testruns.models import Series
from tests.factories import testruns
from tests.factories.api import Api, csv_of, new_series, row_of


def test_a_repeat_gets_the_first_answer_even_with_another_token(world):
    body, again = new_series(world), Api(world.engineer)
    first = Api(world.engineer).post("series/", body, expect=201, key="k")
    assert again.post("series/", dict(reversed(body.items())), expect=201, key="k") == first
    assert again.response["Idempotent-Replayed"] == "true"
    assert Series.objects.count() == 1


def test_a_key_is_its_users_own_and_serves_one_request(world):
    body, api = new_series(world), Api(world.engineer)
    api.post("series/", body, expect=201, key="k")
    Api(world.rival).post("series/", body, expect=404, key="k")
    assert "another request" in api.post("series/", body | {"instrument_ids": []}, expect=422, key="k")["detail"]
    api.post("series/", body, expect=400, key="k" * 201)


def test_a_file_is_known_by_its_content(world):
    api, at = Api(world.engineer), f"series/{testruns.opened(world).pk}/runs/"
    rows = [row_of(run) for run in testruns.nine_runs()]
    first = api.post(at, {"file": csv_of(rows)}, key="k")
    assert len(first["added"]) == 9
    assert api.post(at, {"file": csv_of(rows)}, key="k") == first
    api.post(at, {"file": csv_of(rows[:8])}, expect=422, key="k")


def test_a_refusal_leaves_the_key_free(world):
    body, api = new_series(world), Api(world.engineer)
    api.post("series/", body | {"observer_id": world.engineer.pk}, expect=422, key="k")
    api.post("series/", body, expect=201, key="k")


def test_a_crash_after_the_action_undoes_it(world, monkeypatch):
    body, api = new_series(world), Api(world.engineer)
    monkeypatch.setattr(idempotency, "_keep", lambda receipt, answer: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        api.post("series/", body, key="k")
    assert not Series.objects.exists() and not Receipt.objects.exists()


def test_a_step_that_an_action_keeps_before_it_refuses_is_kept(world, monkeypatch):
    series = testruns.evaluated(world)
    monkeypatch.setattr(evaluating, "differences", lambda stored, recomputed: ["A figure differs."])
    Api(world.engineer).post(f"series/{series.pk}/reports/", expect=None, key="k")
    assert Series.objects.get().data_version == series.data_version + 1


def test_a_key_is_kept_for_thirty_days(world):
    for days in (29, 31):
        Receipt.objects.create(user=world.engineer, key=str(days))
        Receipt.objects.filter(key=str(days)).update(created_at=timezone.now() - timedelta(days=days))
    tidy()
    assert [receipt.key for receipt in Receipt.objects.all()] == ["29"]
