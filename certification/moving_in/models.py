from django.db import models
from django.urls import reverse

from certification.accounts.models import User
from certification.files.models import StoredFile
from certification.register.models import Certification


class Import(models.Model):
    """One sheet, from its upload until it is in the register."""

    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    answers = models.JSONField(default=dict)
    """To the reader's questions."""
    preview = models.JSONField(null=True, blank=True)
    """None while a worker reads the sheet."""
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)
    confirmed_by = models.ForeignKey(User, models.PROTECT, related_name="+", null=True, blank=True)
    imported_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Import of {self.file}"

    def get_absolute_url(self) -> str:
        return reverse("moving_in:detail", args=[self.pk])


class Origin(models.Model):
    """What a certification was when it was imported, by which a repeat is known whatever has happened to it since."""

    certification = models.OneToOneField(Certification, models.PROTECT, related_name="origin")
    source = models.ForeignKey(Import, models.PROTECT, related_name="origins")
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"Origin of {self.certification}"
