"""The serials, readings, sheets and drawing of a series that are also on record elsewhere.

This looks at everyone's records. ``match_notices`` words it for one reader, who may not see them all.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from certification.designs.models import Design, Revision
from certification.testruns.likeness import COARSEST, Readings, same_readings
from certification.testruns.models import Run, Series, Upload

NO_COINCIDENCE = 3
"""So many runs with the same readings are reported whoever made them, and however few digits they have."""
_RUNS_IN_A_QUERY = 50


@dataclass
class Match:
    """What one other series shares with this one. The numbers and names are those of this one."""

    serials: set[int] = field(default_factory=set)
    readings: set[int] = field(default_factory=set)
    sheets: set[str] = field(default_factory=set)


def matching_series(series: Series) -> dict[int, Match]:
    """By the id of the other series."""
    runs = list(series.runs.annotate(taken_from=F("origin__series")))
    found: dict[int, Match] = defaultdict(Match)
    for other_id, number in _same_serials(series, runs):
        found[other_id].serials.add(number)
    for other_id, numbers in _same_readings(series, runs):
        found[other_id].readings = numbers
    for other_id, name in _same_sheets(series):
        found[other_id].sheets.add(name)
    return dict(found)


def series_with_serials(series: Series, keys: Collection[str]) -> list[tuple[int, str]]:
    """The id of each other series of this maker that has one of these serial keys, with that key."""
    others = _other_runs(series).filter(serial_key__in=keys, series__in=_of_the_same_maker(series))
    return list(others.values_list("series", "serial_key"))


def designs_with_the_drawing(revision: Revision) -> QuerySet[Design]:
    """Earlier revisions count too, or an editorial change would hide where a design came from."""
    drawings = revision.design.revisions.filter(number__lte=revision.number).exclude(drawing=None)
    same = Revision.objects.filter(drawing__sha256__in=drawings.values("drawing__sha256"))
    return Design.objects.filter(pk__in=same.values("design")).exclude(pk=revision.design_id)


def _other_runs(series: Series) -> QuerySet[Run]:
    """A run that a three-size series took over is found in the series where it was made."""
    # Asked for the runs without an origin, SQLite reads nearly all runs through the index on that column.
    return Run.objects.exclude(origin__isnull=False).exclude(series=series).order_by()


def _of_the_same_maker(series: Series) -> QuerySet[Series]:
    """The manufacturer's, its assemblers' samples of its designs, and an assembler's own of any design."""
    maker_id = series.revision.design.manufacturer_id
    owned = Series.objects.filter(owner__in=[series.owner_id, maker_id]).order_by().values("pk")
    designed = Series.objects.filter(revision__design__manufacturer=maker_id).order_by().values("pk")
    return Series.objects.filter(pk__in=owned.union(designed))


def _same_serials(series: Series, runs: Sequence[Run]) -> Iterator[tuple[int, int]]:
    by_key = defaultdict(list)
    for run in runs:
        by_key[run.serial_key].append(run)
    for other_id, key in series_with_serials(series, by_key):
        yield from ((other_id, run.number) for run in by_key[key] if _taken_from(run) != other_id)


def _same_readings(series: Series, runs: Sequence[Run]) -> Iterator[tuple[int, set[int]]]:
    pairs = defaultdict(list)
    for run, other_id, other_number in _pairs(series, runs):
        pairs[other_id].append((run, other_number))
    if not pairs:
        return
    of_the_maker = set(_of_the_same_maker(series).values_list("pk", flat=True))
    for other_id, its_pairs in pairs.items():
        own = {run for run, _ in its_pairs}
        count = min(len(own), len({number for _, number in its_pairs}))
        distinctive = sum(Readings(run.data, run.entered).is_distinctive for run in own)
        # Among all makers' runs, one can agree with a distinctive run by chance.
        needed = 1 if other_id in of_the_maker else 2
        if count >= NO_COINCIDENCE or min(count, distinctive) >= needed:
            yield other_id, {run.number for run in own}


def _pairs(series: Series, runs: Sequence[Run]) -> Iterator[tuple[Run, int, int]]:
    """Each run, with the series and number of each other run that has its readings."""
    measured = [run for run in runs if run.main_reading is not None]
    for start in range(0, len(measured), _RUNS_IN_A_QUERY):
        batch = measured[start : start + _RUNS_IN_A_QUERY]
        spans = [_around(run.main_reading or 0) for run in batch]
        nearby = Q()
        for run, span in zip(batch, spans, strict=True):
            nearby |= Q(main_reading__range=span, set_pressure_psig__range=_around(run.set_pressure_psig or 0))
        candidates = _other_runs(series).filter(nearby)
        for other_id, number, main, data, entered in candidates.values_list(
            "series", "number", "main_reading", "data", "entered"
        ):
            for run, (low, high) in zip(batch, spans, strict=True):
                in_question = low <= (main or 0) <= high and _taken_from(run) != other_id
                if in_question and same_readings(Readings(run.data, run.entered), Readings(data, entered)):
                    yield run, other_id, number


def _around(figure: float) -> tuple[float, float]:
    reach = abs(figure) * COARSEST / (1 - COARSEST)
    return figure - reach, figure + reach


def _taken_from(run: Run) -> int | None:
    return getattr(run, "taken_from", None)


def _same_sheets(series: Series) -> Iterator[tuple[int, str]]:
    its_runs = Run.on_record.filter(upload=OuterRef("pk"))
    misfiled = Exists(its_runs) & ~Exists(its_runs.filter(misfiling=None))
    names = dict(series.uploads.exclude(misfiled).values_list("file__sha256", "file__name"))
    others = Upload.objects.filter(~misfiled, file__sha256__in=names).exclude(series=series).order_by()
    return ((other_id, names[digest]) for other_id, digest in others.values_list("series", "file__sha256"))
