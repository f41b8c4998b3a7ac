import io

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from certification.sheets import read_table
from certification.sheets.design_columns import SIZE_COLUMNS
from tests.factories.lab_sheets import HEADINGS, RUNS, TABLE, as_csv, beside, column, question, read
from tests.factories.sheets import xlsx


def styled(change):
    book = openpyxl.load_workbook(io.BytesIO(xlsx(Runs=TABLE)))
    change(book["Runs"])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def struck(*names):
    def strike(sheet):
        for name in names:
            sheet[name].font = Font(strike=True)

    return styled(strike)


@pytest.mark.parametrize(
    ("heading", "usual", "mark"),
    [
        ("Remarks", "", "VOID - meter fault"),
        ("Comments", "", "Run voided due to a gauge fault"),
        ("Remarks", "", "VOID gauge stuck"),
        ("Status", "OK", "Void"),
        ("Result", "pass", "INVALID"),
        ("Valid", "Y", "N"),
        ("Void", "no", "x"),
        ("", "", "** VOID **"),
        ("Bemerkung", "", "ungültig"),
        ("备注", "", "作废"),
    ],
)
def test_a_void_run_stays_on_the_record(heading, usual, mark):
    runs = read(xlsx(Runs=beside(heading, usual, mark, usual)))
    assert [(run.serial, bool(run.void), run.capacity) for run in runs][:2] == [("V-1", False, 250), ("V-2", True, 480)]


@pytest.mark.parametrize("serial", ["V-2 VOID", "V-2 (void)", "VOID V-2", "V-2-VOID"])
def test_void_in_a_serial(serial):
    run = read([HEADINGS, RUNS[0], [serial, *RUNS[1][1:]]])[1]
    assert (run.serial, run.void) == ("V-2", serial)


def test_a_void_run_may_lack_its_readings():
    run = read([HEADINGS, RUNS[0], ["V-2", "1D2", 200, "", "VOID"]])[1]
    assert (run.void, run.capacity) == ("VOID", None)


def test_a_struck_row_is_void_and_a_struck_cell_is_asked_about():
    assert column(read(struck("A3", "B3", "C3", "D3", "E3")), "void") == [None, "struck through", None]
    asked = question(struck("E3"))
    assert "Row 3: only “Capacity (SCFM)” is struck through" in asked.text
    assert column(read(struck("E3"), {asked.key: "void"}), "void") == [None, "struck through", None]
    assert column(read(struck("E3"), {asked.key: "counts"}), "void") == [None] * 3


@pytest.mark.parametrize(
    "remark",
    [
        "valve chattered",
        "slight flutter, no leak",
        "No. 2 chatters",
        "did not reach full lift",
        "seat leakage after closing",
        "repeat of the void run",
        "void run 1 repeated here",
        "void?",
        "not counted",
        "Ventil flattert",
    ],
)
def test_a_remark_that_could_change_the_verdict_is_asked_about(remark):
    rows = beside("Remarks", "", remark, remark)
    asked = question(rows)
    assert asked.text.startswith(f"Row 3, Row 4: the remark “{remark}”")
    runs = read(rows, {asked.key: "counts"})
    denied = False if "speaks of chatter" in asked.text else None
    assert [(run.remarks, run.void, run.chatter) for run in runs[1:]] == [(remark, None, denied)] * 2
    assert column(read(rows, {asked.key: "void"}), "void") == [None, remark, remark]


@pytest.mark.parametrize(
    "remark",
    [
        "no chatter",
        "No chatter or leakage",
        "chatter: none",
        "leak tight",
        "did not chatter",
        "kein Flattern",
        "lapped",
    ],
)
def test_any_other_remark_is_only_kept(remark):
    assert column(read(beside("Remarks", "", remark, "")), "remarks") == [None, remark, None]


def test_chatter_is_found_wherever_it_is_written():
    def commented(sheet):
        sheet["E3"].comment = Comment("chattered", "Stand 2")

    for sheet in (styled(commented), [*TABLE, ["* V-2 chattered"]], beside("Behaviour", "good", "chatter", "good")):
        assert column(read(sheet, {question(sheet).key: "chatter"}), "chatter") == [None, True, None]


def test_a_footnote_belongs_to_the_run_that_bears_its_mark():
    rows = [HEADINGS, RUNS[0], ["V-2*", *RUNS[1][1:]], RUNS[2], ["* Trial run, not part of the series"]]
    assert [bool(run.void) for run in read(rows, {question(rows).key: "void"})] == [False, True, False]


def test_a_remark_that_overrules_the_title_is_asked_about():
    rows = [["Temperature: 70 F"], *beside("Remarks", "", "cooler off, air at 120 F", "")]
    assert "gives Temperature" in question(rows).text
    assert "another medium" in question(beside("Remarks", "", "tested on nitrogen", "")).text


def test_chatter_that_has_its_column_is_not_asked_about():
    rows = beside("Chatter", "no", "yes", "no", table=beside("Remarks", "", "chattered", ""))
    assert column(read(rows), "chatter") == [False, True, False]


@pytest.mark.parametrize(
    ("heading", "usual", "mark"),
    [
        ("Include in mean", "yes", "no"),
        ("Full lift reached", "Y", "N"),
        ("Any problems", "no", "yes"),
        ("Operation", "Satisfactory", "Unsatisfactory"),
        ("Result", "OK", "NG"),
        ("Remarks", "", "meter over-ranged"),
        ("Remarks", "", "to be repeated"),
    ],
)
def test_a_run_that_the_laboratory_finds_fault_with_is_asked_about(heading, usual, mark):
    rows = beside(heading, usual, mark, usual)
    assert [bool(run.void) for run in read(rows, {question(rows).key: "void"})] == [False, True, False]


def test_a_yes_under_leakage_is_asked_about():
    assert "“Seat leakage: yes”" in question(beside("Seat leakage", "no", "yes", "no")).text


def test_a_remark_may_name_a_replaced_run_or_a_reading():
    rows = beside("Remarks", "", "", "replaces V-2")
    assert column(read(rows, {question(rows).key: "replaces"}), "replaces") == [None, None, "V-2"]
    assert "gives Back pressure" in question(beside("Remarks", "", "", "back pressure 30 psig")).text


def test_two_columns_of_remarks_are_both_kept():
    assert (
        read(beside("Notes", "stand 2", "", "", table=beside("Remarks", "lapped", "", "")))[0].remarks
        == "lapped; stand 2"
    )


@pytest.mark.parametrize("total", ["Total", "TOTAL:", "Summe", "合计"])
def test_a_total_is_no_run_and_no_size(total):
    assert len(read([*TABLE, [total, total, 600, 604, 1440]])) == 3
    sizes = [["Size", "Min pressure (psig)", "Max pressure (psig)"], ["D", 15, 300], [total, 15, 300]]
    assert len(read_table(as_csv(sizes), SIZE_COLUMNS).records) == 1
