from dataclasses import asdict, replace
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from calculations.evaluation.inputs import Run
from calculations.vocabulary import CapacityUnit
from certification.sheets import ReadOptions, read_runs
from certification.sheets.cells import text_of
from certification.sheets.files import read_worksheets
from tests.factories.sheets import HEADER, SAMPLES, csv, refusal, unplaced, xlsx

FIRST = Run(
    **{"serial": "V-2377", "size": "1E2", "test_date": date(2026, 1, 16), "set_pressure_psig": 150},
    **{"opening_pressure_psig": 150.5, "reseat_pressure_psig": 145.7, "flow_pressure_psig": 165},
    **{"barometer_psia": 14.14, "steam_quality_pct": 98.8, "area_in2": 0.2279},
    **{"capacity": 1649.9, "capacity_unit": CapacityUnit.LB_HR},
)
SAME_SHEET = "european.csv excel-csv.csv excel-workbook.xlsx gaps.csv spellings.csv unicode-text.txt units-row.csv"
SAME_SHEET += " web-page.xls labview.lvm"
SAVED = ("xlsx", "xls", "ods")
ROWS = [HEADER.split(","), ["V-1", "1E2", 100, 1500]]


def sample(name, **options):
    return read_runs((SAMPLES / name).read_bytes(), ReadOptions(**options), sizes=["1E2"])


@pytest.mark.parametrize("name", [*SAME_SHEET.split(), *(f"libreoffice.{kind}" for kind in SAVED)])
def test_one_sheet_saved_in_many_ways_gives_the_same_runs(name):
    runs = [replace(run, remarks=None) for run in unplaced(sample(name).runs)]
    assert (len(runs), runs[0]) == (9, FIRST)
    assert runs == unplaced(sample("gaps.csv").runs)


def test_a_metric_sheet_is_converted_and_kept_as_entered():
    sheet = sample("metric.csv")
    figures = {name: value for name, value in asdict(FIRST).items() if isinstance(value, int | float)}
    assert {name: getattr(sheet.runs[0], name) for name in figures} == pytest.approx(figures, rel=1e-6)
    assert sheet.runs[0].set_pressure_psig == 150
    assert sheet.entered[0]["set_pressure_psig"] == "10.34214 barg"
    assert sheet.entered[0]["area_in2"] == "147.032 mm²"


@pytest.mark.parametrize("name", ["excel-workbook.xlsx", *(f"libreoffice.{kind}" for kind in SAVED)])
def test_cells_agree_with_calamine(name):
    ours = read_worksheets((SAMPLES / name).read_bytes(), "", len)[-1]
    theirs = CalamineWorkbook.from_path(SAMPLES / name).get_sheet_by_name(ours.name).to_python(skip_empty_area=False)
    assert ours.rows.keys() == {number for number, row in enumerate(theirs, 1) if any(row)}
    for number, row in ours.rows.items():
        expected = [float(cell) if isinstance(cell, int) else cell for cell in theirs[number - 1][: len(row)]]
        assert list(map(text_of, row)) == list(map(text_of, expected))


@pytest.mark.parametrize("kind", SAVED)
def test_formats_merges_and_formulas_of_a_workbook(kind):
    sheet = sample(f"formats.{kind}", worksheet="Runs")
    assert [(r.serial, r.size, r.steam_quality_pct, r.opening_pressure_psig, r.capacity) for r in sheet.runs] == [
        ("00017", "1E2", 98.8, 150.5, 1650),
        ("00018", "1E2", 99, 195.5, 2145),
        ("00019", "1E2", 100, 200.5, 2200),
    ]
    assert [(run.test_date, run.chatter) for run in sheet.runs[:2]] == [(date(2026, 3, 4), c) for c in (False, True)]
    notes = " ".join(sheet.notes)
    assert all(words in notes for words in ("Row 5 is hidden", "Row 7 was not read", "hidden worksheet “Old”"))


@pytest.mark.parametrize("kind", SAVED)
def test_every_faulty_cell_of_a_workbook_is_named_at_once(kind):
    faults = refusal((SAMPLES / f"formats.{kind}").read_bytes(), worksheet="Faults").faults
    expected = [
        ("Row 2", "Size", "date"),
        ("Row 2", "Reseat pressure", "#DIV/0!"),
        ("Row 3", "Capacity", "#N/A"),
        ("Row 4", "Set pressure", "time"),
        ("Row 4", "Capacity", "empty"),
    ]
    assert [(fault.place, fault.column) for fault in faults] == [one[:2] for one in expected]
    assert all(one[2] in fault.cause for one, fault in zip(expected, faults, strict=True))


def test_a_formula_that_was_never_calculated():
    assert "Row 2, Capacity: the formula has no stored value" in str(refusal(xlsx(A=[ROWS[0], ["V", "E", 1, "=1+1"]])))


def test_two_worksheets_of_runs_are_asked_about():
    data = xlsx(Cover=[["Tests"]], Small=ROWS, Large=[ROWS[0], ["V-2", "3K4", 100, 9000]])
    assert "--worksheet all or --worksheet Small or --worksheet Large" in str(refusal(data))
    assert [run.serial for run in read_runs(data, ReadOptions(worksheet="large")).runs] == ["V-2"]
    together = read_runs(data, ReadOptions(worksheet="all")).runs
    assert [run.place for run in together] == ["Worksheet “Small”, Row 2", "Worksheet “Large”, Row 2"]
    assert "no worksheet “Medium”" in str(refusal(data, worksheet="Medium"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("delimiter", ",;\t|")
def test_encodings_and_delimiters(encoding, delimiter):
    text = f"{HEADER},Area (in²)\rPrüf-1,1E2,100,1500,2\r".replace(",", delimiter)
    (run,) = read_runs(text.encode(encoding)).runs
    assert (run.serial, run.area_in2) == ("Prüf-1", 2)


@pytest.mark.parametrize(("serial", "encoding"), [("Клапан-1", "cp1251"), ("Łódź-1", "cp1250"), ("弁-1", "cp932")])
def test_a_code_page_is_asked_for_only_when_it_shapes_a_value(serial, encoding):
    data = f"{HEADER}\n{serial},1E2,100,1500".encode(encoding)
    (question,) = refusal(data).questions
    assert serial in dict(question.choices)[encoding]
    assert read_runs(data, ReadOptions(encoding=encoding)).runs[0].serial == serial
    assert read_runs(f"{HEADER},Operator\nV-1,1E2,100,1500,{serial}".encode(encoding)).runs[0].serial == "V-1"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is empty"),
        (b" \n,,,\n", "is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b"\x89PNG\r\n", "picture"),
        (b"\x01\x00\x00\x02 and so on", "binary"),
        (b"<html><table>", "web page"),
        (b"PK\x05\x06" + bytes(18), "No header|binary"),
        ((SAMPLES / "formats.xlsx").read_bytes()[:3000], "damaged"),
        ((SAMPLES / "formats.xls").read_bytes()[:3000], "damaged"),
        (b"\xef\xbb\xbfSerial\xff", "not valid"),
        (csv(HEADER), "no rows"),
        (csv("1,2,3", "4,5,6"), "No header"),
    ],
    ids=range(12),
)
def test_what_is_not_a_sheet_is_named(data, words):
    assert any(word in str(refusal(data)) for word in words.split("|"))
