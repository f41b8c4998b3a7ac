from django.db import models
from django.utils import timezone

from certification.accounts.models import Key, User


class Scope(models.TextChoices):
    """What a token may change. Every token reads."""

    TESTS = "tests", "Tests: orders, series, runs, reports, instruments and calibrations"
    DESIGNS = "designs", "Designs: designs, revisions and assemblers"
    REVIEWS = "reviews", "Reviews: comments, design reviews, returning and rejecting reports"
    REGISTER = "register", "Register: production tests, the standing of certifications and the import"
    ORGANIZATIONS = "organizations", "Organizations: people, their roles, authorizations and acceptances"
    AMENDMENTS = "amendments", "Amendments: proposing them, and consenting to, confirming or declining them"


class Token(Key):
    """Lets a program act as its user. Only the hash of the secret is kept."""

    user = models.ForeignKey(User, models.PROTECT, related_name="api_tokens")
    name = models.CharField(max_length=100)
    scopes = models.JSONField(default=list, blank=True)
    secret_hash = models.CharField(max_length=64, unique=True)
    hint = models.CharField(max_length=20, help_text="How the secret begins.")
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True, blank=True)
    last_used_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def end_all(cls, user: User) -> list[str]:
        working = cls.objects.filter(user=user, revoked_at=None, expires_at__gt=timezone.now())
        names = [f"the API token “{token.name}”" for token in working.order_by("pk")]
        working.update(revoked_at=timezone.now())
        return names

    @property
    def status(self) -> str:
        if self.revoked_at:
            return "revoked"
        return "expired" if self.expires_at <= timezone.now() else "current"


class Receipt(models.Model):
    """The answer to a POST that carried an idempotency key. It commits together with what that POST did."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    key = models.CharField(max_length=200)
    fingerprint = models.CharField(max_length=64)
    answer = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_receipt_a_key")]

    def __str__(self) -> str:
        return self.key
