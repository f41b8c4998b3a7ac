import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0007_method_choices"),
    ]

    operations = [
        migrations.AddField(
            model_name="revocation",
            name="for_failure",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="term",
            name="void_from",
            field=models.DateField(blank=True, null=True),
        ),
        migrations.CreateModel(
            name="RenewalReview",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("starts_on", models.DateField()),
                ("ended_on", models.DateField(blank=True, null=True)),
                (
                    "permission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="renewal_reviews",
                        to="register.permission",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
    ]
