"""Carry a series over to the revision that corrects its design. No run is left behind."""

from collections.abc import Mapping

from certification.audit import trail
from certification.designs.models import Revision
from certification.testruns.labels import describe_change
from certification.testruns.models import Series


def carry_series(series: Series, revision: Revision, names: Mapping[str, str]) -> None:
    """``names`` gives the new name of each renamed size. The caller holds the lock, and has the series judged again."""
    reason = f"The size was renamed in revision {revision.number} of the design."
    for run in series.runs.all():
        if (name := names.get(run.data["size"], run.data["size"])) == run.data["size"]:
            continue
        data = run.data | {"size": name}
        changes = {"size": describe_change("size", run.data, {}, data, {})}
        run.corrections.create(
            changes=changes, reason=reason, corrected_by=revision.created_by, corrected_for=series.owner
        )
        run.data = data
        run.entered.pop("size", None)
        run.save(update_fields=["data", "entered"])
    trail.record("series.carried_over", series, by=None, earlier=str(series.revision), revision=str(revision))
    series.revision = revision
    series.save(update_fields=["revision"])
