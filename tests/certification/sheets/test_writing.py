import io
from dataclasses import fields, replace
from datetime import date

import openpyxl
import pytest

from calculations.devices import Design, Size
from calculations.evaluation import Basis, Run
from calculations.evaluation.planning import plan_tests
from calculations.vocabulary import CapacityUnit, Configuration, Fluid, Method, Section
from certification.sheets import Column, read_runs, read_table, write_csv, write_xlsx
from certification.sheets.blanks import blank_workbook, columns_for, plan_workbook
from certification.sheets.columns import BY_FIELD, COLUMNS, OTHER_WAYS
from certification.sheets.export import runs_table
from tests.factories import flow_tests
from tests.factories.honest import PROGRAMMES
from tests.factories.sheets import refusal, unplaced

WRITERS = [lambda *table: b"".join(write_csv(*table)), write_xlsx]
TEXTS = [
    "=1+1",
    "+SUM(A1)",
    "-2",
    "@x",
    "'=a",
    "''-b",
    "'plain",
    'a "b", c',
    "0012",
    "1E2",
    "1/2",
    "弁",
    "_x0041_",
    '="x"',
]
SIZES = tuple(
    Size(name=name, area_in2=area, min_pressure_psig=15, max_pressure_psig=300)
    for name, area in (("1/2", 0.1), ("1E2", 0.2), ("=3", 0.9))
)


@pytest.mark.parametrize("write", WRITERS)
def test_text_comes_back_the_same(write):
    data = write(["Key", "Text"], [(f"K-{index}", text) for index, text in enumerate(TEXTS)])
    table = read_table(data, [Column("key", "Key", required=True), Column("text", "Text")])
    assert [record.values["text"] for record in table.records] == TEXTS


def test_text_never_becomes_a_formula():
    rows = [("=1+1", "\t=2", "@a", -2.5, "bell\x07")]
    assert b"".join(write_csv(["=h"], rows)).decode("utf-8-sig") == "'=h\r\n'=1+1,'=2,'@a,-2.5,bell \r\n"
    sheet = openpyxl.load_workbook(io.BytesIO(write_xlsx(["=h"], rows, "a/b"))).active
    assert [cell.data_type for cell in (sheet["A1"], *sheet[2])] == ["s", "s", "s", "s", "n", "s"]


@pytest.mark.parametrize("write", WRITERS)
def test_runs_come_back_the_same(write):
    figures = {
        c.field: 1.234 if not c.plausible else c.plausible[0] + 1.125 for c in COLUMNS if c.kind.name == "NUMBER"
    }
    full = Run(serial="=V1", size="1/2", capacity_unit=CapacityUnit.SCFM, **figures, lot="007", chatter=False)
    full = replace(full, test_date=date(2026, 3, 4), fluid=Fluid.AIR, configuration=Configuration.WITH_DISK)
    other = Run(serial="2", size="1E2", set_pressure_psig=100 / 8, flow_pressure_psia=30.5, replaces="=V1")
    runs = [full, replace(other, capacity=1234.0, capacity_unit=CapacityUnit.LB_HR, rig_calibrated=True)]
    assert unplaced(read_runs(write(*runs_table(runs))).runs) == runs


def test_every_field_of_a_run_has_a_column():
    assert {field.name for field in fields(Run)} - {"place", "capacity_unit"} == set(BY_FIELD) - {
        one.field for one in OTHER_WAYS
    }


def basis_of(method, fluids=None):
    fluid = {Method.FLOW_FACTOR: Fluid.WATER, Method.LOG_LINE: Fluid.WATER, Method.POWER_ACTUATED: Fluid.STEAM}
    section = Section.I if method is Method.POWER_ACTUATED else Section.VIII
    tested_on = fluid.get(method, Fluid.AIR)
    return Basis(
        section=section, method=method, fluid=tested_on, design=Design(sizes=SIZES, fluids=fluids or (tested_on,))
    )


def filled(data, **values):
    book = openpyxl.load_workbook(io.BytesIO(data))
    headings = [cell.value.split(" (")[0] for cell in book["Runs"][1]]
    for name, value in values.items():
        book["Runs"].cell(2, headings.index(BY_FIELD[name].name) + 1, value)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("metric", [False, True])
@pytest.mark.parametrize("method", [method for method in Method if method is not Method.PRODUCTION])
def test_a_blank_workbook_is_understood_in_full_once_filled_in(method, metric):
    basis = basis_of(method)
    blank = blank_workbook(basis, metric=metric)
    assert "no rows of data" in str(refusal(blank))
    sheet = read_runs(filled(blank, serial="V-1", set_pressure_psig=5, capacity=100))
    assert [run.size for run in sheet.runs] == ["1/2"]
    assert [one.column.field for one in sheet.columns] == [column.field for column in columns_for(basis)]
    assert sheet.runs[0].set_pressure_psig == pytest.approx(72.51887 if metric else 5)


@pytest.mark.parametrize("metric", [False, True])
def test_a_plan_carries_its_sizes_and_pressures(metric):
    basis = basis_of(Method.COEFFICIENT, (Fluid.AIR, Fluid.STEAM))
    plan = plan_tests(basis)
    workbook = plan_workbook(basis, plan, metric=metric)
    (run,) = read_runs(filled(workbook, serial="V-1", capacity=100)).runs
    assert (run.size, run.set_pressure_psig, run.area_in2) == ("1/2", 15, pytest.approx(0.1))
    rows = list(openpyxl.load_workbook(io.BytesIO(workbook))["Runs"].values)
    assert len(rows) == 11
    assert {"Steam quality (%)", "Capacity (kg/h)" if metric else "Capacity (lb/hr)"} <= set(rows[0])


def test_the_net_area_of_a_sample_disk_is_left_for_the_laboratory_to_measure():
    on = flow_tests.production(0.6, "one-size", fluid="air", design=basis_of(Method.ONE_SIZE).design)
    headings, first, *_ = openpyxl.load_workbook(io.BytesIO(blank_workbook(on)))["Runs"].values
    assert "Area (in2)" in headings
    assert [cell for cell in first if cell] == ["1/2"]


@pytest.mark.parametrize("name", ["coefficient by lift", "coefficient on air"])
def test_the_lift_is_asked_for_and_never_filled_in_from_the_design(name):
    headings, *rows = openpyxl.load_workbook(io.BytesIO(blank_workbook(PROGRAMMES[name].on)))["Runs"].values
    assert len(rows) >= 9
    assert {row[headings.index("Lift (in)")] for row in rows} == {None}
