"""The matches of a series in sentences. A record is named only to a reader who may see it."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

from django.db.models import Prefetch, QuerySet

from certification.accounts.models import User
from certification.common.notation import spans
from certification.designs.models import Revision
from certification.designs.queries import visible_designs
from certification.reports.models import Report
from certification.testruns.matches import Match, designs_with_the_drawing, matching_series
from certification.testruns.models import Series
from certification.testruns.queries import visible_series

MOST_NAMED = 50
_TOLD = "The reviewer is shown which."
_UNNAMED_DESIGN = f"Another design has the same drawing file. {_TOLD}"


@dataclass(frozen=True)
class WordedMatch:
    text: str
    unnamed: str
    link: str = ""


def worded_matches(series: Series, reader: User) -> list[WordedMatch]:
    return [*_of_series(series, reader), *drawing_matches(series.revision, reader)]


def _of_series(series: Series, reader: User) -> Iterator[WordedMatch]:
    matches = matching_series(series)
    if not matches:
        return
    visible = visible_series(reader).filter(pk__in=matches)
    visible_ids = set(visible.values_list("pk", flat=True))
    # Those that share their readings come first, so that they are never the ones left unnamed.
    ranked = sorted(visible_ids, key=lambda pk: (not matches[pk].readings, pk))
    for other in _with_fate(visible.filter(pk__in=ranked[:MOST_NAMED])):
        match = matches[other.pk]
        text = f"{other} ({other.revision}, tested for {other.owner}: {_fate(other)}) has {_shared(match)}."
        yield WordedMatch(text, _unnamed(match), other.get_absolute_url())
    if rest := ranked[MOST_NAMED:]:
        merged = _merged(matches[pk] for pk in rest)
        yield WordedMatch(f"{len(rest)} more series between them have {_shared(merged)}.", _unnamed(merged))
    # One sentence for all of them, which does not even tell how many there are.
    if hidden := [match for pk, match in matches.items() if pk not in visible_ids]:
        text = _unnamed(_merged(hidden))
        yield WordedMatch(text, text)


def drawing_matches(revision: Revision, reader: User) -> Iterator[WordedMatch]:
    designs = designs_with_the_drawing(revision)
    if not designs.exists():
        return
    visible = designs.filter(pk__in=visible_designs(reader)).select_related("manufacturer").order_by("pk")
    named = list(visible[:MOST_NAMED])
    tested = list(_with_fate(visible_series(reader).filter(revision__design__in=named)))
    for design in named:
        fates = [f"{one}: {_fate(one)}." for one in tested if one.revision.design_id == design.pk]
        text = " ".join([f"The design {design} of {design.manufacturer} has the same drawing file.", *fates])
        yield WordedMatch(text, _UNNAMED_DESIGN, design.get_absolute_url())
    if len(named) == MOST_NAMED and (rest := visible.count() - MOST_NAMED):
        yield WordedMatch(f"{rest} more designs have the same drawing file.", _UNNAMED_DESIGN)
    if designs.exclude(pk__in=visible_designs(reader)).exists():
        yield WordedMatch(_UNNAMED_DESIGN, _UNNAMED_DESIGN)


def _with_fate(rows: QuerySet[Series]) -> QuerySet[Series]:
    related = rows.select_related("revision__design", "owner", "evaluation").order_by("pk")
    light = related.defer("evaluation__basis", "evaluation__runs", "evaluation__result")
    return light.prefetch_related(Prefetch("reports", Report.objects.only("series", "status")))


def _fate(series: Series) -> str:
    """Such as "refused, abandoned"."""
    verdict = series.evaluation.shown_verdict.label.lower() if series.evaluation else "no verdict yet"
    if series.abandoned_at:
        return f"{verdict}, abandoned"
    newest = next(iter(series.reports.all()), None)
    return f"{verdict}, report {newest.state.label.lower()}" if newest else f"{verdict}, no report"


def _unnamed(match: Match) -> str:
    return f"Another series has {_shared(match)}. {_TOLD}"


def _shared(match: Match) -> str:
    parts = []
    if match.readings:
        parts.append(f"the same readings as {_runs(match.readings)}")
    if match.serials:
        parts.append(f"the same serial{'s' * (len(match.serials) > 1)} as {_runs(match.serials)}")
    parts += [f"the same file as “{name}”" for name in sorted(match.sheets)]
    return ", and ".join(parts)


def _runs(numbers: Collection[int]) -> str:
    return f"run{'s' * (len(numbers) > 1)} {spans(sorted(numbers))}"


def _merged(matches: Iterable[Match]) -> Match:
    merged = Match()
    for match in matches:
        merged.serials |= match.serials
        merged.readings |= match.readings
        merged.sheets |= match.sheets
    return merged
