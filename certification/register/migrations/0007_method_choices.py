from django.db import migrations, models

import calculations.methods.registry


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0006_named_combinations"),
    ]

    operations = [
        migrations.AlterField(
            model_name="certification",
            name="method",
            field=models.CharField(choices=calculations.methods.registry.method_choices, max_length=20),
        ),
    ]
