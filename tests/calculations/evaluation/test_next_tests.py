from dataclasses import replace

from calculations.evaluation import evaluate
from tests.factories.flow_tests import basis, design, four, nine, nozzle, size


def next_tests(runs, on):
    return evaluate(runs, on).results[0].next_tests


def asked(runs, on):
    return [(test.count, test.size, test.set_pressure_psig) for test in next_tests(runs, on)]


def test_a_run_that_did_not_count_is_asked_for_again():
    runs = nine()
    runs[4] = replace(runs[4], chatter=True)
    assert asked(runs, basis("I", "coefficient")) == [(1, "B", 100)]


def test_the_design_names_the_missing_size_and_its_pressures():
    on = basis("I", "coefficient", design=design(size("A"), size("B"), size("C", low=20, high=300)))
    assert asked(nine()[:5], on) == [(1, "B", 150), (1, "C", 20), (1, "C", 160), (1, "C", 300)]


def test_without_a_design_the_pressures_to_avoid_are_named():
    (test,) = next_tests(four(10, 10, 10), basis(method="slope"))
    assert "taken: 100, 200, 300 psig" in test.message


def test_replacements_anywhere_in_their_range_pass_and_just_outside_it_need_not():
    runs, on = nine(0.7, 0.82, 0.78), basis("I", "coefficient")
    (test,) = next_tests(runs, on)
    assert (test.count, test.replaces, test.size, test.set_pressure_psig) == (2, "V1", "A", 50)

    def passes(*values):
        new = [nozzle(f"R{number}", value, replaces="V1") for number, value in enumerate(values)]
        return evaluate(runs + new, on).verdict == "acceptable"

    assert all(passes(one, other) for one in (test.low, test.high) for other in (test.low, test.high))
    assert not passes(test.low - 0.001, test.high + 0.001)


def test_no_range_is_promised_where_none_would_do():
    (test,) = next_tests(nine(0.7, 0.9, 0.7), basis("IV", "coefficient", service="hot-water"))
    assert (test.replaces, test.low, test.high) == ("V2", None, None)
