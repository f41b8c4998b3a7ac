from datetime import date

import pytest

from calculations.errors import Refusal
from calculations.evaluation import Basis, evaluate
from calculations.vocabulary import Fluid, Method, Section
from certification.sheets import Column, Kind, ReadOptions, SheetError, read_runs, read_table
from tests.factories.sheets import HEADER, csv, refusal, with_column

CAPACITY = "Capacity (lb/hr)"


@pytest.mark.parametrize(
    "text",
    ["1649.9", "1649,9", "1,649.9", "1.649,9", "1 649,9", "1\u202f649.9", "1'649.9", "+1.6499E+03", "１６４９.９"],
)
def test_spellings_of_a_number(text):
    assert with_column(CAPACITY, text)[0].capacity == 1649.9


@pytest.mark.parametrize(("text", "inches"), [("1/2", 0.5), ("1 1/4", 1.25), ("1-3/8", 1.375), ("1½", 1.5), ('2"', 2)])
def test_fractions_of_an_inch(text, inches):
    assert with_column("Seat diameter (in)", text)[0].seat_diameter_in == inches


@pytest.mark.parametrize(
    "text", ["NaN", "inf", "1e999", "12 34", "1,23,4", "1.2.3", "10²", "1_000", "~150", "150*", "<5", "(150)", "150/2"]
)
def test_what_is_not_a_number(text):
    with pytest.raises(SheetError, match=r"Row 2, Capacity: .* is not a number"):
        with_column(CAPACITY, text)


@pytest.mark.parametrize(("text", "as_point", "as_comma"), [("1,234", 1234, 1.234), ("1.234", 1.234, 1234)])
def test_a_lone_separator_is_asked_about(text, as_point, as_comma):
    with pytest.raises(SheetError, match="--decimal point or --decimal comma"):
        with_column(CAPACITY, text)
    assert with_column(CAPACITY, text, decimal="point")[0].capacity == as_point
    assert with_column(CAPACITY, text, decimal="comma")[0].capacity == as_comma
    assert with_column(CAPACITY, text, "7,5", decimal="point")[0].capacity == as_comma
    assert with_column(f"{CAPACITY}\tArea (in2)", f"{text}\t0.5")[0].capacity == as_point
    with pytest.raises(SheetError, match="--decimal"):
        with_column(CAPACITY, text, "7,5", "7.5")


@pytest.mark.parametrize(
    "text",
    [
        *("2026-01-16", "2026/1/16", "20260116", "2026-01-16T23:30:00-05:00", "1/16/2026 2:05 PM", "16.01.26"),
        *("16/1/2026", "16-Jan-26", "16JAN2026", "January 16th, 2026", "Fri, 16 Jan 2026", "16. Januar 2026"),
        *("16 janv. 2026", "2026年1月16日", "46038", "01-16-2026"),
    ],
)
def test_spellings_of_a_date(text):
    assert with_column("Test date", text)[0].test_date == date(2026, 1, 16)


@pytest.mark.parametrize("text", ["31.02.2026", "16 Jan", "Jan 2026", "13/13/2026", "1/16/202", "7", "soon", "1 Ju 26"])
def test_what_is_not_a_date(text):
    with pytest.raises(SheetError, match="is not a date"):
        with_column("Test date", text)


def test_the_order_of_day_and_month_is_never_guessed():
    with pytest.raises(SheetError, match=r"3 April 2026 or 4 March 2026.*--date-order dmy or --date-order mdy"):
        with_column("Test date", "03/04/2026")
    assert with_column("Test date", "03/04/2026", date_order="mdy")[0].test_date == date(2026, 3, 4)
    assert with_column("Test date", "03/04/2026", "13/04/2026", date_order="mdy")[0].test_date == date(2026, 4, 3)
    assert with_column("Date (DD/MM/YYYY)", "03/04/2026")[0].test_date == date(2026, 4, 3)
    assert with_column("Test date", "04/04/2026")[0].test_date == date(2026, 4, 4)


def test_gauge_or_absolute():
    with pytest.raises(SheetError, match=r"--unit 'Flow pressure \(bar\)=barg' or --unit 'Flow pressure \(bar\)=bara'"):
        with_column("Flow pressure (bar)", "7.5")
    (run,) = with_column("Flow pressure (psi)", "124", units={"Flow pressure": "psia"})
    assert (run.flow_pressure_psig, run.flow_pressure_psia) == (None, 124)
    assert with_column("Back pressure (psi)", "3.3")[0].back_pressure_psig == 3.3
    with pytest.raises(SheetError, match="gauge"):
        with_column("Back pressure (psi)", "15")


def test_an_absolute_reading_is_referred_to_the_run_s_barometer():
    runs = with_column("Opening pressure (psia)\tBarometer (psia)", "112.2\t12.2", "114.7\tn/a")
    assert [run.opening_pressure_psig for run in runs] == [100, 100]
    (both,) = with_column("Flow pressure (psia)\tFlow pressure (psig)", "122.2\t110")
    assert (both.flow_pressure_psig, both.barometer_psia) == (110, 12.2)


@pytest.mark.parametrize("heading", ["Capacity", "Capacity (cfm)", "Temperature", "Temperature (deg)", "Area"])
def test_a_missing_or_unknown_unit_is_asked_for(heading):
    with pytest.raises(SheetError, match="Which unit"):
        with_column(heading, "70")


