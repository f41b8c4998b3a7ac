import io
from datetime import date

import openpyxl
import pytest

from calculations.vocabulary import Fluid
from certification.sheets import ReadOptions
from certification.sheets.runs import scan_runs
from tests.factories.lab_sheets import HEADINGS, RUNS, TABLE, as_csv, beside, column, question, read, without
from tests.factories.sheets import xlsx

NO_SIZE = without("Size")


@pytest.mark.parametrize(
    "lines",
    [
        [["Barometer (psia):", 12.1]],
        [["Barometer", 12.1, "psia"]],
        [["Barometer", "psia", 12.1]],
        [["Baro", ":", "12.1 psia"]],
        [["Barometer: 12.1 psia"]],
        [["Barometer = 12.1", "psia"]],
        [["Barometric pressure 12.1 psia"]],
        [["Operator: night shift   Barometer: 12.1 psia   Stand: 2"]],
        [["Stand: 2 Barometer: 12.1 psia Report: 7"]],
        [["Note: barometer was 12.1 psia"]],
        [["Operator", "night shift", "", "Barometer", 12.1, "psia", "Stand", 2]],
        [[4, "Stand", "B", 5, "Barometer", 12.1, "psia"]],
        [["Stand", "Barometer (psia)", "Operator"], ["B", 12.1, "night shift"]],
        [["Luftdruck:", 12.1, "psia"]],
    ],
    ids=str,
)
@pytest.mark.parametrize("is_above", [True, False])
def test_a_value_given_once_holds_for_every_run(lines, is_above):
    rows = [*lines, [], *TABLE] if is_above else [*TABLE, [], *lines]
    assert column(read(rows), "barometer_psia") == [12.1] * 3
    assert column(read(xlsx(Runs=rows)), "barometer_psia") == [12.1] * 3


def test_a_title_block_gives_size_date_gas_and_conditions():
    title = [
        ["Size:", "1D2", "", "Date:", "16 Jan 2026"],
        ["Test medium:", "Natural gas", "", "Temperature", 20, "°C"],
        ["MW = 17.4, k = 1.27, Z = 0.96"],
        ["Back pressure: 5 psig"],
    ]
    run = read([*title, *NO_SIZE], fluid=Fluid.GAS)[2]
    assert (run.size, run.test_date, run.gas, run.temperature_f) == ("1D2", date(2026, 1, 16), "natural gas", 68)
    assert (run.molecular_weight, run.specific_heat_ratio, run.compressibility) == (17.4, 1.27, 0.96)
    assert run.back_pressure_psig == 5


@pytest.mark.parametrize(
    "line",
    [
        ["Example Air Flow Laboratory"],
        ["Operator:", "night shift"],
        ["Size:", "1D2 to 4L6"],
        ["Set pressure:", "15 to 300 psig"],
        ["Rated capacity:", "225 SCFM"],
        ["Capacity:", "225 SCFM"],
        ["K:", 0.878],
        ["Gauge range 0 to 600 psig, accuracy 0.25%"],
        ["Service: steam"],
        ["Back pressure:", "atmospheric"],
        ["Humidity", 45, "%"],
        ["This report is void if altered"],
        ["No chatter or leakage was observed"],
        ["Seat leakage test to a separate procedure"],
        ["All pressures in psig"],
        ["SCFM at 14.7 psia and 60 °F"],
    ],
    ids=str,
)
def test_what_cannot_change_the_result_raises_no_question(line):
    expected = [(run.serial, run.size, run.capacity, run.specific_heat_ratio) for run in read(TABLE)]
    for rows in ([line, *TABLE], [*TABLE, line]):
        assert [(run.serial, run.size, run.capacity, run.specific_heat_ratio) for run in read(rows)] == expected


def test_a_row_s_own_cell_comes_before_the_title():
    rows = [["Barometer (psia)", 12.1], *beside("Barometer (psia)", "", 12.3, "")]
    assert column(read(rows), "barometer_psia") == [12.1, 12.3, 12.1]


