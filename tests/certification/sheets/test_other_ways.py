import pytest

from calculations.evaluation.inputs import Run
from calculations.vocabulary import CapacityUnit, Fluid
from certification.sheets import SheetError, read_runs, write_csv
from certification.sheets.export import runs_table
from tests.factories.lab_sheets import HEADINGS, RUNS, TABLE, as_csv, beside, column, question, read, without
from tests.factories.sheets import unplaced

UNOPENED = without("Opening pressure (psig)")


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("Blowdown (%)", 4, "reseat_pressure_psig", 201 - 8),
        ("% Blowdown", 4, "reseat_pressure_psig", 201 - 8),
        ("Blowdown", "4%", "reseat_pressure_psig", 201 - 8),
        ("Blowdown (psi)", 4, "reseat_pressure_psig", 201 - 4),
        ("Blowdown (bar)", 1, "reseat_pressure_psig", 201 - 14.5038),
        ("Overpressure (%)", 10, "flow_pressure_psig", 220),
        ("Overpressure (psi)", 3, "flow_pressure_psig", 203),
        ("Moisture (%)", 2.5, "steam_quality_pct", 97.5),
        ("Orifice diameter (in)", 0.5, "area_in2", 0.19635),
        ("Throat dia. (mm)", 25.4, "area_in2", 0.785398),
        ("k", 1.27, "specific_heat_ratio", 1.27),
        ("K", 0.85, "specific_heat_ratio", None),
        ('Baro "Hg', 29.92, "barometer_psia", 14.6953),
        ("Medium", "Dry saturated steam", "fluid", Fluid.STEAM),
        ("Kd", 0.85, "stated_coefficient", 0.85),
        ("Kd", "#DIV/0!", "stated_coefficient", None),
    ],
)
def test_a_reading_stated_in_another_way(heading, cell, field, value):
    expected = pytest.approx(value, rel=1e-5) if isinstance(value, int | float) else value
    assert getattr(read(beside(heading, cell, cell, cell))[1], field) == expected


@pytest.mark.parametrize(
    ("stated", "agreeing", "other", "heading", "cells"),
    [
        ("Blowdown (%)", 4, 9, "Reseat (psig)", (97, 193, 290)),
        ("Overpressure (%)", 10, 15, "Flow pressure (psig)", (110, 220, 330)),
        ("Moisture (%)", 1, 3, "Steam quality (%)", (99, 99, 99)),
        ("Bore diameter (in)", 0.4035, 0.45, "Area (in2)", (0.1279,) * 3),
    ],
)
def test_both_ways_must_agree(stated, agreeing, other, heading, cells):
    table = beside(heading, *cells)
    assert read(beside(stated, *[agreeing] * 3, table=table)) == read(table)
    assert dict(question(beside(stated, *[other] * 3, table=table)).choices).keys() == {stated, heading}


def test_a_blowdown_that_is_a_pressure_or_a_fraction_is_asked_about():
    rows = beside("Blowdown (psig)", 97, 193, 290)
    assert column(read(rows, {question(rows).key: "Reseat pressure"}), "reseat_pressure_psig") == [97, 193, 290]
    rows = beside("Blowdown (%)", 0.08, 0.08, 0.08)
    assert column(read(rows, {question(rows).key: "fraction"}), "reseat_pressure_psig") == [93, 185, 278]


def test_a_gas_gravity_gives_the_molecular_weight():
    rows = [["Gas gravity (air = 1):", 0.6], ["Z", 0.96], *TABLE]
    assert column(read(rows, fluid=Fluid.GAS), "molecular_weight") == [17.382] * 3


def test_a_bore_above_a_low_lift_is_not_the_area():
    rows = beside("Lift (in)", 0.05, 0.05, 0.05, table=beside("Bore diameter (in)", 1, 1, 1))
    assert question(rows).choices[0][0] == "Seat diameter"
    assert read(beside("Seat diameter (in)", 1.1, 1.1, 1.1, table=rows))[0].area_in2 is None


