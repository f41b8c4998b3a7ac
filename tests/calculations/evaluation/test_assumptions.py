"""What is taken as given, and which of it stops the signatures."""

from dataclasses import replace

import pytest

from calculations.errors import Refusal
from calculations.evaluation import check_run, evaluate, report_blockers, signing_blockers
from calculations.vocabulary import DeviceKind, Fluid
from calculations.wording import worded
from tests.factories.flow_tests import LB_HR, day, said
from tests.factories.honest import PROGRAMMES, THROATS, burst, each, flowed, judged_by, nozzle_size, signed_for

AIR, STEAM, GAS, WATER = (PROGRAMMES[f"coefficient on {fluid}"] for fluid in ("air", "steam", "gas", "water"))
BY_LIFT = PROGRAMMES["coefficient by lift"]
DISKS = PROGRAMMES["one-size"]


@pytest.mark.parametrize("programme", [AIR, STEAM, GAS, WATER, BY_LIFT, DISKS])
def test_a_complete_record_assumes_nothing(programme):
    evaluation = evaluate(programme.runs(), programme.on)
    assert (evaluation.assumptions, evaluation.provisional, evaluation.signable) == ((), False, True)
    assert "provisional" not in evaluation.summary


@pytest.mark.parametrize(
    ("programme", "field", "words", "stops_the_report"),
    [
        (AIR, "opening_pressure_psig", "opening pressure", True),
        (AIR, "reseat_pressure_psig", "reseat pressure", True),
        (AIR, "flow_pressure_psig", "flow pressure", False),
        (DISKS, "flow_pressure_psig", "flow pressure", False),
        (STEAM, "steam_quality_pct", "dry and saturated", False),
        (GAS, "specific_heat_ratio", "specific heat ratio", False),
        (GAS, "compressibility", "compressibility", False),
        (PROGRAMMES["slope on gas"], "temperature_f", "temperature of the gas", False),
        (PROGRAMMES["combination on gas"], "molecular_weight", "molecular weight", False),
        (WATER, "temperature_f", "temperature of the water", False),
        (BY_LIFT, "lift_in", "the lift sets the area", False),
    ],
)
def test_what_could_help_stops_the_signatures(programme, field, words, stops_the_report):
    runs = each(programme.runs(), **{field: None})
    evaluation = evaluate(runs, programme.on)
    (assumption,) = evaluation.assumptions
    assert (evaluation.verdict, evaluation.provisional, evaluation.signable) == ("acceptable", True, False)
    assert assumption.message.startswith("Every run: ") and words in assumption.message
    assert "provisional" in evaluation.summary
    assert words in signing_blockers(runs, programme.on)[0]
    assert bool(report_blockers(runs, programme.on)) == stops_the_report
    assert said(check_run(runs[-1], programme.on), words, "warning")


@pytest.mark.parametrize("field", ["barometer_psia", "back_pressure_psig", "lift_in", "chatter"])
def test_the_others_are_only_shown(field):
    first, *rest = AIR.runs()
    evaluation = evaluate([replace(first, **{field: None}), *rest], AIR.on)
    assert [(each.serials, each.blocking) for each in evaluation.assumptions] == [(("V0",), False)]
    assert evaluation.signable


def test_an_assumption_is_worded_in_the_readers_units():
    (assumption,) = evaluate(each(AIR.runs(), barometer_psia=None), AIR.on).assumptions
    assert worded(assumption, metric=True).endswith("taken as 1.01353 bara.")


def test_nitrogen_without_its_k_is_provisional_and_by_its_name_earns_what_it_flowed():
    """K_D 0.8505 at C = 356.06 reads as 0.9614 at C = 315, and 0.9 of those are 0.765 and 0.865."""
    runs = each(GAS.runs(), specific_heat_ratio=None)
    assert (evaluate(runs, GAS.on).results[0].certified, signed_for(runs, GAS.on)) == (0.865, None)
    # The runs were worked out with Z = 0.97. Nitrogen at 40 °F has 0.990 to 0.998, so K_D is √(0.995/0.97) higher.
    unnamed = each(runs, molecular_weight=None, compressibility=None)
    evaluation = evaluate(unnamed, replace(GAS.on, gas="N2"))
    assert (evaluation.results[0].certified, evaluation.signable) == (pytest.approx(0.775, abs=0.0011), True)
    assert "nitrogen are taken from the table of gases: M, k, Z" in evaluation.assumptions[0].message


