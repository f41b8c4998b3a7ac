"""Reports that rest on something which no longer holds, by their links and the grounds on record."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import QuerySet

from certification.common.doubts import Cause
from certification.evidence.models import Link
from certification.evidence.tracing import VALIDITIES
from certification.organizations.models import Validity
from certification.reports.models import Report


@dataclass(frozen=True)
class Reliance:
    record: Validity
    report: Report
    reaches_back: bool
    """The withdrawal covers a day on which a run was made."""


def on_withdrawn_records() -> list[Reliance]:
    """Each signed report that rests on an acceptance or calibration which has since been withdrawn."""
    found = [one for model, kind in VALIDITIES.items() for one in _relying(model, kind)]
    return sorted(found, key=lambda one: (not one.reaches_back, -one.report.pk))


def on_changed_data() -> QuerySet[Report]:
    """Those that a listed figure rests on, though their runs, or the runs that joined them, have changed since."""
    listed = Report.objects.filter(listings__ended_on=None, listings__isnull=False, grounds__cause=Cause.CORRECTED)
    return listed.select_related("series__revision__design", "series__evaluation", "series__owner").distinct()


def _relying(model: type[Validity], kind: Link.Kind) -> Iterator[Reliance]:
    withdrawn = model._default_manager.exclude(withdrawn_from=None)
    records = withdrawn.select_related().in_bulk()
    links = Link.objects.filter(kind=kind, record_id__in=withdrawn.values("pk"))
    for link in links.select_related("report__series__revision__design", "report__series__owner"):
        record = records[link.record_id]
        assert link.last_test_date and record.withdrawn_from
        yield Reliance(record, link.report, link.last_test_date >= record.withdrawn_from)
