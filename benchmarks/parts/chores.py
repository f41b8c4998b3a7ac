"""Work over the whole register, each in a new process of the kind that does it in the portal."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

from django.db.models import Max

from benchmarks import work
from benchmarks.figures import MOST_MB, Figure
from benchmarks.memory import children, peak_mb
from benchmarks.sheets import register_sheet
from benchmarks.sites import Site, Sites, serve
from benchmarks.visiting import Visitor
from certification.jobs import queue
from certification.moving_in import actions as imports
from certification.register.models import Certification
from certification.reminders.models import Notice
from certification.reminders.sweep import SWEEP
from certification.sheets.limits import MOST_ROWS

LINEAR = 12
"""Ten times the work, with a fifth to spare for noise and for deeper indexes."""
Cost = tuple[float, float]
"""Seconds, and peak memory in MB."""


def measure(sites: Sites) -> Iterator[Figure]:
    chores: dict[str, Callable[[Site], Cost]] = {
        "Reminder sweep": partial(_sweep, sites),
        "Register import": partial(_import, sites),
        **{f"Directory export, {kind}": partial(_export, kind) for kind in ("csv", "xlsx", "json")},
        "Chain check": _chain_check,
    }
    for name, chore in chores.items():
        (small, _), (large, megabytes) = chore(sites.usual), chore(sites.tenfold)
        found = f"{large / small:.1f} × ({small:.1f} to {large:.1f} s), {megabytes:.0f} MB"
        holds = large <= LINEAR * small and megabytes < MOST_MB
        yield Figure(f"{name} at ten times", f"≤ {LINEAR} ×, < {MOST_MB} MB", found, holds)


def _sweep(sites: Sites, original: Site) -> Cost:
    """The first ever, which finds every reminder unsent. Sending the digests is part of it."""
    with sites.copy_of(original) as site, site.opened() as installation:
        worker, started = installation.start_worker(), time.perf_counter()
        queue.enqueue(SWEEP)
        work.wait_for_jobs()
        seconds = time.perf_counter() - started
        assert Notice.objects.filter(sent=True).exists()
        return seconds, peak_mb(worker.pid)


def _import(sites: Sites, like: Site) -> Cost:
    """As many certifications as that site has, previewed and written, in files as long as a sheet may be."""
    with like.opened():
        count, in_a_file = Certification.objects.count(), (MOST_ROWS - 1) // 3
    files = [register_sheet(range(count)[start : start + in_a_file]) for start in range(0, count, in_a_file)]
    with sites.copy_of(sites.bare) as site, site.opened() as installation:
        worker, started = installation.start_worker(), time.perf_counter()
        for content in files:
            sent = imports.send_sheet("register.csv", content, by=site.cast.administrator)
            work.wait_for_jobs()
            imports.confirm(sent.pk, by=site.cast.administrator)
            work.wait_for_jobs()
        seconds = time.perf_counter() - started
        assert Certification.objects.count() == count
        return seconds, peak_mb(worker.pid)


def _export(kind: str, site: Site) -> Cost:
    with site.opened() as installation:
        visitor = Visitor(serve(installation, "web", "--processes", 1))
        visitor.get(f"/directory/?export={kind}&q=nonesuch")
        content = visitor.get(f"/directory/?export={kind}")
        last = Certification.objects.aggregate(last=Max("number"))["last"]
        assert kind == "xlsx" or last.encode() in content
        return visitor.seconds[-1], max(map(peak_mb, children(installation.processes[0].pid)))


def _chain_check(site: Site) -> Cost:
    with site.opened() as installation:
        output = subprocess.check_output([sys.executable, "-m", "benchmarks.chain_check"], env=installation.environment)
    seconds, megabytes = map(float, output.split())
    return seconds, megabytes
