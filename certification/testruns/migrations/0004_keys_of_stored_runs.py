from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from certification.testruns.likeness import keys_of

AT_ONCE = 2000


def fill_keys(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    """In plain SQL, since ``bulk_update`` is slow for the runs of a whole register."""
    runs = apps.get_model("testruns", "Run").objects.using(schema_editor.connection.alias).order_by("pk")
    update = "UPDATE testruns_run SET serial_key = %s, set_pressure_psig = %s, main_reading = %s WHERE id = %s"
    last = 0
    while batch := list(runs.filter(pk__gt=last).values_list("pk", "data")[:AT_ONCE]):
        rows = []
        for pk, data in batch:
            keys = keys_of(data)
            rows.append((keys["serial_key"], keys["set_pressure_psig"], keys["main_reading"], pk))
        with schema_editor.connection.cursor() as cursor:
            cursor.executemany(update, rows)
        last = batch[-1][0]


class Migration(migrations.Migration):
    dependencies = [("testruns", "0003_explanations_and_keys")]
    operations = [migrations.RunPython(fill_keys, migrations.RunPython.noop)]
