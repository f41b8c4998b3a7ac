from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("testruns", "0004_keys_of_stored_runs")]

    operations = [
        migrations.AddField(
            model_name="series",
            name="gas",
            field=models.CharField(blank=True, db_default="", default="", max_length=40, verbose_name="test gas"),
        ),
    ]
