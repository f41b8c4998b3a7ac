"""``manage.py evaluate`` in a new process, beside a process that only imports Django's models and NumPy."""

import subprocess
import sys
import time
from collections.abc import Iterator
from statistics import median

from django.conf import settings

from benchmarks.figures import Figure, at_most
from benchmarks.sheets import run_rows
from benchmarks.sites import Sites
from certification.sheets import write_csv, write_xlsx
from tests.factories.designs import SIZES
from tests.harness.processes import MANAGE

ROUNDS = 7
BASELINE = [sys.executable, "-c", "import django.db.models, numpy"]


def measure(sites: Sites) -> Iterator[Figure]:
    headings = [*run_rows()[0], "Area (in2)"]
    rows = [[*row.values(), SIZES[row["Size"]][2]] for row in run_rows()]
    for kind, content in {"csv": b"".join(write_csv(headings, rows)), "xlsx": write_xlsx(headings, rows)}.items():
        (sheet := settings.HOME / f"runs.{kind}").write_bytes(content)
        command = [*MANAGE, "evaluate", str(sheet), "--section", "VIII", "--method", "coefficient", "--fluid", "steam"]
        turns = [(_seconds(command), _seconds(BASELINE)) for _ in range(1 + ROUNDS)][1:]  # the first writes bytecode
        ours, theirs = map(median, zip(*turns, strict=True))
        yield at_most(f"`evaluate` from cold, {kind}", 4, ours / theirs, "×", f"{ours:.2f} against {theirs:.2f} s")


def _seconds(command: list[str]) -> float:
    started = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - started
