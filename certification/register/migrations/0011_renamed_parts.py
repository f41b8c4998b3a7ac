from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("register", "0010_corrected_designs"),
    ]

    operations = [
        migrations.AlterField(
            model_name="listing",
            name="cause",
            field=models.CharField(
                choices=[
                    ("certified", "Certified"),
                    ("imported", "Imported from the earlier register"),
                    ("tested", "Further tests accepted"),
                    ("corrected", "Test report corrected"),
                    ("revised", "Design revised"),
                    ("transferred", "Transferred to another holder"),
                    ("named", "Valve and disk named"),
                    ("unnamed", "Valve and disk no longer named"),
                    ("renamed", "A company's name changed"),
                    ("part_renamed", "Its valve or disk has a new type number or holder"),
                    ("merged", "The records of a company were merged or parted"),
                    ("import_corrected", "Imported entry corrected"),
                    ("struck", "Imported by mistake"),
                    ("design_corrected", "Design corrected"),
                    ("area_corrected", "Flow area corrected"),
                ],
                max_length=20,
            ),
        ),
    ]
