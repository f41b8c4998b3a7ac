"""Earlier releases overwrote a name, but wrote the old one into the audit trail."""

from typing import Any

from django.db import migrations
from django.utils import timezone


def recover(apps: Any, schema_editor: Any) -> None:
    """The trail does not say whether a name was only misspelt, so each counts as a change on the day of its entry."""
    FormerName = apps.get_model("organizations", "FormerName")
    changes = apps.get_model("audit", "Entry").objects.filter(
        subject_type="organizations.organization", action="details.changed"
    )
    for entry in changes.order_by("pk"):
        former = entry.details.get("former_name")
        if former and former != entry.details.get("name"):
            FormerName.objects.create(
                organization_id=int(entry.subject_id),
                name=former,
                cause="changed",
                ended_on=timezone.localdate(entry.at),
                recorded_by_id=entry.actor_id,
                recorded_at=entry.at,
            )


class Migration(migrations.Migration):
    dependencies = [("organizations", "0003_former_names_closures_and_mergers"), ("audit", "0001_initial")]

    operations = [migrations.RunPython(recover, migrations.RunPython.noop)]
