import django.db.models.functions.text
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("organizations", "0002_applications_and_invitations"),
        ("register", "0002_offer"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="certification",
            index=models.Index(
                django.db.models.functions.text.Left("search_text", 300),
                models.F("number"),
                name="certifications_by_maker",
            ),
        ),
    ]
