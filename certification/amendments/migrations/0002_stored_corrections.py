"""File the corrections of runs that were made before there were amendments."""

from typing import Any

from django.db import migrations


def file_corrections(apps: Any, schema_editor: Any) -> None:
    amendments = apps.get_model("amendments", "Amendment").objects
    corrections = apps.get_model("testruns", "Correction").objects.select_related("run__series").order_by("pk")
    for correction in corrections.iterator():
        run = correction.run
        amendment = amendments.create(
            kind="run-correction",
            record_id=run.pk,
            record_name=f"Run {run.number} ({run.data['serial']}) of series {run.series_id}",
            shown_on=f"testruns.run:{run.pk}",
            changes=[
                {"label": one["label"], "old": one["old_text"], "new": one["new_text"]}
                for one in correction.changes.values()
            ],
            reason=correction.reason,
            proposed_by_id=correction.corrected_by_id,
            proposed_at=correction.corrected_at,
            status="in_effect",
            decided_by_id=correction.corrected_by_id,
            decided_at=correction.corrected_at,
        )
        amendment.parties.set([run.series.owner_id, run.series.laboratory_id])


class Migration(migrations.Migration):
    dependencies = [("amendments", "0001_initial"), ("testruns", "0008_misfiled_runs")]

    operations = [migrations.RunPython(file_corrections, migrations.RunPython.noop)]