@pytest.mark.parametrize(
    ("state", "counts", "signable"),
    [
        ({"superheat_f": 0}, True, True),
        ({"superheat_f": -2}, True, False),
        ({"temperature_f": 310}, True, True),
        ({"temperature_f": 70}, True, False),
        ({"temperature_f": 330, "steam_quality_pct": 100}, False, True),
    ],
)
def test_superheat_or_temperature_stands_for_the_quality_only_from_saturation_up(state, counts, signable):
    """At 69.7 psia steam is saturated at 302.6 °F."""
    first, *rest = STEAM.runs()
    evaluation = evaluate([replace(first, **{"steam_quality_pct": None} | state), *rest], STEAM.on)
    assert (evaluation.runs[0].counts, evaluation.signable) == (counts, signable)


def test_weighed_steam_needs_its_condenser_leakage():
    weighed = [
        replace(run, capacity=None, test_length_min=6, collected_mass_lb=run.capacity / 10) for run in STEAM.runs()
    ]
    assert "condenser leakage" in signing_blockers(weighed, STEAM.on)[0]
    assert signing_blockers(each(weighed, condenser_leakage_lb_hr=0), STEAM.on) == ()


def test_a_typed_capacity_gives_way_to_a_lower_weighing():
    run = flowed(STEAM.on, "V", "G", 100, 0.8, steam_quality_pct=100, test_length_min=6, condenser_leakage_lb_hr=0)
    typed_high = replace(run, collected_mass_lb=run.capacity / 10, capacity=run.capacity * 1.009)
    assert check_run(typed_high, STEAM.on).value == pytest.approx(0.8)
    with pytest.raises(Refusal, match=r"Test length: it is empty, and Form 5\.5\.1 needs it"):
        check_run(replace(typed_high, test_length_min=None), STEAM.on)


@pytest.mark.parametrize("sign", [{"molecular_weight": 44}, {"steam_quality_pct": 99, "capacity_unit": LB_HR}])
def test_readings_of_another_fluid_are_not_passed_over_on_air(sign):
    first, *rest = AIR.runs()
    assert "the fluid is taken as air" in signing_blockers([replace(first, **sign), *rest], AIR.on)[0]


def test_a_run_that_is_out_only_for_want_of_its_opening_pressure_is_not_excused():
    """It opened at 146 and closed at 141. From its set pressure of 150 that is over the 7.5 psi allowed."""
    poor = flowed(AIR.on, "X", "G", 150, 0.83, opening_pressure_psig=146, reseat_pressure_psig=141)
    assert signed_for([poor, *AIR.runs()], AIR.on).certified == 0.763
    hidden = evaluate([replace(poor, opening_pressure_psig=None), *AIR.runs()], AIR.on)
    assert (hidden.results[0].certified, hidden.signable) == (0.765, False)


def test_the_verdict_says_what_the_runs_that_do_not_count_would_have_given():
    """(9 × 0.8505 + 3 × 0.7) / 12 × 0.9 = 0.7316."""
    poor = [flowed(AIR.on, f"X{n}", "G", 100, 0.7, chatter=True) for n in (1, 2, 3)]
    assert evaluate([*poor, *AIR.runs()], AIR.on).summary == (
        "Acceptable: the tests earn a coefficient K of 0.765; 3 runs do not count (X1, X2, X3), "
        "and with them the tests would give a coefficient K of 0.731."
    )


def test_dates_are_needed_once_there_are_more_runs_than_the_method_needs():
    assert signing_blockers(each(AIR.runs(), test_date=None), AIR.on) == ()
    ten = each([*AIR.runs(), AIR.run("L", 0, 1.04)], test_date=None)
    assert "the test date is not recorded" in signing_blockers(ten, AIR.on)[0]


@pytest.mark.parametrize(
    ("extra", "words", "provisional"),
    [
        (nozzle_size("L", 1.954, inlet_diameter_in=None), "Size L, inlet bore", True),
        (nozzle_size("4M6", 2.3, inlet_diameter_in=None, diameter_in=None, area_in2=41.86), "41.86 in²", True),
        (nozzle_size("N", 2.0, lift_in=0.1), "Size N, lift", False),
    ],
)
def test_any_listed_size_can_stop_the_signatures_but_not_the_verdict(extra, words, provisional):
    evaluation = evaluate(AIR.runs(), judged_by(sizes=[*map(nozzle_size, THROATS), extra]))
    assert (evaluation.results[0].certified, evaluation.provisional) == (0.765, provisional)
    assert any(words in blocker for blocker in evaluation.blockers)


def test_a_pilot_valve_is_not_signed_for_under_section_i():
    boiler = PROGRAMMES["coefficient, Section I"]
    assert "PG-67.5" in signing_blockers(boiler.runs(), replace(boiler.on, device_kind=DeviceKind.PILOT_OPERATED))[0]


def test_an_area_may_not_be_what_keeps_a_run_inside_the_band():
    """V0 is 6% over the others, so 5.3% over the mean. With an area 1.9% larger it is 3.6% over."""
    first, *rest = AIR.runs([1.06])
    assert evaluate([first, *rest], AIR.on).verdict == "refused"
    evaluation = evaluate([replace(first, area_in2=first.area_in2 * 1.019), *rest], AIR.on)
    assert (evaluation.verdict, evaluation.signable) == ("acceptable", False)


