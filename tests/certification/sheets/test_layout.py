import pytest

from certification.sheets import ReadOptions, SheetError, read_runs
from tests.factories.sheets import HEADER, csv, refusal, with_column

ONE, TWO = "V-1,1E2,100,1500", "V-2,1E2,200,2900"


def figures(*lines, **options):
    return [(r.serial, r.set_pressure_psig, r.capacity) for r in read_runs(csv(*lines), ReadOptions(**options)).runs]


@pytest.mark.parametrize(
    "lines",
    [
        ("sep=,", "Capacity tests", "Serial:,7,Size:,2,Date:,2026-01-16", "", HEADER, ONE, TWO),
        ('"Example Laboratory,\n1 Road, Town, County"', HEADER, ONE, TWO),
        (HEADER, ONE, "", HEADER, TWO),
        ("Serial,Size,Set pressure,Capacity", "-,-,[psig],(lb/hr)", ONE, "Serial,Size,Set pressure,Capacity", TWO),
        (HEADER, ",,psig,lb/hr", ONE, TWO),
        ("Valve,Valve,Set,Measured", "serial,size,pressure,capacity", ",,psig,lb/hr", ONE, TWO),
        ('Serial,Size,"Set pressure\n(psig)",Capacity in lb/hr', ONE, TWO),
        (HEADER, ONE, "Capacity (lb/min),Set pressure (psia),Serial,Size", f"{2900 / 60!r},214.7,V-2,1E2"),
        (HEADER, "Size 1E2", ONE, "# second day", TWO, "Average,,,2200", "Tested by the night shift", "Runs:,,,2"),
        (HEADER, ONE, TWO, ",1E2,300,"),
        (HEADER, ONE, TWO, "Average,1E2,150,2200", "Mean of 1E2,,150,2200"),
        (f",,{HEADER},", f",,{ONE},", f",,{TWO},"),
        ("Serial,,V-1,V-2", "Size,,1E2,1E2", "Set pressure,psig,100,200", "Capacity,lb/hr,1500,2900"),
        ("serial,size,set_pressure_psig,capacity,capacity_unit", f"{ONE},lb/hr", f"{TWO},lb/hr"),
        ("Serial,Size,Set pressure,Unit,Capacity", "V-1,1E2,100,psig,1500 lb/hr", "V-2,1E2,214.7,psia,2900 lbs/h"),
        (f"{HEADER},Set pressure (barg),Rated capacity (lb/hr)", f"{ONE},6.9,1", f"{TWO},13.8,1"),
        (f"Sample,{HEADER}", f"a,{ONE}", f"b,{TWO}"),
        (HEADER, '="V-1" , 1E2 , "100" ,1500', TWO),
    ],
    ids=range(18),
)
def test_layouts(lines):
    assert figures(*lines) == [("V-1", 100, 1500), ("V-2", 200, pytest.approx(2900))]


@pytest.mark.parametrize(
    ("heading", "field", "value"),
    [
        ("POPPING PRESS. [PSIG]", "opening_pressure_psig", 100),
        ("Actual set pressure, psi", "opening_pressure_psig", 100),
        ("Pressure, closing (psig)", "reseat_pressure_psig", 100),
        ("re-seat_psig", "reseat_pressure_psig", 100),
        ("Flow (psig)", "flow_pressure_psig", 100),
        ("Flowing pressure psi (abs)", "flow_pressure_psia", 100),
        ("Absolute flow pressure (psi)", "flow_pressure_psia", 100),
        ("Flow pressure, gauge [psi]", "flow_pressure_psig", 100),
        ("Flow (lbs per hour)", "capacity", 100),
        ("Capacity (SCFM air)", "capacity", 100),
        ("Orifice area sq in", "area_in2", 100),
        ("Lift in mm", "lift_in", 3.937008),
        ("Inlet temp. °C", "temperature_f", 212),
        ("Superheat (deg C)", "superheat_f", 180),
        ("Quality%", "steam_quality_pct", 100),
        ("Barometric pressure", "barometer_psia", 14.503774),
        ("Molecular weight (g/mol)", "molecular_weight", 100),
        ("Length A–B / m", "length_ab_ft", 328.08399),
        ("Test duration (sec)", "test_length_min", 1.6666667),
    ],
)
def test_customary_headings(heading, field, value):
    assert getattr(with_column(heading, "100")[0], field) == pytest.approx(value)


