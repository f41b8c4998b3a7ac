from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("testruns", "0006_method_choices"),
    ]

    operations = [
        migrations.AddField(
            model_name="series",
            name="picked",
            field=models.JSONField(blank=True, default=list),
        ),
    ]
