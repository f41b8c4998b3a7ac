"""Write down what a report rests on."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from calculations.editions import RULES_VERSION
from certification.common.doubts import Cause
from certification.evidence.models import Doubt, Ground, Link
from certification.evidence.tracing import VALIDITIES, source_of
from certification.organizations.models import Calibration, Validity
from certification.reports.models import Report, Signature
from certification.testruns.models import Series

Kind = Link.Kind


def link_report(report: Report) -> None:
    """At each signature. The caller holds the lock on its series.

    The first signature writes the links. A later one adds only what has come since, such as a calibration that was
    recorded in the place of a withdrawn one: the report could not have been signed without it.
    """
    Link.objects.bulk_create(_links(report), ignore_conflicts=True)
    # Wrong geometry stays wrong for tests that are signed after it was declared.
    source = source_of(report.series.revision)
    for ground in Ground.objects.filter(cause=Cause.GEOMETRY, source=source).exclude(
        doubts__decision=Doubt.Decision.STANDS
    ):
        ground.reports.add(report)


def _links(report: Report) -> list[Link]:
    series = report.series
    records = {(Kind.REVISION, series.revision_id), (Kind.RULES, RULES_VERSION)}
    test_dates: dict[Series, set[date]] = defaultdict(set)
    for run in series.runs.select_related("origin__series"):
        original = run.origin or run
        records |= {(Kind.RUN, run.pk), (Kind.RUN, original.pk)}
        test_dates[run.origin.series if run.origin else series].add(run.test_date)
    for other in test_dates.keys() - {series}:
        records.add((Kind.REVISION, other.revision_id))
        if signed := other.reports.filter(signatures__role=Signature.Role.OBSERVER).first():
            records.add((Kind.REPORT, signed.pk))
    last_dates: dict[tuple[Link.Kind, int], date] = {}
    for tested_in, days in test_dates.items():
        for validity in _validities(tested_in):
            key = (VALIDITIES[type(validity)], validity.pk)
            for day in filter(validity.covers, days):
                last_dates[key] = max(day, last_dates.get(key, day))
    return [
        Link(report=report, kind=kind, record_id=record_id, last_test_date=last_dates.get((kind, record_id)))
        for kind, record_id in sorted({*records, *last_dates})
    ]


def _validities(series: Series) -> Iterator[Validity]:
    yield from series.laboratory.acceptances.all()
    yield from series.observer.observer_acceptances.filter(laboratory=series.laboratory_id)
    yield from Calibration.objects.filter(instrument__series=series)
