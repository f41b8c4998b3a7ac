from dataclasses import replace
from datetime import date

import pytest

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.evaluation.records import to_json
from calculations.vocabulary import Fluid, Method
from certification.designs.models import Size
from certification.directory.checking import Plate, check_plate
from certification.directory.rating import Conditions
from certification.register.actions.listings import relist
from tests.factories.register import LONG_TERM, K, certification, permission

PLATE = Plate(
    identifier="ex 100",
    size="1D2",
    set_pressure_psig=100,
    capacity=690,  # 0.855 × 51.5 × 0.1257 × 124.7 = 690.2
    year=2022,
    conditions=Conditions(fluid=Fluid.STEAM),
)


@pytest.fixture
def listed(world):
    return certification(world, term=(date(2020, 7, 1), date(2025, 7, 1)))


def outcomes(**changes):
    (check,) = check_plate(replace(PLATE, **changes))
    return " ".join(answer.outcome for answer in check.answers)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, "passed passed passed"),
        ({"identifier": "rc-00001", "size": " 1d2 "}, "passed passed passed"),
        ({"capacity": 691}, "passed passed failed"),
        ({"capacity": 313, "capacity_unit": "kg/h"}, "passed passed passed"),
        ({"capacity": 314, "capacity_unit": "kg/h"}, "passed passed failed"),
        ({"capacity": None}, "passed passed unsettled"),
        ({"size": "15G3"}, "passed failed failed"),
        ({"set_pressure_psig": 301}, "passed failed failed"),
        ({"conditions": Conditions(fluid=Fluid.AIR)}, "passed failed failed"),
        ({"year": 2019}, "failed passed passed"),
        ({"year": 2020}, "unsettled passed passed"),
        ({"year": 2020, "month": 6}, "failed passed passed"),
        ({"year": 2020, "month": 7}, "passed passed passed"),
        ({"year": 2025}, "unsettled passed passed"),
        ({"year": 2026}, "failed passed passed"),
        ({"stamped_by": "Example Valve Works"}, "passed passed passed"),
        ({"stamped_by": "Rival"}, "failed passed passed"),
        ({"stamped_by": "EXAMPLE VALVE-WORKS."}, "passed passed passed"),
        ({"stamped_by": "Ample Valve Works"}, "failed passed passed"),
        ({"stamped_by": "Example Valve Works East"}, "failed passed passed"),
        ({"stamped_by": "?"}, "failed passed passed"),
        ({"stamped_by": "Valve Works"}, "unsettled passed passed"),
        ({"stamped_by": "Example Valve Works GmbH"}, "unsettled passed passed"),
        ({"size": "1D"}, "passed failed failed"),
        ({"flow_resistance": 1}, "passed passed unsettled"),
        ({"conditions": Conditions(fluid=Fluid.STEAM, temperature_f=600)}, "passed passed passed"),
    ],
)
def test_a_plate_against_the_register(listed, changes, expected):
    assert outcomes(**changes) == expected


def test_the_worst_answer_is_the_outcome(listed):
    assert check_plate(replace(PLATE, year=2020, capacity=700))[0].outcome == "failed"
    assert "year alone cannot settle" in " ".join(check_plate(replace(PLATE, year=2020))[0].answers[0].sentences)


def test_an_assembler_is_held_to_its_own_permission(world, listed):
    permission(listed, world.assembler_company, (date(2023, 1, 1), date(2028, 1, 1)))
    assert outcomes(stamped_by="example assembly shop").startswith("failed")
    assert outcomes(stamped_by="example assembly shop", year=2026).startswith("passed")
    assert outcomes(stamped_by="assembly shop", year=2026).startswith("unsettled")
    assert outcomes(stamped_by="ample assembly shop", year=2026).startswith("failed")


def test_the_numbers_of_a_type_do_not_run_together(world):
    certification(world, "19-10", term=LONG_TERM)
    assert [len(check_plate(replace(PLATE, identifier=text))) for text in ("19 10", "1-910", "1910")] == [1, 0, 0]


@pytest.mark.parametrize("address", ["/check/", "/api/v1/check/"])
def test_a_cold_temperature_does_not_pass_an_overstated_plate(world, client, address):
    """0.855 × 18.331 × 0.1257 × 124.7 = 245.7 SCFM at 60 °F, and 261 at 0 °F."""
    certification(world, term=LONG_TERM, fluids=["air"])
    plate = {"number": "EX-100", "size": "1D2", "set_pressure": 100, "fluid": "air", "year": 2022}
    page = client.get(address, plate | {"capacity": 255, "temperature_f": 0}).text
    assert "over the certified 245 SCFM" in page and "not at the temperature entered" in page


