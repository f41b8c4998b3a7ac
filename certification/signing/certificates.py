"""One certificate a person, and one for the body's seal: issue, renew and revoke."""

from datetime import date, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import Cause, open_doubts
from certification.common.errors import Conflict, Unavailable, required
from certification.common.records import lock
from certification.jobs.mail import send_mail
from certification.organizations import roles
from certification.organizations.models import Organization
from certification.signing import authority, keys
from certification.signing.models import Certificate

Kind = Certificate.Kind
LIFETIME = timedelta(days=365 * 3)
RENEWED_WITHIN = timedelta(days=1)


def visible_certificates(user: User) -> QuerySet[Certificate]:
    people = Certificate.objects.filter(kind=Kind.PERSON)
    return people if roles.is_body_administrator(user) else people.filter(user=user)


def latest_of(user: User | None) -> Certificate | None:
    return Certificate.objects.filter(kind=Kind.PERSON if user else Kind.SEAL, user=user).first()


@transaction.atomic
def for_signing(user: User | None) -> Certificate:
    """A person's certificate or, with None, the body's seal. It is issued or renewed when it has to be."""
    root, latest = _locked_root(), latest_of(user)
    if latest and latest.revoked_at:
        raise Conflict("Your certificate was revoked. Ask an administrator of the certifying body for a new one.")
    usable = latest and latest.issuer_id == root.pk and latest.valid_until > timezone.now() + RENEWED_WITHIN
    return latest if latest and usable and latest.name == _name(user) else _issue(root, user, by=user)


@transaction.atomic
def renew(certificate_id: int, *, by: User) -> Certificate:
    """Give the holder a new key and certificate. After a revocation only the body can."""
    root, old = _locked_root(), lock(visible_certificates(by), certificate_id)
    if old != latest_of(old.user):
        raise Conflict("This certificate has been renewed already.")
    if old.revoked_at:
        roles.require(roles.is_body_administrator(by), "an administrator of the certifying body")
    return _issue(root, old.user, by=by)


@transaction.atomic
def revoke(certificate_id: int, *, by: User, reason: str, doubted_from: date | None = None) -> Certificate:
    """Stop the holder from signing. Earlier signatures stand, but for those from ``doubted_from`` on."""
    _locked_root()
    certificate = lock(visible_certificates(by), certificate_id)
    if certificate.revoked_at:
        raise Conflict("This certificate has been revoked already.")
    if doubted_from and doubted_from > timezone.localdate():
        raise Refusal("The day from which signatures are in doubt cannot be in the future.")
    certificate.revoked_at, certificate.doubted_from = timezone.now(), doubted_from
    certificate.revocation_reason = required(reason)
    authority.retire(certificate)
    doubt = {"doubted_from": doubted_from.isoformat()} if doubted_from else {}
    trail.record("signing_certificate.revoked", certificate, by=by, reason=certificate.revocation_reason, **doubt)
    if doubted_from:
        summary = f"Someone else may have made the signatures of {certificate.name} from {doubted_from}."
        open_doubts(certificate, cause=Cause.SIGNATURE, by=by, summary=summary, reason=certificate.revocation_reason)
    send_mail(
        User.objects.filter(pk=certificate.user_id or 0),
        subject="Your signing certificate was revoked",
        body=f"{by} revoked it, giving this reason: {certificate.revocation_reason}",
        link="/signing/",
    )
    return certificate


def _locked_root() -> Certificate:
    """Changes of certificates take turns on the root's row."""
    root = lock(Certificate.objects.all(), authority.current_root().pk)
    return _locked_root() if root.retired_at else root


def _name(user: User | None) -> str:
    holder = user or Organization.objects.filter(kind=Organization.Kind.BODY).first()
    return holder.name if holder else "The certifying body"


def _issue(root: Certificate, user: User | None, *, by: User | None) -> Certificate:
    if root.valid_until <= timezone.now():
        raise Unavailable("The root certificate has expired. The operator must replace it before anyone can sign.")
    if earlier := latest_of(user):
        authority.retire(earlier)
    name, email = _name(user), user.email if user else ""
    issuer = authority.unlock(root)
    identity = keys.issue(name, bits=settings.SIGNING_KEY_BITS, lifetime=LIFETIME, issuer=issuer, email=email)
    certificate = authority.keep(identity, Kind.PERSON if user else Kind.SEAL, name, user=user, issuer=root)
    trail.record("signing_certificate.issued", certificate, by=by, fingerprint=certificate.fingerprint)
    return certificate
