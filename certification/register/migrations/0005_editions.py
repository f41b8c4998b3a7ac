from typing import Any

from django.db import migrations, models
from django.db.models import OuterRef, Subquery, Value
from django.db.models.functions import Coalesce

import calculations.editions

FIRST_EDITION = "1998-A99"


def take_editions_from_reports(apps: Any, schema_editor: Any) -> None:
    """What was imported has no report, and was checked under the only edition that there was."""
    reports = apps.get_model("reports", "Report").objects.order_by("-pk")
    for model, link in (("Listing", "listings"), ("Term", "terms")):
        own = reports.filter(**{link: OuterRef("pk")}).values("series__edition")[:1]
        apps.get_model("register", model).objects.update(edition=Coalesce(Subquery(own), Value(FIRST_EDITION)))


class Migration(migrations.Migration):
    dependencies = [("register", "0004_search_index")]

    operations = [
        migrations.AddField(
            model_name="listing",
            name="edition",
            field=models.CharField(default=calculations.editions.current_edition_key, max_length=20),
        ),
        migrations.AddField(
            model_name="term",
            name="edition",
            field=models.CharField(default=calculations.editions.current_edition_key, max_length=20),
        ),
        migrations.RunPython(take_editions_from_reports, migrations.RunPython.noop),
    ]
