"""What does not stop rows from going on record, but should be known first, since a run can never be removed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from calculations.errors import Refusal
from calculations.evaluation import Standing, check_run
from calculations.evaluation.basis import rules_for
from calculations.evaluation.records import to_json
from calculations.vocabulary import Fluid, Severity
from calculations.wording.gathering import named_places
from calculations.working import Finding
from certification.accounts.models import User
from certification.organizations.roles import belongs_to
from certification.testruns.actions import NewRun
from certification.testruns.likeness import serial_key
from certification.testruns.matches import series_with_serials
from certification.testruns.models import Run, Series, Upload
from certification.testruns.queries import observes, visible_series
from certification.testruns.readiness import standing_problems

_MOST_SERIES_NAMED = 5


def cautions(series: Series, rows: Sequence[NewRun], reader: User, sha256: str = "") -> list[str]:
    """What the rest of the record says against these rows. ``sha256`` is that of their file."""
    if not rows:
        return []
    elsewhere = [*_serials_elsewhere(series, rows, reader), *_file_elsewhere(series, sha256, reader)]
    return [*_standing(series, rows), *_other_fluids(series, rows), *elsewhere]


def row_findings(series: Series, rows: Sequence[NewRun]) -> list[Finding]:
    """The warnings and errors of each row alone, with its place for its serial. Whether a sample passed is not told."""
    basis = series.as_basis()
    found = []
    for row in rows:
        try:
            result = check_run(row.run, basis)
        except Refusal:  # It is sound beside the other rows, which have been checked as a whole.
            continue
        hidden = (Severity.NOTE, Severity.ERROR) if result.standing == Standing.FAILED else (Severity.NOTE,)
        found += [replace(one, serial=row.run.place) for one in result.findings if one.severity not in hidden]
    return found


def _standing(series: Series, rows: Sequence[NewRun]) -> list[str]:
    def name(some: Sequence[Run]) -> str:
        days = sorted({row.test_date.isoformat() for row in some})
        span = days[0] if len(days) == 1 else f"{days[0]} to {days[-1]}"
        return f"{named_places([rows[row.number].run.place for row in some])} ({span})"

    dated = [(index, row.run, row.run.test_date) for index, row in enumerate(rows) if row.run.test_date]
    unsaved = [Run(series=series, number=index, data=to_json(run), test_date=day) for index, run, day in dated]
    return standing_problems(series, unsaved, name)


def _other_fluids(series: Series, rows: Sequence[NewRun]) -> Iterator[str]:
    takes_steam = rules_for(series.as_basis()).takes_steam_run
    places = defaultdict(list)
    for run in (row.run for row in rows):
        other_gas = run.gas and series.gas and run.gas != series.gas
        if other_gas or (run.fluid not in (None, series.fluid) and not (takes_steam and run.fluid == Fluid.STEAM)):
            places[run.gas or run.fluid].append(run.place)
    for medium, its_places in places.items():
        way_back = "" if series.runs.exists() else " If the series is wrong, first change its test fluid on its page."
        yield (
            f"{named_places(its_places)}: tested on {medium}, but this series is on {series.test_medium}. "
            f"Check that this is the right sheet for this series.{way_back}"
        )


def _serials_elsewhere(series: Series, rows: Sequence[NewRun], reader: User) -> Iterator[str]:
    """A series that the reader may not see is never named, and only a signer, who would be told anyway, hears of it."""
    places = defaultdict(list)
    for row in rows:
        places[serial_key(row.run.serial)].append(row.run.place)
    keys = defaultdict(set)
    for other_id, key in series_with_serials(series, places):
        keys[other_id].add(key)
    if not keys:
        return

    def rows_in(*others: int) -> str:
        shared = {key for other in others for key in keys[other]}
        return named_places([place for key, its_places in places.items() if key in shared for place in its_places])

    advice = "Check that this is the right sheet. The signers and the reviewer will be told."
    visible = list(visible_series(reader).filter(pk__in=keys).select_related("revision__design").order_by("pk"))
    for other in visible[:_MOST_SERIES_NAMED]:
        yield f"{rows_in(other.pk)}: the serial is also in {other} ({other.revision}). {advice}"
    unnamed = {other.pk for other in visible[_MOST_SERIES_NAMED:]}
    if observes(reader, series) or belongs_to(reader, series.owner, is_signer=True):
        unnamed |= keys.keys() - {other.pk for other in visible}
    if unnamed:
        yield f"{rows_in(*unnamed)}: the serial is also in another series. {advice}"


def _file_elsewhere(series: Series, sha256: str, reader: User) -> Iterator[str]:
    uploads = Upload.objects.filter(file__sha256=sha256, series__in=visible_series(reader)).exclude(series=series)
    if upload := uploads.select_related("series__revision__design").first():
        yield f"This very file is on record in {upload.series} ({upload.series.revision}). It may be another job's."
