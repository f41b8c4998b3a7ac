import json
import shlex

import pytest

from portal.commands.convert import main


@pytest.mark.parametrize(
    ("line", "capacity"),
    [
        ("3020 --from steam --to air --to-temperature 100", 4750),
        ("1369.85kg/h --from steam --to air --to-temperature 37.8C", 4750),
        ("1369.85 --unit kg/h --from steam --to air --to-temperature 100", 4750),
        ("10000 --unit SCFM --from air --to steam", 28_200),
        ("1000 --from gas --from-molecular-weight 17.03 --from-k 1.33 --from-temperature 150 --to steam", 880),
    ],
)
def test_the_examples_of_appendix_11(capsys, line, capacity):
    assert main([*shlex.split(line), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["capacity"], answer["unit"]) == (pytest.approx(capacity, rel=0.005), "lb/hr")


def test_the_table(capsys):
    assert main(shlex.split("5150 --from steam --to 'carbon dioxide' --working")) == 0
    assert "5,150/51.5" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("lots --from air", "not a number"),
        ("1 --from water", "propane"),
        ("1 --unit gpm --from air", "gpm"),
        ("1kg/h --unit SCFM --from air", "--unit says"),
    ],
)
def test_bad_input(capsys, line, words):
    assert main(shlex.split(f"{line} --to steam")) == 2
    assert words in capsys.readouterr().err


def test_the_direction_takes_the_real_k_of_a_named_gas(capsys):
    """A maker's table has one valve at 498 SCFM of oxygen and 523 of air."""
    assert main(shlex.split("498SCFM --from O2 --to air --direction available --json")) == 0
    assert json.loads(capsys.readouterr().out)["capacity"] == pytest.approx(523 * 60 * 0.0764, rel=0.002)