@pytest.mark.parametrize(
    "header",
    [
        [["Pop 1 (psig)", "Pop 2 (psig)", "Pop 3 (psig)"]],
        [["1st pop, psig", "2nd pop, psig", "3rd pop, psig"]],
        [["Pop #1 psig", "Pop #2 psig", "Pop #3 psig"]],
        [["Opening pressure (psig)"] * 3],
        [["Opening pressure (psig)", "", ""], [1, 2, 3]],
        [["Opening pressure (psig)", "", ""], ["Test 1", "Test 2", "Test 3"]],
    ],
    ids=str,
)
def test_several_pops_are_all_kept_and_their_mean_is_used(header):
    fronts = [UNOPENED[0], [""] * 4]
    rows = [*([*front, *more] for front, more in zip(fronts, header, strict=False)), [*UNOPENED[1], 100, 101, 105]]
    (run,) = read(rows)
    assert (run.pops_psig, run.opening_pressure_psig) == ((100, 101, 105), 102)


def test_pops_in_one_cell_or_beside_their_mean():
    assert read(beside("Pop (psig)", "100 / 101 / 105", table=UNOPENED[:2]))[0].pops_psig == (100, 101, 105)
    pops = beside("Pop 2 (psig)", 104, table=beside("Pop 1 (psig)", 100, table=UNOPENED[:2]))
    assert read(beside("Average pop (psig)", 102, table=pops))[0].opening_pressure_psig == 102
    assert question(beside("Average pop (psig)", 101, table=pops)).key == "omit:opening_pressure_psig"


@pytest.mark.parametrize("name", ["pop (psig)", "set pressure (psig)", "lift pressure (psig)", "(psig)"])
def test_as_found_is_judged(name):
    as_left = beside(f"As-left {name}", 100, 200, 300, table=UNOPENED)
    assert column(read(beside(f"As-found {name}", 94, 201, 302, table=as_left)), "opening_pressure_psig") == [
        94,
        201,
        302,
    ]
    assert f"As-left {name}" in question(as_left).text


@pytest.mark.parametrize(
    ("heading", "cells", "name"),
    [
        ("Stand gauge (psig)", (110, 220, 330), "Reseat pressure"),
        ("Relieving press. at full lift (psig)", (110, 220, 330), "Flow pressure"),
        ("PT-101", (110, 220, 330), "Reseat pressure"),
        ("Header (psig)", (20, 30, 40), "Back pressure"),
        ("Weather (inHg)", (24.6, 24.6, 24.6), "Barometer"),
        ("TT-4 (°C)", (5, 6, 7), "Temperature"),
        ("Ambient temperature (F)", (70, 70, 70), "Temperature"),
        ("Drop (%)", (3, 4, 8), "Blowdown"),
        ("A (in2)", (0.11, 0.11, 0.11), "Area"),
        ("Product", ("N2", "N2", "N2"), "Fluid"),
        ("Instead", ("", "", "V-1"), "Replaces"),
    ],
)
def test_an_unread_column_that_could_be_a_missing_field_is_asked_about(heading, cells, name):
    rows = beside(heading, *cells)
    asked = question(rows)
    assert heading in asked.text
    assert name in dict(asked.choices)
    assert read(rows, {asked.key: "ignore"}) == read(TABLE)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Operator", ("day", "day", "night")),
        ("Run", (1, 2, 3)),
        ("Humidity (%)", (40, 41, 42)),
        ("Hydro test (psig)", (1500, 1500, 1500)),
        ("Rated capacity (SCFM)", (225, 430, 640)),
        ("API area (in2)", (0.11, 0.11, 0.11)),
        ("Spring no.", (17, 18, 19)),
        ("Weight (lb)", (40, 40, 40)),
        ("Within 5% of mean", ("PASS", "FAIL", "PASS")),
    ],
)
def test_an_unrelated_column_raises_no_question(heading, cells):
    assert read(beside(heading, *cells)) == read(TABLE)


@pytest.mark.parametrize(
    ("one", "other", "cells", "different"),
    [
        ("Orifice area (in2)", "Actual discharge area (in2)", (0.11,) * 3, (0.1279,) * 3),
        ("Area (in2)", "As-built section (in2)", (0.11,) * 3, (0.1279,) * 3),
        ("Flow pressure (psig)", "Vessel pressure (psig)", (110, 220, 330), (112, 224, 336)),
        ("Temperature (F)", "Gas temperature (F)", (70,) * 3, (20,) * 3),
        ("Barometer (psia)", "Corrected barometer (psia)", (14.7,) * 3, (12.1,) * 3),
    ],
)
def test_two_columns_that_could_be_the_same_field_must_agree(one, other, cells, different):
    table = beside(one, *cells)
    assert read(beside(other, *cells, table=table)) == read(table)
    assert all(heading in question(beside(other, *different, table=table)).text for heading in (one, other))


