import json
import subprocess
import sys
from pathlib import Path

import pytest

from portal.commands.evaluate import main

THREE_VALVE = ["--section", "I", "--method", "three-valve", "--fluid", "steam"]


@pytest.fixture
def sheet(tmp_path):
    def write(*capacities):
        path = tmp_path / f"{'-'.join(map(str, capacities))}.csv"
        rows = (f"V-{number},1D2,100,{capacity}\n" for number, capacity in enumerate(capacities, 1))
        path.write_text("Serial,Size,Set pressure (psig),Capacity (lb/hr)\n" + "".join(rows))
        return str(path)

    return write


def answers(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_one_line_a_sheet_and_the_worst_status(sheet, capsys):
    good, short, bad = sheet(980, 1000, 1020), sheet(1000, 1000, 900), sheet(1000, "x")
    assert [main([*sheets, *THREE_VALVE, "--json"]) for sheets in ([good], [short, good])] == [0, 1]
    capsys.readouterr()
    assert main([bad, short, "nowhere.csv", good, *THREE_VALVE, "--json"]) == 2
    first, second, third, fourth = answers(capsys)
    assert first["error"].startswith("Row 3, Capacity")
    assert (second["verdict"], second["additional_tests"], second["outliers"]) == ("more_tests_required", 2, ["V-3"])
    assert second["runs"][2].items() >= {"serial": "V-3", "value": 900, "counts": True}.items()
    assert {"clause": "PG-69.2.1", "severity": "error", "serial": "V-3"}.items() <= second["findings"][-1].items()
    assert "no such file" in third["error"]
    assert (fourth["sheet"], fourth["results"][0]["certified"]) == (good, 900)


def test_the_table_says_what_to_test_next_and_shows_the_working(sheet, capsys):
    assert main([sheet(1000, 1000, 900), *THREE_VALVE, "--working"]) == 1
    shown = capsys.readouterr()
    assert "Next: Test 2 more valves of size 1D2 at 100 psig, naming V-3" in shown.out
    assert "Rating pressure" in shown.out
    assert "outside the band" in shown.err


def test_production_samples_are_held_against_the_option(sheet, capsys):
    """8 × 117.7 = 941.6 lb/hr."""
    options = ["--section", "I", "--method", "production", "--fluid", "steam", "--slope", "8", "--json"]
    assert main([sheet(941, 940), *options]) == 1
    assert answers(capsys)[0]["outliers"] == ["V-2"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--section IV --method slope --fluid steam", "needs a service"),
        ("--section I --method production --fluid steam", "--coefficient"),
        ("--section I --method slope --fluid steam --slope 3", "only for --method production"),
    ],
)
def test_options_that_make_no_sense_answer_for_every_sheet(sheet, capsys, options, message):
    assert main([sheet(1), sheet(2), *options.split(), "--json"]) == 2
    assert [message in answer["error"] for answer in answers(capsys)] == [True, True]


def test_it_runs_without_django(sheet):
    script = (
        "import sys; from portal.commands.evaluate import main; main(sys.argv[1:]); sys.exit('django' in sys.modules)"
    )
    command = [sys.executable, "-c", script, sheet(1000, 1000, 1000), *THREE_VALVE]
    done = subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, text=True, check=False)
    assert (done.returncode, "Acceptable" in done.stdout) == (0, True)


def test_section_iv_is_shown_as_heat_and_its_json_stays_in_pounds(sheet, capsys):
    line = [sheet(980, 1000, 1020), "--section", "IV", "--service", "hot-water", *THREE_VALVE[2:]]
    assert main(line) == 0
    assert "1,000,000  Btu/hr" in (shown := capsys.readouterr().out)
    assert "900,000" in shown
    main([*line, "--json"])
    assert answers(capsys)[0]["results"][0].items() >= {"certified": 900, "unit": "lb/hr"}.items()
