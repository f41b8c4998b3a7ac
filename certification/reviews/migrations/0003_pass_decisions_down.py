from typing import Any

from django.db import migrations


def pass_decisions_down(apps: Any, schema_editor: Any) -> None:
    apps.get_model("designs", "Revision").objects.filter(review__status="tests_required").update(tests_required=True)
    apps.get_model("testruns", "Series").objects.filter(reports__status="rejected").update(rejected=True)


class Migration(migrations.Migration):
    dependencies = [
        ("designs", "0003_tests_required"),
        ("reports", "0004_indexes"),
        ("reviews", "0002_indexes"),
        ("testruns", "0002_rejected"),
    ]

    operations = [migrations.RunPython(pass_decisions_down, migrations.RunPython.noop)]
