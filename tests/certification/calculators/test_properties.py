"""Nothing that is left out helps, and nothing that is entered is ignored."""

import pytest

from calculations.gas_names import gas_name
from calculations.wording import worded
from certification.calculators.catalog.duty import library_has
from certification.calculators.fields import Flag, Number, PipeSize
from certification.calculators.forms import EquipmentForm
from certification.calculators.registry import CALCULATORS
from tests.certification.calculators.random_cases import answer_of, random_cases

EQUIPMENT = [slug for slug, calculator in CALCULATORS.items() if issubclass(calculator, EquipmentForm)]


def without(entries, name):
    return {other: text for other, text in entries.items() if other != name}


def warnings(answer):
    return {finding.message for finding in answer.findings if finding.severity == "warning"}


def is_named_gas(entries, z_field):
    return library_has(gas_name(entries["to" if z_field == "to_z" else "fluid"]))


def is_better(slug, new, old):
    """For the applicant: a pass, a lower need or a higher capacity."""
    if old.acceptable is False and new.acceptable:
        return True
    change = new.figures[0].value / old.figures[0].value - 1
    return change < -1e-9 if slug in EQUIPMENT else change > 1e-9


@pytest.mark.parametrize("slug", CALCULATORS)
def test_emptying_a_field_never_helps_without_a_new_warning(slug):
    for entries, answer in random_cases(slug):
        fields = CALCULATORS[slug](entries).fields
        for name in entries:
            if name.endswith("z") and is_named_gas(entries, name):
                continue  # The library then gives the true Z.
            # A ticked box is a claim that eases the rules. Without it, the valves meet the rules in full.
            emptied = None if isinstance(fields[name], Flag) else answer_of(slug, without(entries, name))
            if emptied and emptied.acceptable is not False and is_better(slug, emptied, answer):
                assert warnings(emptied) - warnings(answer), (name, entries)


@pytest.mark.parametrize("slug", EQUIPMENT)
def test_a_valve_without_its_size_is_never_plainly_acceptable(slug):
    cases = random_cases(slug)
    assert {answer.acceptable for _, answer in cases} == {True, False}
    for entries, _ in cases:
        emptied = answer_of(slug, without(entries, "valve1_size"))
        assert emptied is None or not emptied.acceptable or emptied.provisional, entries


@pytest.mark.parametrize("slug", EQUIPMENT)
def test_a_capacity_in_a_far_smaller_unit_is_refused(slug):
    for entries, _ in random_cases(slug):
        slip = {"valve1_capacity": str(1e4 * float(entries["valve1_capacity"])), "valve1_size": "0.5"}
        form = CALCULATORS[slug](entries | slip)
        assert form.answer() is None and "Valve 1 cannot flow" in form.errors.as_text(), entries


@pytest.mark.parametrize("slug", CALCULATORS)
def test_every_figure_that_is_entered_changes_the_answer_or_is_refused(slug):
    for entries, answer in random_cases(slug, 6):
        fields = CALCULATORS[slug](entries).fields
        for name, text in entries.items():
            if isinstance(fields[name], Number):
                figure = float(text)
                others = (1, 3) if isinstance(fields[name], PipeSize) else (1.1 * figure, 0.5 * figure, 1e5 * figure)
                assert any(answer_of(slug, entries | {name: str(other)}) != answer for other in others), (name, entries)


@pytest.mark.parametrize("slug", EQUIPMENT)
def test_every_finding_and_step_has_a_code_and_no_us_unit_reaches_a_metric_reader(slug):
    for _, answer in random_cases(slug):
        assert all(item.code for item in (*answer.findings, *answer.steps))
        for finding in answer.findings:
            message = worded(finding, metric=True)
            assert not any(f" {unit}" in message for unit in ("psi", "lb/hr", "Btu/hr", "SCFM", "gpm", "°F")), message