@pytest.mark.parametrize("heading", ["SCFM", "SCFM @ 60°F"])
def test_a_heading_that_is_only_a_unit_of_flow_is_offered_as_the_capacity(heading):
    rows = [[*HEADINGS[:-1], heading], *RUNS]
    assert read(rows, {question(rows).key: "Capacity"}) == read(TABLE)


def test_a_combination_s_unread_pressure_is_offered_as_the_marked_burst_pressure():
    rows = beside("Configuration", "valve alone", "with disk", "with disk")
    assert question(beside("RD stamp burst (psig)", "", 160, 240, table=rows)).choices[0][0] == "Marked burst pressure"


def test_a_second_capacity_is_asked_about():
    assert "“Corrected flow (SCFM)”" in question(beside("Corrected flow (SCFM)", 240, 470, 700)).text


def test_a_set_pressure_beside_the_marked_one_is_offered_as_the_opening_pressure():
    rows = [["Serial", "Size", "Nameplate pressure (psig)", "Set pressure (psig)", "Capacity (SCFM)"], *RUNS]
    assert read(rows, {question(rows).key: "Opening pressure"}) == read(TABLE)


def test_a_capacity_under_the_heading_rated_is_not_the_measured_one():
    rows = [["", "", "", "", "Rated", "Measured"], [*HEADINGS, "Capacity (SCFM)"], [*RUNS[0][:4], 225, 250]]
    assert column(read(rows), "capacity") == [250]


def test_heat_is_a_flow_of_steam_only():
    rows = [[*HEADINGS[:-1], "Capacity (Btu/hr)"], ["V-1", "1D2", 30, 30.5, "1,383,000"]]
    (run,) = read(rows, fluid=Fluid.STEAM)
    assert (run.capacity, run.capacity_unit) == (1383, "lb/hr")
    with pytest.raises(SheetError, match="Btu/hr is a flow of steam, but the run is on air"):
        read(rows)


@pytest.mark.parametrize(
    "headings",
    [
        ["Seriennummer", "Größe", "Einstelldruck (psig)", "Ansprechdruck (psig)", "Durchfluss (SCFM)"],
        ["N° de série", "Taille", "Pression de tarage (psig)", "Pression d'ouverture (psig)", "Débit (SCFM)"],
        ["编号", "规格", "整定压力（psig）", "开启压力（psig）", "排量（SCFM）"],
        [
            "编号\nSerial",
            "规格 Size",
            "整定压力/Set pressure (psig)",
            "Opening pressure 开启压力 (psig)",
            "排量Capacity (SCFM)",
        ],
        ["Seriennummer / Serial", "Größe / Size", "Einstelldruck (Set pressure) [psig]", *HEADINGS[3:]],
        ["제조 번호", "크기", "설정 압력 (psig)", *HEADINGS[3:]],
    ],
    ids=range(6),
)
def test_headings_in_other_languages(headings):
    assert unplaced(read([headings, *RUNS])) == unplaced(read(TABLE))


def test_what_was_entered_reads_back_as_a_row():
    """As a program sends it for a correction."""
    pops = beside("Pop 2 (barg)", 7.1, table=beside("Pop 1 (barg)", 6.9, table=UNOPENED[:2]))
    sheet = read_runs(as_csv(beside("Blowdown (%)", 4, table=pops)))
    assert unplaced(read_runs(sheet.entered).runs) == unplaced(sheet.runs)
    with pytest.raises(SheetError, match="both seem to hold Opening pressure"):
        read_runs([sheet.entered[0] | {"opening_pressure_psig": "8 barg"}])


def test_an_export_reads_back_with_its_gaps_pops_and_marks():
    shared = {"size": "1D2", "set_pressure_psig": 100, "capacity": 250, "capacity_unit": CapacityUnit.SCFM}
    runs = [
        Run(
            serial="V-1",
            barometer_psia=12.1,
            temperature_f=60,
            opening_pressure_psig=102,
            pops_psig=(100, 104),
            **shared,
        ),
        Run(serial="V-2", opening_pressure_psig=101, void="gauge fault", remarks="chattered", **shared),
        Run(serial="V-3", opening_pressure_psig=101, remarks="seat leak, judged harmless", **shared),
    ]
    exported = b"".join(write_csv(*runs_table(runs)))
    assert unplaced(read(exported, {question(exported).key: "counts"})) == runs
