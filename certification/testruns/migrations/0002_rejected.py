from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("testruns", "0001_initial")]

    operations = [migrations.AddField("series", "rejected", models.BooleanField(default=False))]
