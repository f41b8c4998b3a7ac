"""50 users at once for a minute, none of whom pauses, against ``reliefcert serve`` as it comes."""

import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException
from statistics import quantiles

from benchmarks import work
from benchmarks.figures import Figure
from benchmarks.register import Cast
from benchmarks.sites import Sites, serve
from benchmarks.users import Engineer, Reader, Reviewer
from benchmarks.visiting import WrongAnswerError
from certification.operations import integrity

SECONDS = 60
READERS, ENGINEERS, REVIEWERS = 30, 10, 10


def measure(sites: Sites) -> Iterator[Figure]:
    with sites.copy_of(sites.usual) as site, site.opened() as installation:
        users = _users(serve(installation, "serve"), site.cast)
        with ThreadPoolExecutor(len(users)) as threads:
            errors = sum(threads.map(_keep_busy, users, [time.monotonic() + SECONDS] * len(users)))
        work.wait_for_jobs()
        errors += installation.processes[0].log.count('"level": "ERROR"')
        lost = sum(user.lost() for user in users) + len(list(integrity.problems()))
    seconds, writes = [one for user in users for one in user.visitor.seconds], sum(len(user.saved) for user in users)
    cuts = quantiles(seconds, n=20)
    found = f"{errors} errors in {len(seconds):,} requests, {lost} of {writes} writes lost"
    found += f" (median {cuts[9]:.2f} s, 95% within {cuts[18]:.2f} s)"
    holds = writes > 0 and not errors and not lost
    yield Figure(f"{len(users)} users at once for {SECONDS} s", "no error, nothing lost", found, holds)


def _users(port: int, cast: Cast) -> list[Reader]:
    return [
        *(Reader(port, cast) for _ in range(READERS)),
        *(Engineer(port, cast, maker) for maker in cast.makers[:ENGINEERS]),
        *(Reviewer(port, cast, cast.reviewers[at % len(cast.reviewers)]) for at in range(REVIEWERS)),
    ]


def _keep_busy(user: Reader, until: float) -> int:
    """Gives the number of errors. After one, the user begins anew."""
    errors, steps = 0, user.steps()
    while time.monotonic() < until:
        try:
            next(steps)
        except (WrongAnswerError, HTTPException, OSError) as error:
            print(f"  {error}", file=sys.stderr)
            errors, steps = errors + 1, user.steps()
    return errors
