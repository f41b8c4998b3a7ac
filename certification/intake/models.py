import hashlib
import json

from django.db import models

from certification.accounts.models import User
from certification.organizations.models import Organization
from certification.sheets import ReadOptions
from certification.testruns.models import Series


class PendingSheet(models.Model):
    """A file that its sender is looking over. Nothing of it is on record yet."""

    series = models.ForeignKey(Series, models.CASCADE, related_name="+")
    sender = models.ForeignKey(User, models.CASCADE, related_name="+")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    answers = models.JSONField(default=dict, blank=True)
    """By question key, as ``ReadOptions.answered`` takes them; and what to do with each row that changes a run."""
    sent_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["series", "sender"], name="one_pending_sheet")]

    def __str__(self) -> str:
        return self.name

    @property
    def options(self) -> ReadOptions:
        return ReadOptions(remembered=True).answered(self.answers)

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def version(self) -> str:
        """Changes with the file and with its answers, so that only what was previewed can be recorded."""
        return hashlib.sha256(json.dumps([self.sha256, self.answers], sort_keys=True).encode()).hexdigest()


class RememberedAnswers(models.Model):
    """How a laboratory's sheets are read. Each company keeps its own, so that none can change a rival's."""

    laboratory = models.ForeignKey(Organization, models.CASCADE, related_name="+")
    given_by = models.ForeignKey(Organization, models.CASCADE, related_name="+")
    answers = models.JSONField(default=dict, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["laboratory", "given_by"], name="one_set_of_answers")]

    def __str__(self) -> str:
        return f"Answers of {self.given_by} for sheets of {self.laboratory}"
