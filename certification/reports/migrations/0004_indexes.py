from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("files", "0001_initial"),
        ("reports", "0003_revised_because"),
        ("testruns", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="report",
            index=models.Index(fields=["status", "submitted_at", "id"], name="reports_in_turn"),
        ),
        migrations.AddIndex(
            model_name="report",
            index=models.Index(
                condition=models.Q(("revised_because", ""), _negated=True), fields=["series"], name="reports_reopened"
            ),
        ),
    ]