def test_a_title_that_no_row_agrees_with_is_asked_about():
    rows = [["Barometer (psia)", 12.1], *beside("Barometer (psia)", 14.7, 14.7, 14.7)]
    asked = question(rows)
    assert column(read(rows, {asked.key: "Barometer (psia)"}), "barometer_psia") == [12.1] * 3
    assert column(read(rows, {asked.key: asked.choices[0][0]}), "barometer_psia") == [14.7] * 3


@pytest.mark.parametrize(
    ("line", "name", "field", "value"),
    [
        (["Site pressure", 12.1, "psia"], "Barometer", "barometer_psia", 12.1),
        (["All runs were made at 12.1 psia"], "Barometer", "barometer_psia", 12.1),
        (["Ambient temp: 20 °C"], "Temperature", "temperature_f", 68),
        (["Exhaust header held at 30 psig"], "Back pressure", "back_pressure_psig", 30),
        (["Overpressure:", "10%"], "Overpressure", "flow_pressure_psig", 110),
    ],
    ids=str,
)
def test_a_value_that_may_be_a_missing_field_is_asked_about(line, name, field, value):
    asked = question([line, *TABLE])
    assert asked.choices[0][0] == name
    assert getattr(read([line, *TABLE], {asked.key: name})[0], field) == value
    assert getattr(read([line, *TABLE], {asked.key: "ignore"})[0], field) is None


@pytest.mark.parametrize(
    "line",
    [
        "Run 2 is void",
        "Chatter in the last run",
        "All pressures in barg",
        "Capacities x 1000",
        "SCFM at 70 °F",
        "Meter factor: 0.97",
    ],
)
def test_a_sentence_that_bears_on_the_runs_is_asked_about(line):
    asked = question([*TABLE, [line]])
    assert line in asked.text
    assert len(read([*TABLE, [line]], {asked.key: "ignore"})) == 3


def test_a_value_that_cannot_be_read_is_asked_about_once():
    assert "“Barometer above the table” cannot be used" in question([["Barometer", "12.1 to 12.4 psia"], *TABLE]).text


def test_one_area_for_several_sizes_is_asked_about():
    rows = [["Area (in2)", 0.11], *TABLE, ["V-4", "3K4", 100, 101, 4000]]
    assert "several sizes" in question(rows).text


def test_a_room_temperature_is_not_taken_for_that_of_steam():
    assert "not the temperature of steam" in question([["Temperature: 72 F"], *TABLE], fluid=Fluid.STEAM).text


@pytest.mark.parametrize(
    "rows",
    [
        [*TABLE, ["Notes:"], ["1. Atmospheric pressure during the tests was 12.1 psia."]],
        [*TABLE, ["The barometer stood at 24.64 in. Hg during the tests."]],
        [[*HEADINGS, "", "Barometer (psia)", 12.1], *RUNS],
        [HEADINGS, [*RUNS[0], "", "Stand", "B"], [*RUNS[1], "", "Atm. pressure", 12.1, "psia"], RUNS[2]],
    ],
    ids=["notes", "sentence", "panel in the header", "panel"],
)
def test_a_value_whose_reach_is_unclear_is_asked_about(rows):
    asked = question(xlsx(Runs=rows))
    assert read(xlsx(Runs=rows), {asked.key: "Barometer"})[2].barometer_psia == pytest.approx(12.1, abs=0.01)


@pytest.mark.parametrize("line", [["V-2: back pressure 30 psig"], ["Back pressure:", "30 psig", "(large valves only)"]])
def test_a_value_for_some_runs_is_never_spread_to_all(line):
    asked = question([*TABLE, line])
    assert ("for some runs only" in asked.text, list(dict(asked.choices))) == (True, ["ignore"])


def test_a_band_s_condition_is_not_taken_into_the_next_band_unasked():
    header, one, two, three = NO_SIZE
    rows = [header, ["Size 1D2, back pressure 15 psig"], one, two, ["Size 3K4"], three]
    assert column(read(rows, {question(rows).key: "empty"}), "back_pressure_psig") == [15, 15, None]


