"""A sheet that is sent again with its empty cells filled in. Such a row is no new run: it completes one on record."""

from collections.abc import Sequence
from dataclasses import dataclass

from certification.testruns.actions import NewRun, added_readings
from certification.testruns.models import Run, Series


@dataclass(frozen=True)
class Completion:
    record: Run
    completed: NewRun
    readings: list[str]
    """The labels of those that the row adds."""


def completions(series: Series, rows: Sequence[NewRun]) -> list[Completion]:
    """The rows that agree with a run on record in all that it has, and have more."""
    unmatched = list(series.runs.all())
    found = []
    for row in rows:
        agreeing = [
            Completion(record, row, readings)
            for record in unmatched
            if (readings := added_readings(record, row.run)) is not None
        ]
        if agreeing:
            nearest = min(agreeing, key=lambda one: len(one.readings))
            unmatched.remove(nearest.record)
            if nearest.readings:
                found.append(nearest)
    return found
