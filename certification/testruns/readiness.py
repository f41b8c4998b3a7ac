"""Whether a series can go into a report: laboratory, observer and instruments as of each run's test date."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from calculations.evaluation import inputs, report_blockers
from calculations.vocabulary import Fluid, Verdict
from certification.accounts.models import User
from certification.designs.lineage import name_in
from certification.designs.queries import revisions_that_stand_for
from certification.organizations.roles import belongs_to
from certification.testruns import picks
from certification.testruns.models import Run, Series
from certification.testruns.queries import workable_series
from certification.testruns.scope import outside_scope

Naming = Callable[[Sequence[Run]], str]


def blockers(series: Series) -> list[str]:
    """Everything that stops a report from being made, each with what to do. More can stop its signatures."""
    if series.abandoned_at:
        return ["This series was abandoned."]
    rows = list(series.runs.select_related("origin__series"))
    if not rows:
        return ["The series has no runs yet. Add them first."]
    found = list(report_blockers([row.as_run() for row in rows], series.as_basis()))
    if not series.frozen and not belongs_to(series.observer, series.laboratory):  # once frozen, they have signed
        found.append(f"{series.observer} no longer belongs to {series.laboratory}. Name the observer who will sign.")
    by_series = defaultdict(list)
    for row in rows:
        by_series[row.origin.series if row.origin else series].append(row)
    for tested_in, its_rows in by_series.items():
        found += standing_problems(tested_in, its_rows)
    return [*found, *_joined(series, rows), *picks.blockers(series)]


def standing_problems(series: Series, rows: Sequence[Run], name: Naming | None = None) -> list[str]:
    """What was not in order on the days of these runs, by the records as they are now.

    ``name`` is for runs that have no number yet.
    """
    name = name or _runs
    rows = [row for row in rows if not row.data.get("void")]  # Such a fault may be why a run was voided.
    return [*_laboratory(series, rows, name), *_observer(series, rows, name), *_instruments(series, rows, name)]


def joinable_series(series: Series, user: User) -> list[Series]:
    """The signed one-size series of this design that no rejection or change of the design has made void."""
    earlier_method = series.procedure.takes_runs_of
    if earlier_method is None:
        return []
    earlier = workable_series(user).filter(
        owner=series.owner,
        revision__in=revisions_that_stand_for(series.revision),
        method=earlier_method,
        fluid=series.fluid,
        gas=series.gas,
        frozen=True,
        evaluation__verdict=Verdict.ACCEPTABLE.value,
    )
    joined = series.runs.exclude(origin=None).values("origin__series")
    return list(earlier.exclude(pk__in=joined).exclude(rejected=True))


def _joined(series: Series, rows: Sequence[Run]) -> Iterator[str]:
    """What has since made void the runs that came from a one-size series."""
    origins = {row: row.origin for row in rows if row.origin}
    if not origins:
        return
    sources = Series.objects.filter(pk__in={origin.series_id for origin in origins.values()})
    rejected = set(sources.filter(rejected=True))
    outdated = set(sources.exclude(revision__in=revisions_that_stand_for(series.revision)))
    grown = set(sources.filter(runs__in=Run.objects.filter(series__in=sources).exclude(copies__series=series)))
    causes = {
        "the report of the one-size series was rejected": [row for row in origins if origins[row].series in rejected],
        "voided as misfiled in the one-size series": [row for row in origins if origins[row].misfiling_id],
        "corrected in the one-size series since it joined": [
            row for row in origins if _as_joined(origins[row], series) != row.data
        ],
        "the one-size series has further runs since it joined": [
            row for row in origins if origins[row].series in grown
        ],
        "made before a change that needs new tests": [row for row in origins if origins[row].series in outdated],
    }
    yield from (f"{_runs(void)}: {cause}. Open a new three-size series." for cause, void in causes.items() if void)


def _as_joined(origin: Run, series: Series) -> dict[str, Any]:
    """A signed series keeps the old name of a size that has been renamed."""
    return origin.data | {"size": name_in(series.revision, origin.data["size"], of=origin.series.revision)}


def _laboratory(series: Series, rows: Sequence[Run], name: Naming) -> Iterator[str]:
    acceptances = list(series.laboratory.acceptances.prefetch_related("scopes"))
    failing = defaultdict(list)
    for row in rows:
        covering = [one for one in acceptances if one.covers(row.test_date)]
        problem = outside_scope(_with_fluid(row, series), covering) if covering else "was not accepted"
        if problem:
            failing[problem].append(row)
    for problem, its_rows in failing.items():
        yield (
            f"{name(its_rows)}: {series.laboratory} {problem} on the test date. Correct the run if it was mistyped, "
            "ask the designated organization about the acceptance, or test again in a new series."
        )


def _observer(series: Series, rows: Sequence[Run], name: Naming) -> Iterator[str]:
    acceptances = list(series.observer.observer_acceptances.filter(laboratory=series.laboratory))
    if failing := [row for row in rows if not any(one.covers(row.test_date) for one in acceptances)]:
        yield (
            f"{name(failing)}: {series.observer} was not an accepted Authorized Observer of {series.laboratory} on "
            "the test date. Name the observer who witnessed the tests, or test again in a new series."
        )


def _instruments(series: Series, rows: Sequence[Run], name: Naming) -> Iterator[str]:
    instruments = series.instruments.prefetch_related("calibrations")
    if not instruments:
        yield "No instrument is named. Name those that were used, under “Observer and instruments”."
    for instrument in instruments:
        calibrations = instrument.calibrations.all()
        if failing := [row for row in rows if not any(one.covers(row.test_date) for one in calibrations)]:
            yield (
                f"{name(failing)}: {instrument} had no valid calibration on the test date. The laboratory must record "
                "a calibration certificate that covers it, or the tests must be made again in a new series."
            )


def _with_fluid(row: Run, series: Series) -> inputs.Run:
    run = row.as_run()
    return replace(run, fluid=run.fluid or Fluid(series.fluid), gas=run.gas or series.gas or None)


def _runs(rows: Sequence[Run]) -> str:
    days = sorted({row.test_date.isoformat() for row in rows})
    span = days[0] if len(days) == 1 else f"{days[0]} to {days[-1]}"
    return f"Run{'s' * (len(rows) > 1)} {', '.join(str(row.number) for row in rows)} ({span})"
