"""Time the work that people wait for, with real worker processes, in a throwaway home.

python -m benchmarks.background_work [--servers]
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import nullcontext
from statistics import median

import django

from tests.harness.servers import private_servers

ROUNDS = 7
BACKLOG = 30


def seconds(step: Callable[..., object], *arguments: object) -> float:
    """From the start of the step to the end of every job but mail."""
    from certification.jobs.models import UNFINISHED, Job

    started = time.perf_counter()
    step(*arguments)
    while Job.objects.filter(UNFINISHED, priority=0).exists():
        time.sleep(0.02)
    assert not Job.objects.filter(status="failed").exists()
    return time.perf_counter() - started


def megabytes(pid: int) -> int:
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(pid)])) // 1024


def measure() -> None:
    from django.db import transaction

    from certification.operations.installation import prepare
    from certification.reports.actions import request_report
    from tests.factories import testruns
    from tests.factories.organizations import make_world
    from tests.faults.steps import add_runs
    from tests.harness.installation import Installation

    prepare()
    world, installation = make_world(), Installation(dict(os.environ))

    @transaction.atomic
    def request(*several: object) -> None:
        for series in several:
            request_report(series.pk, by=world.engineer)

    try:
        worker = installation.start_worker()
        few = [testruns.opened(world) for _ in range(ROUNDS)]
        for what, times in (
            ("Nine runs to verdict", [seconds(add_runs, world, series) for series in few]),
            ("Request to report", [seconds(request, series) for series in few]),
        ):
            print(f"{what}: first {times[0]:.2f} s, median {median(times):.2f} s")
        for workers in (1, 2):
            many = [testruns.opened(world) for _ in range(BACKLOG)]
            for series in many:
                seconds(add_runs, world, series)
            before = megabytes(worker.pid)
            took = seconds(request, *many)
            print(f"{BACKLOG} reports, {workers} worker(s): {took:.1f} s; {before} MB, then {megabytes(worker.pid)} MB")
            if workers == 1:
                installation.start_worker()
    finally:
        installation.close()


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as home,
        private_servers() if "--servers" in sys.argv else nullcontext({}) as urls,
    ):
        for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):
            os.environ.pop(name, None)
        os.environ.update(urls, RELIEFCERT_HOME=home, RELIEFCERT_LOG_LEVEL="WARNING")
        os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
        django.setup()
        measure()