@pytest.mark.parametrize(
    ("capacity", "state", "expected"),
    [
        (1000, {}, "passed"),
        (1030, {}, "failed"),
        (1030, {"temperature_f": 0}, "unsettled"),
        (1030, {"compressibility": 0.8}, "unsettled"),
        (1000, {"temperature_f": 200}, "failed"),
    ],
)
def test_a_plate_in_a_gas_must_hold_at_60_f_and_as_entered(world, capacity, state, expected):
    """315 × 0.855 × 0.1257 × 124.7 × √(30/520) = 1,014 lb/hr."""
    certification(world, term=LONG_TERM, fluids=["air", "gas"])
    gas = Conditions(fluid=Fluid.GAS, molecular_weight=30, **state)
    assert outcomes(conditions=gas, capacity=capacity).endswith(expected)


def test_a_metric_reader_gets_the_answers_in_metric_units(listed):
    (check,) = check_plate(replace(PLATE, capacity=700), metric=True)
    assert "barg" in check.answers[1].sentences[0]
    assert "The stamped 317.515 kg/h is over" in check.answers[2].sentences[0]


def test_an_inlet_that_two_sizes_share_does_not_settle_it(listed):
    Size.objects.exclude(name="2J3").update(inlet='1"')
    assert outcomes(size="1 in") == "passed passed passed"
    assert outcomes(size="1 in", capacity=3000) == "passed passed unsettled"


def test_a_figure_that_was_corrected_later_no_longer_passes(world, listed):
    entries = [{"figure": to_json(replace(K, value=0.8)), "report": None}]
    relist(listed, listed.listing.revision, entries, cause="corrected", on=date(2024, 1, 1), by=world.reviewer)
    assert outcomes() == "passed passed unsettled"
    assert outcomes(year=2024) == "passed passed failed"


def test_an_imported_entry_does_not_condemn_a_plate_older_than_its_records(listed):
    listed.imported = True
    listed.save()
    assert outcomes(year=2010).startswith("unsettled")
    assert outcomes(year=2026).startswith("failed")


def test_a_true_plate_of_a_design_withdrawn_since_carries_a_warning(listed):
    listed.interruptions.create(kind="withdrawal", starts_on=date(2024, 1, 1), reason="A private reason")
    (check,) = check_plate(PLATE)
    assert (check.outcome, "Withdrawn" in check.warning) == ("passed", True)


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ({}, "passed passed"),
        ({"conditions": Conditions(fluid=Fluid.AIR)}, "passed passed"),
        ({"flow_resistance": 1.29}, "failed passed"),
        ({"net_area_in2": 0.126}, "passed failed"),
        ({"net_area_in2": None}, "passed unsettled"),
        ({"capacity": 100}, "unsettled passed"),
    ],
)
def test_a_disk_may_not_be_marked_with_less_resistance_or_more_area(world, marked, expected):
    figure = CertifiedFigure(method=Method.THREE_SIZE, value=1.3, fluid=Fluid.AIR)
    certification(world, figures=(figure,), term=LONG_TERM, fluids=["air"], device_kind="rupture-disk")
    true = {"capacity": None, "flow_resistance": 1.3, "net_area_in2": 0.125}
    assert outcomes(**true | marked) == f"passed passed {expected}"


def test_a_type_of_two_makers_gives_both_until_one_is_named(world, listed):
    certification(world, "EX100", maker=world.rival_company)
    assert len(check_plate(PLATE)) == 2
    assert outcomes(stamped_by="rival").startswith("failed")
    assert check_plate(replace(PLATE, identifier="EX-10")) == []
    with pytest.raises(Refusal, match="to today"):
        check_plate(replace(PLATE, year=2999))


def test_the_metric_page_does_not_take_a_bare_capacity_as_pounds(listed, client):
    plate = {"number": "EX-100", "size": "1D2", "set_pressure": "100 psig", "year": 2022, "units": "metric"}
    plate["capacity"] = 400  # 690 lb/hr are 313 kg/h
    assert "Choose the unit that is stamped" in client.get("/check/", plate).text
    assert "400 kg/h is over the certified" in client.get("/check/", plate | {"capacity_unit": "kg/h"}).text
