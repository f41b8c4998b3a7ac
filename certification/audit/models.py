from django.db import models

from certification.accounts.models import User
from certification.audit import wording


class Entry(models.Model):
    """One thing that happened. The database lets it be given its place in the chain once, and never changed."""

    at = models.DateTimeField()
    action = models.CharField(max_length=100)
    subject_type = models.CharField(max_length=100)
    subject_id = models.CharField(max_length=64)
    subject_name = models.TextField()
    actor = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    actor_name = models.TextField(blank=True, help_text="As it was at the time.")
    details = models.JSONField(default=dict)
    number = models.PositiveBigIntegerField(null=True, unique=True, help_text="The place in the chain, from 1.")
    digest = models.CharField(max_length=64, blank=True)

    class Meta:
        indexes = [models.Index(fields=["subject_type", "subject_id"], name="entries_of_a_record")]

    def __str__(self) -> str:
        return self.sentence

    @property
    def sentence(self) -> str:
        return wording.sentence(self.action, self.actor_name)

    @property
    def facts(self) -> list[tuple[str, str]]:
        return wording.facts(self.details)
