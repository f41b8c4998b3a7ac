"""Install the package outside the checkout and use it: the demo from a wheel, and ``serve`` from a git URL.

python -m tests.harness.installed EMPTY_FOLDER
"""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

from tests.harness.processes import CHECKOUT, Process, answer, fetch, free_port, wait_until

PAGES = ("/healthz", "/directory/", "/verify/", "/api/v1/directory/", "/api/v1/schema/", "/accounts/login/")
FIRST = ("--body", "Example Certifying Body", "--name", "Example Administrator", "--email", "first@example.org")


def try_out(folder, *command):
    port, home = free_port(), folder / command[0]
    site = f"http://127.0.0.1:{port}"
    environment = {
        name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "DJANGO_SETTINGS_MODULE")
    }
    place = {"cwd": folder, "env": environment | {"PORT": str(port), "RELIEFCERT_HOME": str(home)}}
    portal = Process([folder / "venv/bin/reliefcert", *command], **place)
    try:
        wait_until(lambda: "Ctrl-C" in portal.log, "the greeting", portal, seconds=600)
        assets = re.findall(r'"(/static/[^"]+)"', fetch(site + PAGES[-1]))
        assert "/static/common/site.css" in assets
        for path in (*PAGES, *assets):
            assert answer(site + path) == 200, f"{path} does not answer\n{portal.log}"
        wait_until(lambda: "false" not in fetch(f"{site}/healthz"), "worker and scheduler", portal)
    finally:
        status = portal.stop(signal.SIGINT)
    assert status == 0 and answer(f"{site}/healthz") is None, portal.log
    subprocess.run([folder / "venv/bin/reliefcert", "check_records"], check=True, **place)


def main(folder):
    pip = [folder / "venv/bin/python", "-m", "pip", "--quiet", "--disable-pip-version-check"]
    install = [*pip, "install", "--no-compile", "--constraint", CHECKOUT / "requirements.txt"]
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, CHECKOUT], check=True)
    subprocess.run([*install, *folder.glob("*.whl")], check=True)
    try_out(folder, "demo")
    assert list((folder / "demo").rglob("*.pdf")), "The demo made no report."
    subprocess.run([*pip, "uninstall", "--yes", "reliefcert"], check=True)
    subprocess.run([*install, f"git+{CHECKOUT.as_uri()}"], check=True)
    try_out(folder, "serve", *FIRST)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
