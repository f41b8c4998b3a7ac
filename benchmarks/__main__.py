"""Start private servers, run the chosen parts, and print the table. The exit status is 1 if a target is missed."""

import os
import sys
import tempfile
import time
import traceback
from argparse import ArgumentParser
from contextlib import ExitStack
from importlib import import_module

import django

from benchmarks.figures import Figure, table
from portal.startup import settle
from tests.harness.servers import Postgres, Redis

PARTS = ("rating", "cold", "sheets", "pages", "search", "waiting", "workers", "chores", "crowd")


def main() -> int:
    parser = ArgumentParser(prog="python -m benchmarks", description="Measure each figure beside its baseline.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    chosen = parser.parse_args().parts or PARTS
    if unknown := set(chosen) - set(PARTS):
        parser.error(f"there is no part “{min(unknown)}”; choose from {', '.join(PARTS)}")
    with ExitStack() as running:
        home = running.enter_context(tempfile.TemporaryDirectory(prefix="reliefcert-benchmarks-"))
        running.callback((postgres := Postgres()).close)
        running.callback((redis := Redis()).stop)
        os.environ["PYTHONPYCACHEPREFIX"] = f"{home}/bytecode"  # the children keep theirs, as when installed
        _set_up_django(RELIEFCERT_HOME=home, DATABASE_URL=postgres.url(), REDIS_URL=redis.url)
        sites = import_module("benchmarks.sites").Sites(postgres)
        figures = [figure for part in chosen for figure in _run(part, sites)]
    print(table(figures))
    return 0 if all(figure.holds for figure in figures) else 1


def _set_up_django(**places: str) -> None:
    """With the portal's own settings, and none of the caller's."""
    for name in [name for name in os.environ if name.startswith(("RELIEFCERT_", "EMAIL_URL", "PYTHONDONTWRITE"))]:
        del os.environ[name]
    os.environ.update(places, DJANGO_SETTINGS_MODULE="portal.settings", RELIEFCERT_LOG_LEVEL="WARNING")
    django.setup()
    settle()


def _run(part: str, sites: object) -> list[Figure]:
    started, figures = time.monotonic(), []
    try:
        for figure in import_module(f"benchmarks.parts.{part}").measure(sites):
            print(": ".join(figure.cells), file=sys.stderr)
            figures.append(figure)
    except Exception as error:  # the other parts are still worth their minutes
        traceback.print_exc()
        figures.append(Figure(f"The part “{part}”", "ends", f"stopped by {type(error).__name__}", holds=False))
    print(f"The part “{part}” took {time.monotonic() - started:.0f} s.\n", file=sys.stderr)
    return figures


if __name__ == "__main__":
    sys.exit(main())
