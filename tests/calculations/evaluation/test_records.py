import json

import pytest

from calculations.errors import Refusal
from calculations.evaluation import evaluate
from calculations.evaluation.records import (
    basis_from_json,
    differences,
    evaluation_from_json,
    figure_from_json,
    run_from_json,
    to_json,
)
from tests.factories.flow_tests import basis, design, nine, production, size, valve

ON = basis("I", "coefficient", kind="safety-valve", design=design(*map(size, "ABC")))


def stored(value):
    return json.loads(json.dumps(to_json(value), allow_nan=False))


def test_records_come_back_as_they_went():
    runs = nine(0.7, chatter=False)
    assert [run_from_json(each) for each in stored(runs)] == runs
    assert basis_from_json(stored(ON)) == ON
    assert figure_from_json(stored(production().certified[0])) == production().certified[0]
    assert evaluation_from_json(stored(evaluate(runs, ON))) == evaluate(runs, ON)


@pytest.mark.parametrize(
    "change", [{"colour": "red"}, {"capacity": "1"}, {"capacity": True}, {"fluid": "oil"}, {"test_date": 3}]
)
def test_a_damaged_record_is_refused(change):
    with pytest.raises(Refusal, match="stored Run cannot be read"):
        run_from_json(stored(valve()) | change)


def test_differences_are_of_figures_and_not_of_wording():
    evaluation = evaluate(nine(), ON)
    record = stored(evaluation) | {"summary": "Reworded.", "findings": []}
    assert differences(record, evaluation) == []
    record["results"][0]["certified"] = 0.8
    assert differences(record, evaluation) == ["Result All sizes, certified: stored 0.8, recomputed 0.72."]
    assert differences(stored(evaluation), evaluate(nine()[:8], ON))[0].startswith("The evaluation, verdict")
