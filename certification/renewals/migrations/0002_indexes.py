from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0004_search_index"),
        ("renewals", "0001_initial"),
        ("testruns", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="productiontest",
            index=models.Index(
                condition=models.Q(("outcome", "open")), fields=["scheduled_on", "id"], name="open_tests_in_turn"
            ),
        ),
        migrations.AddIndex(
            model_name="productiontest",
            index=models.Index(
                condition=models.Q(("made_good_by", None), ("outcome", "failed")),
                fields=["remedy_by", "id"],
                name="failures_in_turn",
            ),
        ),
    ]
