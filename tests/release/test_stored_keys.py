"""Today's code writes every key that the release wrote, and no other key that has nothing to say."""

from dataclasses import dataclass, field, fields, replace
from typing import get_args, get_type_hints

import pytest

from calculations.evaluation import Basis, Evaluation, Run, evaluate, records
from calculations.evaluation.records import to_json
from calculations.evaluation.released_keys import RELEASED_KEYS
from tests.release import files

PARTS = {"runs": Run, "basis": Basis, "result": Evaluation}


def records_in(hint, data):
    """Each dataclass under a type hint, with a JSON object of it."""
    if isinstance(data, list):
        for item in data:
            yield from records_in(hint, item)
    elif isinstance(data, dict):
        kind = get_args(hint)[0] if get_args(hint) else hint
        yield kind, data
        for name, item in data.items():
            yield from records_in(get_type_hints(kind)[name], item)


def test_the_list_of_released_keys_is_what_the_release_wrote():
    written = {}
    for name in files.NAMES:
        data = files.report_data(name)
        for part, hint in PARTS.items():
            written |= {kind: set(record) for kind, record in records_in(hint, data[part])}
    assert written == {kind: keys for kind, keys in RELEASED_KEYS.items() if kind in written}
    assert {kind.__name__ for kind in RELEASED_KEYS.keys() - written.keys()} == {"NextTest"}  # All were complete.


@pytest.mark.parametrize("name", files.NAMES)
def test_what_the_release_stored_is_written_again_unchanged(name):
    data = files.report_data(name)
    assert to_json([records.run_from_json(run) for run in data["runs"]]) == data["runs"]
    assert to_json(records.basis_from_json(data["basis"])) == data["basis"]
    assert to_json(records.evaluation_from_json(data["result"])) == data["result"]


@pytest.mark.parametrize("name", files.HONEST)
def test_a_result_has_no_new_key_where_the_inputs_have_none(name):
    """If this fails, declare the new field with ``metadata={"embedded": False}``."""
    data = files.report_data(name)
    evaluation = evaluate([records.run_from_json(run) for run in data["runs"]], records.basis_from_json(data["basis"]))
    for kind, record in records_in(Evaluation, to_json(evaluation, embedded=True)):
        assert set(record) == RELEASED_KEYS.get(kind), kind.__name__


def test_no_input_is_kept_out_of_a_report():
    """The verifier could not work the result out again without it."""
    data = files.report_data("production")
    kinds = {kind for part in ("runs", "basis") for kind, _ in records_in(PARTS[part], data[part])}
    assert [one.name for kind in kinds for one in fields(kind) if not one.metadata.get("embedded", True)] == []


@dataclass(frozen=True)
class Gauge:
    serial: str
    drift: float | None = None


@dataclass(frozen=True, kw_only=True)
class Reading:
    """A stored record whose first two fields were released."""

    serial: str
    lot: str | None = None
    offset: float | None = None
    gauges: tuple[Gauge, ...] = ()
    hint: str = field(default="", metadata={"embedded": False})


@pytest.fixture
def reading(monkeypatch):
    monkeypatch.setitem(RELEASED_KEYS, Reading, frozenset({"serial", "lot"}))
    records._stored_kinds.cache_clear()
    yield Reading(serial="A")
    records._stored_kinds.cache_clear()


def test_a_later_field_is_written_only_when_it_has_a_value(reading):
    assert to_json(reading) == {"serial": "A", "lot": None}
    assert to_json(reading, in_full=True) == {"serial": "A", "lot": None, "offset": None, "gauges": [], "hint": ""}
    filled = replace(reading, offset=0.0, gauges=(Gauge("G"),))
    assert to_json(filled) == {"serial": "A", "lot": None, "offset": 0.0, "gauges": [{"serial": "G"}]}


def test_a_field_can_stay_out_of_signed_files(reading):
    hinted = replace(reading, hint="for the page")
    assert to_json(hinted)["hint"] == "for the page"
    assert to_json([hinted], embedded=True) == [{"serial": "A", "lot": None}]
