"""The set-up script, on a make-believe Debian machine whose commands are all stand-ins."""

import shutil
import subprocess

import pytest

from tests.harness.processes import CHECKOUT

LIBRARIES = "libpangoft2-1.0.so.0 libharfbuzz-subset.so.0"


@pytest.fixture
def machine(tmp_path):
    def run(user, libraries="", fonts=""):
        commands = {
            "id": f"echo {user}",
            "sudo": "exit 1",
            "apt-get": '[ "$1" = update ] || echo "$@" > installed',
            "ldconfig": f"[ -e installed ] && echo {LIBRARIES} || echo {libraries}",
            "fc-list": f'[ -e installed ] || [ "$1" = "{fonts}" ] && echo a font',
        }
        for name, body in commands.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
            (tmp_path / name).chmod(0o755)
        for name in ("grep", "env"):
            (tmp_path / name).symlink_to(shutil.which(name))
        place = {"cwd": tmp_path, "env": {"PATH": str(tmp_path)}}
        return subprocess.run([CHECKOUT / "scripts/system-packages", "portal"], capture_output=True, text=True, **place)

    return run


def test_root_gets_what_is_missing_installed(machine, tmp_path):
    assert machine(user=0).returncode == 0
    assert {"libpangoft2-1.0-0", "fonts-noto-cjk"} <= set((tmp_path / "installed").read_text().split())


def test_anyone_else_is_given_the_command(machine, tmp_path):
    done = machine(user=1000)
    assert done.returncode == 1 and "sudo apt-get install -y libpango-1.0-0" in done.stderr
    assert not (tmp_path / "installed").exists()


def test_missing_fonts_for_other_scripts_do_not_stop_the_set_up(machine):
    done = machine(user=1000, libraries=LIBRARIES, fonts=":lang=en")
    assert done.returncode == 0 and done.stderr.endswith("install -y fonts-noto-core fonts-noto-cjk\n")
