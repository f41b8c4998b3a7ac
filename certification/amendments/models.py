from typing import Any

from django.db import models
from django.db.models import Q
from django.urls import reverse

from certification.accounts.models import User
from certification.amendments.kind import Kind
from certification.amendments.registry import kind_for
from certification.organizations.models import Organization


class Amendment(models.Model):
    """A proposal to put a mistake right, and what became of it. It is never deleted."""

    class Status(models.TextChoices):
        PROPOSED = "proposed"
        IN_EFFECT = "in_effect", "In effect"
        DECLINED = "declined"
        WITHDRAWN = "withdrawn"

    kind = models.CharField(max_length=40)
    record_id = models.PositiveBigIntegerField()
    """Of a row of the kind's model."""
    record_name = models.TextField()
    """As it was when this was proposed."""
    shown_on = models.CharField(max_length=100, db_index=True)
    """The record whose page shows it, as ``reference`` writes it."""
    entered = models.JSONField(default=dict, blank=True)
    """What was typed into the kind's fields."""
    changes = models.JSONField()
    """For each value: ``label``, ``old`` and ``new``, as people read them."""
    consequences = models.JSONField(default=list, blank=True)
    """What would follow, as it stood at the last step."""
    reason = models.TextField()
    parties = models.ManyToManyField(Organization, related_name="amendments", blank=True)
    proposed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    proposed_at = models.DateTimeField()
    needs_reviewer = models.BooleanField(default=False)
    status = models.CharField(max_length=20, choices=Status, default=Status.PROPOSED, db_index=True)
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+", null=True, blank=True)
    decided_at = models.DateTimeField(null=True, blank=True)
    decision_note = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["kind", "record_id"], condition=Q(status="proposed"), name="one_open_amendment_a_kind"
            )
        ]

    def __str__(self) -> str:
        return f"Amendment {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("amendments:detail", args=[self.pk])

    @property
    def rules(self) -> Kind[Any]:
        return kind_for(self.kind)

    @property
    def title(self) -> str:
        return self.rules.title

    @property
    def record(self) -> Any:
        return self.rules.model._base_manager.get(pk=self.record_id)

    @property
    def changes_in_words(self) -> str:
        return "; ".join(f"{one['label']}: {one['old'] or 'empty'} → {one['new'] or 'empty'}" for one in self.changes)

    @property
    def state(self) -> "Amendment.Status":
        return self.Status(self.status)

    @property
    def is_open(self) -> bool:
        return self.status == self.Status.PROPOSED


class Consent(models.Model):
    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="consents")
    role = models.CharField(max_length=300)
    given_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    given_at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["amendment", "role"], name="one_consent_a_role")]

    def __str__(self) -> str:
        return f"Consent of {self.role}"


def reference(record: models.Model) -> str:
    return f"{record._meta.label_lower}:{record.pk}"
