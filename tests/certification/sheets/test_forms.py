import io

import openpyxl
import pytest

from certification.sheets import SheetError
from tests.factories.lab_sheets import HEADINGS, RUNS, TABLE, column, question, read
from tests.factories.sheets import xlsx

LABELS = ["Serial", "Size", "Set pressure", "Opening pressure", "Capacity"]
UNITS = [None, None, "psig", "psig", "SCFM"]
ALL = {"worksheet": "all"}


def items(run):
    return list(zip(range(1, 6), LABELS, run, UNITS, strict=True))


def two_across(run):
    cells = [[number, label, value, unit] for number, label, value, unit in items(run)]
    return [[*cells[0], *cells[3]], [*cells[1], *cells[4]], cells[2]]


ARRANGEMENTS = {
    "label, value, unit": lambda run: [[label, value, unit] for _, label, value, unit in items(run)],
    "item, label, unit, value": lambda run: [[n, label, unit, value] for n, label, value, unit in items(run)],
    "unit, label, value": lambda run: [[unit, label, value] for _, label, value, unit in items(run)],
    "value, unit, label": lambda run: [[value, unit, label] for _, label, value, unit in items(run)],
    "label, symbol, value": lambda run: [[label, unit and "Xs", value, unit] for _, label, value, unit in items(run)],
    "as PTC 25 words it": lambda run: [
        [f"({number}) {label}, {unit} (Px)" if unit else f"({number}) {label}", value]
        for number, label, value, unit in items(run)
    ],
    "in one cell": lambda run: [[f"{label}: {value} {unit or ''}"] for _, label, value, unit in items(run)],
    "two across": two_across,
    "three across": lambda run: [
        ["Serial:", run[0], "Size:", run[1], "Medium:", "Air"],
        [f"{HEADINGS[2]}:", run[2], f"{HEADINGS[3]}:", run[3], f"{HEADINGS[4]}:", run[4]],
    ],
    "values under labels": lambda run: [HEADINGS[:2], run[:2], [], HEADINGS[2:], run[2:]],
    "with a header": lambda run: [["Item", "Description", "Value", "Unit"], *map(list, items(run))],
}


def figures(runs):
    return [[r.serial, r.size, r.set_pressure_psig, r.opening_pressure_psig, r.capacity] for r in runs]


@pytest.mark.parametrize("arrangement", ARRANGEMENTS)
def test_one_worksheet_for_each_valve(arrangement):
    book = xlsx(**{run[0]: [["Test report"], [], *ARRANGEMENTS[arrangement](run)] for run in RUNS})
    assert question(book).key == "worksheet"
    assert figures(read(book, ALL)) == RUNS


def test_forms_under_each_other():
    rows = [row for run in RUNS for row in (["Test report"], *two_across(run), [])]
    assert figures(read(xlsx(Forms=rows))) == RUNS


def test_an_item_number_is_never_taken_for_an_empty_value():
    rows = [*two_across(RUNS[0]), [12, "Barometer", None, "psia", 13, "Temperature", 60, "F"]]
    (run,) = read(xlsx(Form=rows))
    assert (run.barometer_psia, run.temperature_f) == (None, 60)


def test_a_form_that_lacks_a_value_is_never_dropped():
    forms = {run[0]: two_across(run) for run in RUNS}
    forms["V-2"][1][2] = None
    with pytest.raises(SheetError, match=r"Worksheet “V-2”.* Size"):
        read(xlsx(**forms), ALL)


def test_a_form_takes_marks_and_doubts_like_a_row():
    forms = {run[0]: two_across(run) for run in RUNS}
    forms["V-2"].append(["VOID"])
    assert column(read(xlsx(**forms), ALL), "void") == [None, "VOID", None]
    forms["V-3"].append([6, "Vessel pressure", 330, "psig"])
    assert "“Vessel pressure”" in question(xlsx(**forms), answers=ALL).text


def test_a_result_under_an_unknown_label_is_asked_about():
    rows = ARRANGEMENTS["item, label, unit, value"](RUNS[0])
    rows[4][1] = "What it passed"
    book = xlsx(Form=rows)
    assert figures(read(book, {question(book).key: "Capacity"})) == RUNS[:1]


def test_a_value_above_several_forms_is_not_left_to_the_first():
    rows = [["Barometer", 12.1, "psia"], [], *(row for run in RUNS for row in two_across(run))]
    assert column(read(xlsx(Forms=rows)), "barometer_psia") == [12.1] * 3


def test_the_forms_can_be_read_without_their_summary():
    book = xlsx(Summary=TABLE, **{run[0]: two_across(run) for run in RUNS})
    assert "forms" in dict(question(book).choices)
    assert figures(read(book, {"worksheet": "forms"})) == RUNS


def test_a_form_with_a_table_of_runs():
    rows = [["Serial:", "V-1", "Size:", "1D2"], [], HEADINGS[2:], *(run[2:] for run in RUNS)]
    assert figures(read(rows)) == [["V-1", *run[1:]] for run in RUNS]


@pytest.mark.parametrize("order", [(0, 1, 2), (0, 2, 1), (1, 2)], ids=str)
def test_runs_in_columns(order):
    front = [["Item", "Description", "Unit"], *([number, label, unit] for number, label, _, unit in items(RUNS[0]))]
    values = [["Run 1", "Run 2", "Run 3"], *zip(*RUNS, strict=True)]
    rows = [[*(cells[at] for at in order), *more] for cells, more in zip(front, values, strict=True)]
    runs = read(xlsx(Runs=[["Barometer (psia):", 12.1], [], *rows, [], ["Temperature: 20 °C"]]))
    assert figures(runs) == RUNS
    assert [(run.barometer_psia, run.temperature_f) for run in runs] == [(12.1, 68)] * 3


def test_a_hidden_worksheet_with_other_valves_is_asked_about():

    def with_hidden(rows):
        book = openpyxl.load_workbook(io.BytesIO(xlsx(Runs=TABLE, Old=rows)))
        book["Old"].sheet_state = "hidden"
        book.save(saved := io.BytesIO())
        return saved.getvalue()

    assert len(read(with_hidden([HEADINGS, ["V-1", "1D2", 100, 101, 249]]))) == 3
    assert question(with_hidden([HEADINGS, ["V-9", "1D2", 100, 101, 200]])).key == "worksheet"


@pytest.mark.parametrize("title", [[], [["Serial", "V-1"], ["Size", "1D2"], ["Set pressure (psig)", 100]]])
def test_a_time_series_gets_one_sentence(title):
    rows = [["Time (s)", "Inlet pressure (psig)", "Flow (SCFM)"], *([n / 10, 95 + n, 10 * n] for n in range(30))]
    with pytest.raises(SheetError, match="time series") as caught:
        read([*title, *rows])
    assert len(caught.value.problems) == 1
