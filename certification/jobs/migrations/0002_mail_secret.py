from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("jobs", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="mail",
            name="secret",
            field=models.BooleanField(default=False, help_text="Its text is erased as soon as it is sent."),
        ),
    ]
