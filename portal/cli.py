"""The entry point behind ``manage.py`` and ``reliefcert``."""

import os
import sys
from importlib import import_module

STANDALONE = {
    "evaluate": "judge sheets of flow tests",
    "plan": "say which valves to send for testing",
    "rate": "rate a certified device",
    "convert": "convert a capacity to another fluid",
    "verify_report": "check a signed report or certificate",
    "demo": "run the portal with example records",
    "serve": "run the portal",
    "prepare": "set up or upgrade the database, before the next three",
    "web": "run only the pages and the API",
    "worker": "run only a worker",
    "beat": "run only the scheduler",
}
"""Each is a module of ``portal.commands`` with ``main(arguments) -> exit status``. The rest go to Django."""


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    name = sys.argv[1] if len(sys.argv) > 1 else "help"
    if name in STANDALONE:
        sys.exit(import_module(f"portal.commands.{name}").main(sys.argv[2:]))
    if name == "help" and sys.argv[2:3] and sys.argv[2] in STANDALONE:
        sys.exit(import_module(f"portal.commands.{sys.argv[2]}").main(["--help"]))

    from django.core.management import execute_from_command_line

    execute_from_command_line()
    if name in ("help", "--help", "-h") and len(sys.argv) <= 2:
        print("\n[reliefcert]", *(f"    {command:<15}{about}" for command, about in STANDALONE.items()), sep="\n")
