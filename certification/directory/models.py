from django.db import models

from certification.files.models import StoredFile


class Book(models.Model):
    """The whole directory as one PDF."""

    requested_at = models.DateTimeField(auto_now_add=True)
    as_of = models.DateField(null=True, blank=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Directory of {self.as_of or 'today'}"
