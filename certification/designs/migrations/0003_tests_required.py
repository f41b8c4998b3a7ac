from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("designs", "0002_indexes")]

    operations = [migrations.AddField("revision", "tests_required", models.BooleanField(default=False))]