@pytest.mark.parametrize(
    "lines",
    [
        [["Acceptance criteria"], ["Steam quality:", "98 %"], ["Blowdown:", "4 %"]],
        [["Standard conditions"], ["Atmospheric pressure:", "14.7 psia"], ["Temperature:", "60 °F"]],
        [["Instrument ranges"], ["Gauge", "500 psig"], ["Barometer", "16 psia"]],
        [
            ["Instrument", "ID", "Range", "Accuracy", "Due"],
            ["Barometer", "PB-2", "11-16 psia", "0.02 psi", "2026-09-14"],
            ["Thermocouple", "TE-7", "400 °F", "1 °F", "2026-10-20"],
        ],
        [["Average", "", "", "", 480], ["+5%", "", "", "", 504], ["Nine tenths", "", "", "", 432]],
    ],
    ids=lambda lines: lines[0][0],
)
def test_limits_instruments_and_summaries_are_no_readings(lines):
    assert read([*TABLE, [], *lines]) == read(TABLE)
    assert read(xlsx(Runs=TABLE, More=lines)) == read(TABLE)


@pytest.mark.parametrize(
    ("heading", "line"),
    [("Nameplate data", ["Back pressure:", "25 psig"]), ("Room conditions", ["Temperature", "68 F"])],
)
def test_a_condition_under_a_heading_that_casts_doubt_is_asked_about(heading, line):
    assert f"stands under “{heading}”" in question([[heading], line, [], *TABLE]).text


def test_a_value_that_first_stands_between_the_rows_is_asked_about():
    rows = [*TABLE[:2], ["Back pressure: 30 psig"], *TABLE[2:]]
    assert "for the runs under it" in question(rows).text
    assert column(read(rows, {question(rows).key: "Back pressure"}), "back_pressure_psig") == [None, 30, 30]


def test_a_print_header_is_asked_about():
    book = openpyxl.load_workbook(io.BytesIO(xlsx(Runs=TABLE)))
    book["Runs"].oddHeader.left.text = "Barometer: 12.1 psia"
    book.save(saved := io.BytesIO())
    asked = question(saved.getvalue())
    assert "in the print header" in asked.text
    assert column(read(saved.getvalue(), {asked.key: "Barometer"}), "barometer_psia") == [12.1] * 3


def test_a_cover_sheet_is_asked_about():
    book = xlsx(Cover=[["Report", 7], ["Barometer", 12.1, "psia"]], Runs=TABLE)
    asked = question(book)
    assert "“Cover”" in asked.text
    assert column(read(book, {asked.key: "Barometer"}), "barometer_psia") == [12.1] * 3


@pytest.mark.parametrize(
    "sheet",
    [
        [["Test medium:", "Nitrogen"], *TABLE],
        [["Capacity tests on nitrogen"], *TABLE],
        [["Nitrogen flow test"], *TABLE],
        [*TABLE, ["Note: all valves were tested with N2."]],
        xlsx(Nitrogen=TABLE),
        xlsx(Cover=[["Medium", "Nitrogen"]], Runs=TABLE),
    ],
    ids=range(6),
)
def test_a_medium_that_contradicts_the_series_is_asked_about(sheet):
    asked = question(sheet)
    assert "names nitrogen, but the series is tested on air" in asked.text
    assert column(read(sheet, {asked.key: "sheet"}), "gas") == ["nitrogen"] * 3
    assert column(read(sheet, {asked.key: "series"}), "fluid") == [None] * 3
    assert len(read(sheet, fluid=Fluid.GAS, gas="nitrogen")) == 3


def test_a_heading_may_name_the_medium():
    rows = [[*HEADINGS[:-1], "Air flow (lb/hr)"], *RUNS]
    assert "names air, but the series is tested on steam" in question(rows, fluid=Fluid.STEAM).text


@pytest.mark.parametrize("band", [["Size {}"], ["Size:", "{}"], ["Size {} - Area 0.5 in2"], ["Orifice {}"]], ids=str)
def test_a_band_row_gives_the_size_of_the_rows_under_it(band):
    def of(size):
        return [cell.format(size) for cell in band]

    header, one, two, three = NO_SIZE
    assert column(read([header, of("1D2"), one, two, of("3K4"), three]), "size") == ["1D2", "1D2", "3K4"]


