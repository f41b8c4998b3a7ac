import csv
import io
import json
from pathlib import Path

import pytest

from portal.commands import evaluate, plan

ON_AIR = ["--section", "VIII", "--method", "coefficient", "--fluid", "air"]


@pytest.fixture
def sizes(tmp_path):
    path = tmp_path / "sizes.csv"
    path.write_text(
        "Size,Min pressure (psig),Max pressure (psig),Area (in2)\nD,15,300,0.1\nG,15,300,0.5\nJ,15,300,1.5\n"
    )
    return str(path)


def test_the_limits_may_carry_units(sizes, capsys):
    """10 barg is 145.04 psig flowing, which a valve set at 131 psig stays under."""
    assert plan.main([sizes, *ON_AIR, "--max-pressure", "10barg", "--json"]) == 0
    assert [run["set_pressure_psig"] for run in json.loads(capsys.readouterr().out)["runs"]] == [15, 75, 131] * 3


def test_the_planned_sheet_is_acceptable_once_filled_in(sizes, tmp_path, capsys):
    sheet = tmp_path / "runs.csv"
    assert plan.main([sizes, *ON_AIR, "--for-steam", "--output", str(sheet)]) == 0
    assert "Expected flow" in capsys.readouterr().out
    rows = list(csv.DictReader(sheet.read_text("utf-8-sig").splitlines()))
    for number, row in enumerate(rows):
        pressure = float(row["Set pressure (psig)"])
        flux = 0.8 * float(row["Area (in2)"]) * (max(1.1 * pressure, pressure + 3) + 14.7)
        capacity = {"Capacity (lb/hr)": 51.5 * flux} if row["Fluid"] == "steam" else {"Capacity (SCFM)": 18.331 * flux}
        row |= {"Serial": f"V-{number}"} | capacity
    with sheet.open("w", newline="") as file:
        csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
    assert (len(rows), evaluate.main([str(sheet), *ON_AIR])) == (10, 0)


def test_a_laboratory_that_is_too_small_gives_status_1(sizes, capsys):
    assert plan.main([sizes, *ON_AIR, "--max-flow", "100"]) == 1
    assert "cannot be tested" in capsys.readouterr().err


def test_an_existing_file_is_never_overwritten(sizes, capsys):
    assert plan.main([sizes, *ON_AIR, "--output", sizes]) == 2
    assert "file exists" in capsys.readouterr().err


def test_a_terminal_that_lacks_a_letter_gets_its_code(sizes, monkeypatch):
    Path(sizes).write_text(Path(sizes).read_text().replace("D,", "Δ,"), "utf-8")
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(printed := io.BytesIO(), "cp1252"))
    assert plan.main([sizes, *ON_AIR]) == 0
    assert b"\\u0394" in printed.getvalue()


RUNS = "Serial,Size,Set pressure (psig),Capacity (SCFM)\n" + "".join(
    f"{name}{psig},{name},{psig},{0.8005 * 18.331 * area * (1.1 * psig + 14.7)}\n"
    for name, area in (("d", 0.1), ("G", 0.5), ("J", 1.5))
    for psig in (50, 150, 300)
)


def test_evaluate_takes_the_areas_and_the_fluids_from_the_same_sheet_of_sizes(sizes, tmp_path, capsys):
    (runs := tmp_path / "runs.csv").write_text(RUNS)
    assert evaluate.main([str(runs), *ON_AIR, "--sizes", sizes, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["results"][0]["certified"] == 0.72  # 0.9 × 0.8005
    assert evaluate.main([str(runs), *ON_AIR, "--sizes", sizes, "--for-steam", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["additional_tests"] == 1


def test_evaluate_names_the_sheet_of_sizes_that_it_cannot_read(tmp_path, capsys):
    (runs := tmp_path / "runs.csv").write_text(RUNS)
    (sizes := tmp_path / "sizes.csv").write_text("Size,Min pressure (psig),Max pressure (psig)\nD,low,300\n")
    assert evaluate.main([str(runs), *ON_AIR, "--sizes", str(sizes)]) == 2
    assert "sizes.csv: Row 2, Lowest set pressure" in capsys.readouterr().err
    sizes.write_text("Size,Min pressure (psig),Max pressure (psig),Lift (in),Restricted lift (in)\nD,15,300,0.1,0.05\n")
    assert evaluate.main([str(runs), *ON_AIR, "--sizes", str(sizes)]) == 2
    assert "“Restricted lift (in)” was not read" in capsys.readouterr().err
    assert evaluate.main([str(runs), *ON_AIR, "--for-steam"]) == 2
    assert "needs --sizes" in capsys.readouterr().err


def test_a_plan_on_a_named_gas_expects_its_flows_and_names_it_in_the_sheet(sizes, tmp_path, capsys):
    """Helium has C = 377.6, and its Z at 32.7 psia is within 0.2% of 1."""
    sheet = tmp_path / "runs.csv"
    assert plan.main([sizes, *ON_AIR[:-1], "He", "--output", str(sheet), "--json"]) == 0
    first = json.loads(capsys.readouterr().out)["runs"][0]
    assert first["expected_flow"] == pytest.approx(0.975 * 377.6 * 0.1 * 32.7 * (4.0026 / 520) ** 0.5, rel=0.001)
    assert {row["Gas"] for row in csv.DictReader(sheet.read_text("utf-8-sig").splitlines())} == {"helium"}


@pytest.mark.parametrize(("gas", "words"), [("natural gas", "--molecular-weight"), ("C4H10", "butane or isobutane")])
def test_a_plan_needs_to_know_its_gas(sizes, capsys, gas, words):
    assert plan.main([sizes, *ON_AIR[:-1], gas]) == 2
    assert words in capsys.readouterr().err


def test_evaluate_checks_the_geometry_of_the_sizes(tmp_path, capsys):
    (runs := tmp_path / "runs.csv").write_text(RUNS)
    (sizes := tmp_path / "sizes.csv").write_text(
        "Size,Min pressure (psig),Max pressure (psig),Area (in2),Inlet,Orifice letter\n"
        "D,15,300,0.1,1,D\nG,15,300,0.5,1 1/2,G\nJ,15,300,1.5,DN 50,H\nM,15,300,41.86,NPS 4,\n"
    )
    assert evaluate.main([str(runs), *ON_AIR, "--sizes", str(sizes), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert any("Size M, flow area: 41.86 in² is more than the 12.73 in²" in one for one in answer["blockers"])
    assert any("1.91 times the 0.785 in² of a standard H" in one["message"] for one in answer["findings"])


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("Orifice diameter (in)", "head it “Diameter (in)”"),
        ("Disk travel (in)", "head it “Lift (in)”"),
        ("L (in)", "head it “Lift (in)”"),
        ("Lift lever", "“Lift lever” was not understood"),
        ("Outlet diameter (in)", "“Outlet diameter (in)” was not understood"),
    ],
)
def test_evaluate_drops_no_column_of_the_sizes_in_silence(tmp_path, capsys, heading, words):
    (runs := tmp_path / "runs.csv").write_text(RUNS)
    rows = "".join(f"{size},15,300,{area},0.1\n" for size, area in (("D", 0.1), ("G", 0.5), ("J", 1.5)))
    (sizes := tmp_path / "sizes.csv").write_text(
        f"Size,Min pressure (psig),Max pressure (psig),Area (in2),{heading}\n{rows}"
    )
    status = evaluate.main([str(runs), *ON_AIR, "--sizes", str(sizes)])
    assert words in capsys.readouterr().err
    assert (status == 2) is ("head it" in words)