def test_a_unit_that_the_figures_show():
    assert with_column("Barometer", "29.92")[0].barometer_psia == pytest.approx(14.695, abs=0.001)
    assert with_column("Dryness fraction", "0.99")[0].steam_quality_pct == 99


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [
        ("Barometer (psia)", ["29.9"], "outside what is possible"),
        ("Steam quality (%)", ["0.99"], "outside what is possible"),
        ("Base temperature (R)", ["70"], "outside what is possible"),
        ("Area (in2)", ["-0.5"], "greater than zero"),
        (CAPACITY, ["100 psig"], "not a unit of this column"),
        ("Opening pressure (psig)", ["6.9", "7.0"], "far from its set pressure, as on every row"),
        ("Flow pressure (psig)", ["110", "11.0"], "Row 3, Flow pressure: 11.0 psig is far"),
        ("Flow pressure (psia)", ["110", "110.2"], "what a gauge would show"),
    ],
)
def test_slips_of_units(heading, cells, words):
    with pytest.raises(SheetError, match=words):
        with_column(heading, *cells)


def test_square_millimetres_under_a_heading_of_square_inches_give_no_verdict():
    runs = with_column(f"Area (in2)\t{CAPACITY}", "147\t1200", "147\t1210")
    with pytest.raises(Refusal, match=r"K_D of only 0\.0013.*units"):
        evaluate(runs, Basis(section=Section.VIII, method=Method.COEFFICIENT, fluid=Fluid.STEAM))


def test_a_valve_that_really_closed_late_can_be_recorded():
    sheet = read_runs(csv(f"{HEADER},Reseat (psig)", "V-1,E,100,900,97", "V-2,E,100,900,12"))
    assert sheet.runs[1].reseat_pressure_psig == 12
    assert "Row 3, Reseat pressure" in sheet.notes[0]


@pytest.mark.parametrize("size", ["2-Jan", "02. Jan", "Jan-02", "1/2/2026", "2026-01-02"])
def test_a_size_that_became_a_date_in_a_csv_file(size):
    assert "Row 2, Size: the spreadsheet turned this into the date" in str(refusal(csv(HEADER, f"V,{size},1,1")))


def test_sizes_are_names():
    sizes = ["1/2", "1-1/2", "1 1/2", "11/2", "1E2", "1.00E+02", "1e2", "2 in", "2IN"]
    runs = read_runs(csv(HEADER, *(f"V-1,{size},100,1500" for size in sizes))).runs
    assert [run.size for run in runs] == [*sizes[:4], "1E2", "1E2", "1E2", "2 in", "2 in"]
    assert "cut this to the number" in str(refusal(csv(HEADER, "1.23457E+11,E,100,1500")))


def test_words_for_yes_no_and_nothing():
    runs = with_column("Chatter (Y/N)\tReseat (psig)\tFluid", "Y\tn/a\tNitrogen", "none\t-\tSTEAM", "\t97\t")
    assert [(run.chatter, run.reseat_pressure_psig, run.fluid) for run in runs] == [
        (True, None, "gas"),
        (False, None, "steam"),
        (None, 97, None),
    ]
    with pytest.raises(SheetError, match=r"neither yes nor no.*not one of: steam, air, gas, water"):
        with_column("Chatter\tFluid", "slight\toil")


def test_all_problems_come_at_once_in_the_order_of_the_sheet():
    lines = (f"{HEADER},Area (in2)", "V-1,E,100,n/a,1", "V-2,E,x,900,-1", "V-3,,100,,1", "V-4,E,100,900,")
    places = [f"{fault.place}, {fault.column}" for fault in refusal(csv(*lines)).faults]
    assert places == [
        *("Row 2, Capacity", "Row 3, Set pressure", "Row 3, Area", "Row 4, Size", "Row 4, Capacity", "Row 5, Area")
    ]


def test_rows_of_named_values():
    row = {"serial": 17, "size": "1E2", "Set pressure (barg)": 10, "capacity": "900 kg/h", "chatter": False}
    (run,) = read_runs([row | {"flow_pressure_psia": 174.2, "test_date": date(2026, 3, 4), "lot": None}]).runs
    assert (run.serial, run.flow_pressure_psia, run.chatter, run.place) == ("17", 174.2, False, "Row 1")
    assert (run.set_pressure_psig, run.capacity) == pytest.approx((145.0377, 1984.160))
    for bad in ([1], float("nan"), True, 10**400):
        assert "Row 2, Capacity" in str(refusal([row, row | {"capacity": bad}]))
    assert "no rows" in str(refusal([]))


def test_any_columns_can_be_read():
    columns = [Column("maker", "Maker", required=True), Column("until", "Until", Kind.DATE), Column("town", "Town")]
    table = read_table(
        csv("Register", "Town;MAKER;Until", "A;Example One;", "B;Two;1.2.2030"), columns, ReadOptions(date_order="dmy")
    )
    assert [record.values for record in table.records] == [
        {"town": "A", "maker": "Example One"},
        {"town": "B", "maker": "Two", "until": date(2030, 2, 1)},
    ]


def test_a_true_absolute_flow_pressure_is_no_slip():
    """At 150 psig, 10% over plus the atmosphere is nearly 20% over."""
    rows = [f"V-{number},1D2,150,179.4,1580" for number in (1, 2, 3)]
    data = "\n".join(["Serial,Size,Set pressure (psig),Flow pressure (psia),Capacity (lb/hr)", *rows]).encode()
    assert [run.flow_pressure_psia for run in read_runs(data).runs] == [179.4] * 3


@pytest.mark.parametrize(("barg", "psig"), [("2.968193", 43.05), ("4.748419", 68.87), ("2.9682", 43.05010)])
def test_a_limit_in_hundredths_of_a_psi_is_met_by_its_metric_figure(barg, psig):
    (run,) = with_column("Opening pressure (barg)", barg)
    assert run.opening_pressure_psig == pytest.approx(psig, rel=1e-12 if len(barg) == 8 else 1e-6)