def test_an_area_ends_with_its_size():
    header, one, two, three = NO_SIZE
    rows = [header, ["Size 1D2, area 0.11 in2"], one, two, ["Size 3K4"], three]
    assert column(read(rows), "area_in2") == [0.11, 0.11, None]


def test_a_bare_band_or_a_worksheet_s_name_is_offered_as_the_size():
    header, one, two, three = NO_SIZE
    for sheet, answers in (
        (as_csv([header, ["1D2"], one, two, ["3K4"], three]), {}),
        (xlsx(**{"1D2": [header, one, two], "3K4": [header, three]}), {"worksheet": "all"}),
    ):
        (key,) = scan_runs(sheet, ReadOptions().answered(answers)).questions
        assert column(read(sheet, answers | {key: "Size"}), "size") == ["1D2", "1D2", "3K4"]


def test_each_table_takes_its_own_title_or_footer():
    header, one, two, three = TABLE
    day_one, day_two = ["Barometer (psia)", 12.1], ["Barometer (psia)", 12.4]
    for rows in (
        [day_one, header, one, two, day_two, header, three],
        [header, one, two, day_one, header, three, day_two],
    ):
        assert column(read(rows), "barometer_psia") == [12.1, 12.1, 12.4]


@pytest.mark.parametrize("mark", ['"', "''", "〃", "ditto", "do.", "同上", ""])
def test_a_size_is_carried_down(mark):
    rows = [HEADINGS, RUNS[0], *([serial, mark, *rest] for serial, _, *rest in RUNS[1:])]
    assert column(read(rows), "size") == ["1D2"] * 3


def test_an_area_is_carried_no_further_than_its_size():
    rows = beside("Area (in2)", 0.11, "", "", "", table=[*TABLE, ["V-4", "3K4", 100, 101, 4000]])
    assert column(read(rows), "area_in2") == [0.11, 0.11, 0.11, None]


def test_a_planned_row_hands_its_size_on():
    rows = [HEADINGS, RUNS[0], ["V-2", "", 200, 201, 480], ["", "3K4", 100], ["V-4", "", 200, 201, 8000]]
    assert column(read(rows), "size") == ["1D2", "1D2", "3K4"]


def test_a_gap_in_a_column_that_is_written_out_was_not_recorded():
    assert column(read(beside("Barometer (psia)", 12.1, 12.1, "")), "barometer_psia") == [12.1, 12.1, None]
    assert column(read(beside("Barometer (psia)", 12.1, "n/a", "n/a")), "barometer_psia") == [12.1, None, None]


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [("Temperature (F)", 20, "temperature_f", 20), ("Fluid", "Nitrogen", "gas", "nitrogen")],
)
def test_a_reading_on_the_first_row_only_is_asked_about(heading, cell, field, value):
    rows = beside(heading, cell, "", "")
    asked = question(rows)
    assert column(read(rows, {asked.key: "down"}), field) == [value] * 3
    assert column(read(rows, {asked.key: "empty"}), field) == [value, None, None]


def test_the_one_run_on_steam_may_come_first():
    rows = beside("Steam quality (%)", 99, "", "", table=beside("Fluid", "steam", "", ""))
    assert column(read(rows), "fluid") == [Fluid.STEAM, None, None]


def test_each_value_says_where_it_came_from():
    rows = [["Barometer (psia)", 12.1], HEADINGS, RUNS[0], ["V-2", "", 200, 201, 480], ["V-3", '"', 300, 302, 710]]
    rows = [*rows[:4], ["V-3", "", 300, '"', 710]]
    origins = scan_runs(as_csv(rows)).records[2].origins
    assert origins == {
        "serial": "A5",
        "size": "carried down from B3",
        "set_pressure_psig": "C5",
        "opening_pressure_psig": "ditto from D4",
        "capacity": "E5",
        "barometer_psia": "title block, B1",
    }
