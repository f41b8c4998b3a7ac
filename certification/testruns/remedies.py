"""Where the blockers of a provisional verdict are put right, so that a page can lead there."""

from dataclasses import dataclass

from calculations.evaluation import results
from certification.testruns.models import Run, Series


@dataclass(frozen=True)
class Remedies:
    runs: list[Run]
    """Those that lack a reading."""
    design: bool
    """A figure of the design is missing."""


def remedies(series: Series, outcome: results.Evaluation) -> Remedies:
    blocking = [one for one in outcome.assumptions if one.blocking]
    serials = {serial for one in blocking for serial in one.serials}
    runs = [run for run in series.runs.all() if run.data["serial"] in serials]
    return Remedies(runs, design=any(not one.serials for one in blocking))
