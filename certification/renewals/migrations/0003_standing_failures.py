import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0008_void_terms_and_reviews"),
        ("renewals", "0002_indexes"),
    ]

    operations = [
        migrations.AddField(
            model_name="productiontest",
            name="announced",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="productiontest",
            name="listing",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="register.listing",
            ),
        ),
        migrations.AddField(
            model_name="productiontest",
            name="settled_version",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="productiontest",
            name="unconfirmed",
            field=models.BooleanField(default=False),
        ),
    ]
