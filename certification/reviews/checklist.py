"""The points of an edition's checklists that apply to a design or a series."""

from collections.abc import Iterable
from dataclasses import dataclass

from calculations.editions import get_edition
from calculations.editions.checklists import Checklists, CheckPoint
from calculations.vocabulary import DeviceKind, Section
from certification.designs.models import Design, Revision
from certification.register.models import Listing
from certification.testruns.models import Series


@dataclass(frozen=True)
class Point:
    key: str
    text: str
    clause: str


def for_design(design: Design, edition: str | None = None) -> list[Point]:
    """Under the current edition, unless another is named."""
    lists = get_edition(edition).checklists
    return _applying(lists.design, lists, design)


def for_revision(revision: Revision) -> list[Point]:
    """By the edition under which it is listed. A change that needs no tests will be listed like the one before it."""
    listings = revision.listings if revision.needs_tests else Listing.objects.filter(revision__design=revision.design)
    listed = listings.last()
    return for_design(revision.design, listed.edition if listed else None)


def for_series(series: Series) -> list[Point]:
    lists = get_edition(series.edition).checklists
    points = lists.tests + lists.design if series.procedure.certifies else lists.samples
    return _applying(lists.record + points, lists, series.revision.design)


def _applying(points: Iterable[CheckPoint], lists: Checklists, design: Design) -> list[Point]:
    section = Section(design.section)
    kind = DeviceKind(design.device_kind)
    return [Point(one.key, one.text, clause) for one in points if (clause := lists.clause(one, section, kind))]