@pytest.mark.parametrize(
    "heading", ["Rated capacity (lb/hr)", "Theoretical flow (lb/hr)", "Spring rate (lb/in)", "Humidity (%)"]
)
def test_a_near_miss_is_listed_and_not_read(heading):
    sheet = read_runs(csv(f"{HEADER},{heading}", f"{ONE},77"))
    assert 77 not in vars(sheet.runs[0]).values()
    assert sheet.notes == (f"The column “{heading}” was not understood, and not read.",)


@pytest.mark.parametrize("heading", ["Flow presure (psig)", "Test pressure, psig", "P1 (psig)"])
def test_a_heading_that_may_be_a_missing_column_is_asked_about(heading):
    with pytest.raises(SheetError, match=r"hold Flow pressure\? .*=Flow pressure' or .*=ignore'"):
        with_column(heading, "110")
    assert with_column(heading, "110", columns={heading: "Flow pressure"})[0].flow_pressure_psig == 110
    assert with_column(heading, "110", columns={heading: "ignore"})[0].flow_pressure_psig is None
    assert with_column(f"{heading}\tFlow pressure (psig)", "5\t110")[0].flow_pressure_psig == 110


def test_a_disk_s_marked_burst_pressure_is_its_set_pressure_unless_a_valve_has_one():
    (disk,) = read_runs(csv("Serial,Size,Marked burst pressure (psig),Burst pressure (psig),KR", "D,2,45,44,-0.1")).runs
    assert (disk.set_pressure_psig, disk.opening_pressure_psig, disk.flow_resistance) == (45, 44, -0.1)
    assert with_column("Marked burst pressure (psig)", "95")[0].marked_burst_pressure_psig == 95


def test_rows_that_are_passed_over_are_named():
    notes = read_runs(csv("Title", HEADER, ONE, "Mean,,,1500", "Witnessed on site")).notes
    assert [note.split()[1].strip(",") for note in notes] == ["1", "4", "5"]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ((HEADER, ONE, "V-2"), "Row 3, Size: the cell is empty"),
        ((HEADER, ONE, "V-2,1E2,test broken off"), "Row 3, Set pressure"),
        ((HEADER, ONE, ",1E2,200,2900"), "Row 3, Serial: the cell is empty"),
        ((HEADER, "V-1,1E2,100,1,500"), "Row 2: it has more cells"),
        ((f"{HEADER},Remarks", "V-1,1E2,100,1,500,"), "Row 2: it has more cells"),
        ((f"{HEADER},Remarks", f'{ONE},"lapped', f"{TWO},"), "Row 2: a quotation mark"),
        ((ONE, HEADER, TWO), "Row 1: it looks like data"),
        (("Serial,Size,Capacity (lb/hr)", "V-1,1E2,1500"), "no column for Set pressure"),
        (("Serial,Size,Set pressure (psig),Capacity (lb/hr)", ",,barg,kg/h", ONE), "Which unit"),
        ((HEADER, ONE, ",,barg,kg/h", TWO), "Row 3: it states units again"),
    ],
    ids=range(10),
)
def test_a_run_is_never_lost_or_shifted_in_silence(lines, words):
    assert words in str(refusal(csv(*lines)))


def test_two_columns_that_disagree_are_asked_about():
    lines = (f"{HEADER},Capacity (lb/hr)", f"{ONE},1400")
    (question,) = refusal(csv(*lines)).questions
    assert "--column 'Capacity (lb/hr) in column e=ignore'" in str(question)
    options = ReadOptions().answered({question.key: "Capacity (lb/hr)"})
    assert read_runs(csv(*lines), options).runs[0].capacity == 1400


def test_unknown_headings_can_be_given_their_meaning():
    lines = ("Nummer,Größe,Druck (barg),Durchsatz", "V-1,1E2,10,1000")
    assert [column.heading for column in refusal(csv(*lines)).table.columns] == lines[0].split(",")
    columns = {"nummer": "Serial", "Größe": "size", "Druck (barg)": "Set pressure", "Durchsatz": "Capacity"}
    assert figures(*lines, columns=columns, units={"Durchsatz": "kg/h"}) == [
        ("V-1", pytest.approx(145.0377), pytest.approx(2204.623))
    ]


def test_a_correction_that_fits_nothing_is_reported():
    assert "“Capacty” was not used" in read_runs(csv(HEADER, ONE), ReadOptions(units={"Capacty": "kg/h"})).notes[0]
    assert "not a unit of Capacity" in str(refusal(csv(HEADER, ONE), units={"Capacity": "psig"}))
    assert "is not a column" in str(refusal(csv(HEADER, ONE), columns={"Size": "Colour"}))
