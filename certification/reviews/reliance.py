"""Reports that rest on something which no longer holds."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import F, Q, QuerySet

from certification.organizations.models import Calibration, LaboratoryAcceptance, ObserverAcceptance, Validity
from certification.reports.models import Report


@dataclass(frozen=True)
class Reliance:
    record: Validity
    report: Report
    reaches_back: bool
    """The withdrawal covers a day on which a run was made."""


def on_withdrawn_records() -> list[Reliance]:
    """Each signed report with a run in the time of an acceptance or calibration that has since been withdrawn."""
    found = [
        *_relying(LaboratoryAcceptance.objects.select_related("laboratory"), "laboratory__hosted_series"),
        *_relying(
            ObserverAcceptance.objects.select_related("user"), "user__observed_series", laboratory=F("laboratory")
        ),
        *_relying(Calibration.objects.select_related("instrument"), "instrument__series"),
    ]
    return sorted(found, key=lambda one: (not one.reaches_back, -one.report.pk))


def on_changed_data() -> QuerySet[Report]:
    """Those that a listed figure rests on, though their runs, or the runs that joined them, have changed since."""
    listed = Report.objects.filter(listings__ended_on=None, listings__isnull=False)
    joined_run_corrected = Q(series__runs__origin__corrections__corrected_at__gt=F("submitted_at"))
    changed = listed.filter(Q(evaluation__data_version__lt=F("series__data_version")) | joined_run_corrected)
    return changed.select_related("series__revision__design", "series__evaluation", "series__owner").distinct()


def _relying(records: QuerySet[Any], path: str, **of_series: F) -> Iterator[Reliance]:
    """``path`` leads from a record to its series. Runs that joined another series count for both."""
    withdrawn = records.exclude(withdrawn_from=None)
    within = {"runs__test_date__gte": F("valid_from"), "runs__test_date__lte": F("valid_until"), **of_series}
    runs = withdrawn.filter(**{f"{path}__{name}": value for name, value in within.items()}).order_by()
    last_days: dict[int, dict[int, Any]] = {}
    for record_id, day, *series_ids in runs.values_list(
        "pk", f"{path}__runs__test_date", path, f"{path}__runs__copies__series"
    ):
        for series_id in filter(None, series_ids):
            days = last_days.setdefault(series_id, {})
            days[record_id] = max(day, days.get(record_id, day))
    by_id = withdrawn.in_bulk()
    signed = Report.objects.filter(series__in=last_days, signatures__role="observer")
    for report in signed.select_related("series__revision__design", "series__owner"):
        for record_id, day in last_days[report.series_id].items():
            yield Reliance(by_id[record_id], report, day >= by_id[record_id].withdrawn_from)