def test_a_failed_sample_can_be_signed_for_whatever_it_lacks():
    samples = PROGRAMMES["production"]
    runs = [samples.run("S1", 0), samples.run("S2", 1, 0.8, flow_pressure_psig=None)]
    assert signing_blockers(runs, samples.on) == ()


def on_the_rig(serial, drop_cd_psi=1.96, **more):
    readings = {
        "capacity": 7754.8, "capacity_unit": LB_HR, "base_pressure_psia": 61.55, "base_temperature_r": 530,
        "rig_diameter_in": 2.067, "length_ab_ft": 5.1675, "length_bc_ft": 2.4115, "length_cd_ft": 5.1675,
        "tap_b_pressure_psia": 55.7, "drop_ab_psi": 1.72, "drop_bc_psi": 3.9, "drop_cd_psi": drop_cd_psi,
    }  # fmt: skip
    return replace(burst(serial, None), **readings | more)


@pytest.mark.parametrize(
    ("others", "counts", "signable"),
    [
        ({"rig_calibrated": True}, True, True),
        ({"rig_calibrated": False}, False, True),
        ({}, True, False),
        ({"rig_calibrated": True, "test_date": day(1)}, True, False),
    ],
)
def test_a_blank_calibration_is_that_of_the_rigs_other_runs_of_the_day(others, counts, signable):
    runs = [on_the_rig("A", drop_cd_psi=2.3), on_the_rig("B", **others), on_the_rig("C", **others)]
    evaluation = evaluate(runs, DISKS.on)
    assert (evaluation.runs[0].counts, evaluation.signable) == (counts, signable)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"flow_resistance": 0.1, "length_cd_ft": None}, "Length C-D: it is empty"),
        ({"size": "3 in"}, "Rig diameter: 2.067 in is not the disk's size"),
        ({"length_bc_ft": 40}, "no disk is under -0.5"),
    ],
)
def test_input_errors_of_the_disk_rig(change, words):
    with pytest.raises(Refusal, match=words):
        check_run(on_the_rig("A", **change), PROGRAMMES["three-size"].on)


def test_a_typed_resistance_far_under_zero_is_an_input_error():
    assert check_run(burst("A", -0.5), DISKS.on).value == -0.5
    with pytest.raises(Refusal, match="Flow resistance"):
        check_run(burst("A", -0.51), DISKS.on)


def test_the_steam_run_needs_its_readings_too():
    for_steam = replace(AIR.on, design=replace(AIR.on.design, fluids=(Fluid.AIR, Fluid.STEAM)))
    steam = flowed(AIR.on, "S", "G", 100, 0.85, fluid=Fluid.STEAM)
    assert signing_blockers([*AIR.runs(), steam], for_steam) == ()
    assert signing_blockers([*AIR.runs(), replace(steam, steam_quality_pct=None)], for_steam)[0].startswith("S: ")


def with_sizes(programme, **changes):
    sizes = tuple(replace(size, **changes) for size in programme.on.design.sizes)
    return replace(programme.on, design=replace(programme.on.design, sizes=sizes))


@pytest.mark.parametrize(
    ("programme", "changes", "words"),
    [
        (BY_LIFT, {"seat_angle_deg": None}, "seat angle"),
        (BY_LIFT, {"seat_angle_deg": 60}, "that seat and lift give"),
        (PROGRAMMES["three-size"], {"area_in2": None}, "no net flow area"),
        (PROGRAMMES["production of disks"], {"area_in2": None}, "no net flow area"),
        (PROGRAMMES["combination on air"], {"inlet_diameter_in": None}, "The inlet of sizes D, G, J is not known"),
    ],
)
def test_what_the_design_leaves_open_stops_the_signatures(programme, changes, words):
    assert words in signing_blockers(programme.runs(), with_sizes(programme, **changes))[0]


def test_a_hot_temperature_is_not_overruled_by_a_typed_superheat():
    assert not check_run(STEAM.run("V", 0, superheat_f=0, temperature_f=600), STEAM.on).counts


def test_a_flow_pressure_that_tap_b_contradicts_stops_the_signatures():
    runs = [
        on_the_rig(serial, set_pressure_psig=20, opening_pressure_psig=20, flow_pressure_psig=21) for serial in "ABC"
    ]
    assert "tap B" in signing_blockers(runs, with_sizes(DISKS, min_pressure_psig=20))[0]


def test_a_nominal_size_typed_for_the_rigs_bore_is_a_warning():
    assert said(check_run(on_the_rig("A", rig_diameter_in=2.0, rig_calibrated=True), DISKS.on), "nominal", "warning")
