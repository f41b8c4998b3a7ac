from django.db import models


class Demonstration(models.Model):
    """Present only in the database of a demo, so that example records and real ones are never mixed."""

    loaded_at = models.DateTimeField(null=True, blank=True, help_text="When the example records were complete.")

    def __str__(self) -> str:
        return "Demonstration"
