"""The runs that were voided as misfiled, as the series page and the report show them."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from certification.testruns.labels import readings_in_words
from certification.testruns.models import Run, Series


@dataclass(frozen=True)
class ShownMisfiling:
    voided_at: datetime
    agreed_by: str
    reason: str
    runs: list[tuple[Run, str]]
    """Each with its readings in words."""

    def as_data(self) -> dict[str, Any]:
        runs = [{"run": run.number, "readings": run.data} for run, _ in self.runs]
        return {"at": self.voided_at.isoformat(), "agreed_by": self.agreed_by, "reason": self.reason, "runs": runs}


def shown_misfilings(series: Series) -> list[ShownMisfiling]:
    shown = []
    for one in series.misfilings.all():
        runs = Run.on_record.filter(misfiling=one).select_related("upload__file")
        described = [(run, readings_in_words(run)) for run in runs]
        shown.append(ShownMisfiling(one.voided_at, one.agreed_by, one.reason, described))
    return shown
