"""200 evaluations and their reports: two workers beside one."""

import subprocess
import sys
import time
from collections.abc import Iterator
from statistics import median

from benchmarks import work
from benchmarks.figures import MOST_MB, Figure, at_least
from benchmarks.memory import peak_mb
from benchmarks.sites import Site, Sites
from certification.reports.actions import request_report
from certification.reports.models import Report, Status
from certification.testruns.actions import NewRun, add_runs
from tests.factories.testruns import nine_runs

SERIES = 200
LEVEL = 1.05
"""Memory is level if the second half of the work raises its peak by no more than this factor."""
_BUSY = "for _ in range(60): sorted({str(number): [number] for number in range(50_000)})"


def measure(sites: Sites) -> Iterator[Figure]:
    (alone, halfway_mb, last_mb), (together, _, _) = (_backlog(sites, workers) for workers in (1, 2))
    what = f"{SERIES} evaluations with reports"
    detail = f"{together:.0f} against {alone:.0f} s; two plain loops gain {_gain_of_a_second_process():.2f} ×"
    yield at_least(f"{what}, two workers against one", 1.6, alone / together, "×", detail)
    found = f"{halfway_mb:.0f} MB after {SERIES // 2}, {last_mb:.0f} MB after {SERIES}"
    holds = last_mb < min(MOST_MB, LEVEL * halfway_mb)
    yield Figure("Peak memory of the one worker", f"level, < {MOST_MB} MB", found, holds)


def _gain_of_a_second_process() -> float:
    """The most that this machine allows: that of plain Python work, with nothing shared."""

    def seconds(count: int) -> float:
        started = time.perf_counter()
        for process in [subprocess.Popen([sys.executable, "-c", _BUSY]) for _ in range(count)]:
            process.wait()
        return time.perf_counter() - started

    return median(2 * seconds(1) / seconds(2) for _ in range(3))


def _backlog(sites: Sites, count: int) -> tuple[float, float, float]:
    """The seconds in all, and the first worker's memory after each half."""
    with sites.copy_of(sites.usual) as site, site.opened() as installation:
        workers, seconds, memory = [installation.start_worker() for _ in range(count)], 0.0, []
        for _ in range(2):
            seconds += _work_off(site, SERIES // 2)
            memory.append(peak_mb(workers[0].pid))
    return seconds, memory[0], memory[1]


def _work_off(site: Site, count: int) -> float:
    """The time includes entering the runs and asking for the reports."""
    by, many = site.cast.makers[0].signer, [work.new_series(site.cast) for _ in range(count)]
    started = time.perf_counter()
    for series in many:
        add_runs(series.pk, [NewRun(run) for run in nine_runs()], by=by)
    work.wait_for_jobs()
    for series in many:
        request_report(series.pk, by=by)
    work.wait_for_jobs()
    seconds = time.perf_counter() - started
    assert Report.objects.filter(series__in=many, status=Status.AWAITING_OBSERVER).count() == count
    return seconds
