import json
import shlex

import pytest

from portal.commands.rate import main

STEAM = "--section VIII --fluid steam --set-pressure 100"


def records(capsys, line):
    assert main([*shlex.split(line), "--json"]) == 0
    return [json.loads(text) for text in capsys.readouterr().out.splitlines()]


def test_one_line_for_each_pressure(capsys):
    first, second = records(capsys, f"{STEAM} 200 --coefficient 0.878 --area 0.503")
    assert (first["rating_pressure"], first["stamped"], first["unit"]) == (124.7, 2836, "lb/hr")
    assert second["capacity"] == pytest.approx(0.878 * 0.503 * 51.5 * 234.7)


@pytest.mark.parametrize(
    ("line", "capacity"),
    [
        ("--section viii --fluid air --set-pressure 6.894757barg --coefficient 0.8 --area 645.16mm2", 1828.7),
        ("--section VIII --fluid air --set-pressure 100 --slope 10 --temperature -40C", 1247 * (520 / 420) ** 0.5),
        (f"{STEAM} --coefficient 0.8 --seat-diameter 2 --lift 0.1 --seat-angle 90", 3228.07),
        (f"{STEAM} --slope 10 --superheat-factor 0.9 --combination-factor 0.9", 1247 * 0.81),
        ("--section VIII --fluid water --set-pressure 100 --log-line 5 --exponent 0.48", 5 * 110**0.48),
    ],
)
def test_options(capsys, line, capacity):
    assert records(capsys, line)[0]["capacity"] == pytest.approx(capacity, rel=1e-5)


def test_the_table_shows_the_working_and_findings_go_to_stderr(capsys):
    assert main(shlex.split(f"{STEAM} --slope 10 --temperature 600 --working --metric")) == 0
    out, err = capsys.readouterr()
    assert "Stamped (kg/h)" in out and "100 + 10 + 14.7" in out and "estimate from" in err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (STEAM, "--coefficient"),
        (f"{STEAM} --coefficient 0.8", "area"),
        (f"{STEAM} --slope 1 --coefficient 0.8", "not allowed"),
        (f"{STEAM} --slope 1 --area 1", "--coefficient only"),
        (f"{STEAM} --slope nan", "not a number"),
        (f"{STEAM} 1,000 --slope 1", "could be 1000 or 1"),
        (f"{STEAM} 5kg --slope 1", "psig"),
        (f"{STEAM} 3000 --slope 1", "3,200"),
        (f"{STEAM} 200 --listed-capacity 900", "one set pressure"),
        (f"{STEAM} --slope 1 --k 1.3", "for a gas"),
    ],
)
def test_bad_input_gives_status_2_a_sentence_and_no_figures(capsys, line, words):
    assert main(shlex.split(line)) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert words in err


def test_a_gas_by_its_formula(capsys):
    """Oxygen has C = 355.67, and CoolProp gives it a Z of 0.9937 at 124.7 psia."""
    (line,) = records(capsys, "--section VIII --fluid O2 --set-pressure 100 --coefficient 0.8 --area 1")
    assert line["capacity"] == pytest.approx(355.67 * 0.8 * 124.7 * (31.999 / 0.9937 / 520) ** 0.5, rel=2e-4)


@pytest.mark.parametrize("listed", ["383", "'383,000 BTUH'", "383MBH"])
def test_a_steam_capacity_may_be_given_as_heat(capsys, listed):
    line = f"--section IV --service hot-water --fluid steam --set-pressure 30 --listed-capacity {listed}"
    assert records(capsys, line)[0].items() >= {"stamped": 383, "unit": "lb/hr", "stamped_btu_hr": 383_000}.items()


@pytest.mark.parametrize("fluid", ["air", "nitrogen", "water"])
def test_heat_is_no_capacity_in_another_fluid(capsys, fluid):
    assert main(shlex.split(f"--section VIII --fluid {fluid} --set-pressure 100 --listed-capacity 383MBH")) == 2
    assert "only be a flow of steam" in capsys.readouterr().err
