from django.db import migrations, models

import calculations.methods.registry


class Migration(migrations.Migration):
    dependencies = [
        ("testruns", "0005_series_gas"),
    ]

    operations = [
        migrations.AlterField(
            model_name="series",
            name="method",
            field=models.CharField(choices=calculations.methods.registry.method_choices, max_length=20),
        ),
    ]
