"""One cause gives one message."""

from dataclasses import replace

import pytest

from calculations.errors import Refusal
from calculations.evaluation import evaluate
from calculations.wording.gathering import gathered_findings, gathered_sentences
from tests.factories.flow_tests import basis, design, nine, size, valves


def lines(runs, on):
    shown = (one.in_one() for one in gathered_findings(evaluate(runs, on).findings))
    return [f"{one.serial}: {one.message}" for one in shown if one.serial]


def test_a_finding_of_every_run_is_said_once_and_another_cause_stays_apart():
    assert lines(valves(1000, 1000, 1000), basis()) == [
        f"V1, V2, V3: The {name} pressure is not recorded, so it was not checked. "
        "The report cannot be signed without it."
        for name in ("opening", "reseat")
    ]


def test_findings_that_differ_only_in_figures_name_every_run():
    (line,) = lines(nine(over=20), basis("I", "coefficient"))
    assert line.startswith("V1, V4, V7: The flow pressure was 70 psig")
    assert line.endswith("Likewise, with other figures: V2, V5, V8, V3, V6, V9.")


def test_two_runs_with_their_own_figures_keep_their_own_findings():
    runs = [replace(run, opening_pressure_psig=opening) for run, opening in zip(valves(1, 1), (90, 110), strict=True)]
    assert [line[:30] for line in lines(runs, basis())] == [
        "V1: The device opened at 90 ps",
        "V2: The device opened at 110 p",
    ]


def test_the_pops_of_one_run_are_each_named():
    found = lines(valves(1000, pops_psig=(104, 105, 106)), basis())
    assert [line[:20] for line in found] == [f"V1: Pop {n} was at {103 + n}" for n in (1, 2, 3)]


def test_an_area_that_contradicts_the_design_is_said_once_with_both_ways_to_mend_it():
    runs = [replace(run, place=f"Row {row}") for row, run in enumerate(nine(area_in2=3.0), 2)]
    with pytest.raises(Refusal) as refused:
        evaluate(runs, basis("I", "coefficient", design=design(size("A"), size("B"), size("C"))))
    assert len(refused.value.problems) == 9
    sentences = gathered_sentences(refused.value.problems)
    assert sentences[0].startswith("Rows 2 to 4, Area: 3 in² contradicts the design, which gives size A 1 in². Either")
    assert "have the manufacturer correct the design" in sentences[0]
    assert len(sentences) == 3


def test_a_short_lift_and_a_pressure_outside_the_range_may_be_the_designs_fault():
    on = basis(design=design(size("A", lift_in=0.3, high=90)))
    found = [line for line in lines(valves(4000, 4000, 4000, lift_in=0.2), on) if "Either the sheet or" in line]
    assert [line.split(". ")[0] for line in found] == [
        "V1, V2, V3: Its set pressure is outside the 50 to 90 psig of its size",
        "V1, V2, V3: Its lift of 0.2 in is under the 0.3 in that the design gives its size",
    ]


def test_sentences_without_a_place_or_with_other_quotations_stay_apart():
    sentences = [f"It holds {n} runs." for n in (1, 2, 3)] + [f"Row {n}, Size: “{n}Z” is no size." for n in (1, 2, 3)]
    assert gathered_sentences(sentences) == sentences
    assert gathered_sentences(["Form A, Area: empty.", "Form B, Area: empty."], ["Form A", "Form B"]) == [
        "Form A, Form B, Area: empty."
    ]
