from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from certification.accounts.models import User


class Certificate(models.Model):
    """An X.509 certificate and its key. Once out of use it loses the key and stays as a record."""

    class Kind(models.TextChoices):
        ROOT = "root"
        SEAL = "seal", "The certifying body's seal"
        PERSON = "person"

    kind = models.CharField(max_length=10, choices=Kind)
    user = models.ForeignKey(User, models.PROTECT, related_name="certificates", null=True, blank=True)
    issuer = models.ForeignKey("self", models.PROTECT, related_name="issued", null=True, blank=True)
    name = models.CharField(max_length=300)
    fingerprint = models.CharField(max_length=64, unique=True, help_text="SHA-256 of the certificate.")
    pem = models.TextField()
    encrypted_key = models.TextField(blank=True, help_text="PKCS #8, under the installation's passphrase.")
    valid_from = models.DateTimeField()
    valid_until = models.DateTimeField()
    retired_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)
    revocation_reason = models.TextField(blank=True)
    doubted_from = models.DateField(null=True, blank=True, help_text="Someone else may have signed from this day.")

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["user"], condition=Q(retired_at=None), name="one_certificate_a_person"),
            models.UniqueConstraint(fields=["kind"], condition=Q(retired_at=None, user=None), name="one_root_one_seal"),
        ]

    def __str__(self) -> str:
        return f"Certificate {self.fingerprint[:16]} of {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("signing:certificate", args=[self.pk])

    @property
    def state(self) -> str:
        if self.revoked_at:
            return "revoked"
        if self.retired_at:
            return "replaced"
        return "current" if timezone.now() < self.valid_until else "expired"


class FailedAttempt(models.Model):
    """A wrong password given in order to sign."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Failed attempt by {self.user}"
