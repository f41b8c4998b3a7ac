"""The installation's certificate authority: its root, and the certificates that it keeps under it."""

import secrets
import tempfile
from datetime import timedelta
from pathlib import Path

from cryptography.hazmat.primitives import hashes, serialization
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import IntegrityError, transaction
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Unavailable
from certification.signing import keys
from certification.signing.models import Certificate

Kind = Certificate.Kind
ROOT_LIFETIME = timedelta(days=365 * 30)
MIN_PASSPHRASE_LENGTH = 20


def prepare() -> Certificate:
    """Make or load the root, and write the file of roots. Called at start-up, so that a bad key fails then."""
    if len(settings.SIGNING_PASSPHRASE) < MIN_PASSPHRASE_LENGTH:
        raise ImproperlyConfigured(f"RELIEFCERT_KEY_PASSPHRASE needs at least {MIN_PASSPHRASE_LENGTH} characters.")
    root = current_root()
    try:
        keys.check_can_issue(unlock(root).certificate)
    except Refusal as refusal:
        raise ImproperlyConfigured(f"Documents cannot be signed. {refusal}") from refusal
    _publish_roots()
    return root


def current_root() -> Certificate:
    return Certificate.objects.filter(kind=Kind.ROOT, retired_at=None).first() or _first_root()


def has_root() -> bool:
    return Certificate.objects.filter(kind=Kind.ROOT, retired_at=None).exists()


def opens_root(passphrase: str) -> bool:
    root = current_root()
    try:
        keys.load(root.pem.encode(), root.encrypted_key.encode(), passphrase, thorough=False)
    except Refusal:
        return False
    return True


def roots_pem() -> bytes:
    """Every root that this installation has signed under, the current one first."""
    return "".join(Certificate.objects.filter(kind=Kind.ROOT).values_list("pem", flat=True)).encode()


@transaction.atomic
def replace_root(supplied: keys.Identity | None = None) -> Certificate:
    """Sign under a new root from now on. Earlier roots stay trusted, so that earlier documents still verify."""
    identity = supplied or _new_root()
    keys.check_can_issue(identity.certificate)
    if Certificate.objects.filter(fingerprint=_fingerprint(identity)).exists():
        raise Refusal("This installation has used that certificate already.")
    if earlier := Certificate.objects.select_for_update(no_key=True).filter(kind=Kind.ROOT, retired_at=None).first():
        retire(earlier)
    return _install(identity)


def unlock(certificate: Certificate) -> keys.Identity:
    try:
        pem, key = certificate.pem.encode(), certificate.encrypted_key.encode()
        return keys.load(pem, key, settings.SIGNING_PASSPHRASE, thorough=False)
    except Refusal as refusal:
        raise Unavailable(
            f"The signing key of {certificate.name} cannot be opened. The operator must restore the passphrase "
            "that it was stored under (RELIEFCERT_KEY_PASSPHRASE, or the file keys/passphrase)."
        ) from refusal


def keep(
    identity: keys.Identity, kind: str, name: str, *, user: User | None = None, issuer: Certificate | None = None
) -> Certificate:
    return Certificate.objects.create(
        kind=kind,
        user=user,
        issuer=issuer,
        name=name[:300],
        fingerprint=_fingerprint(identity),
        pem=identity.certificate.public_bytes(serialization.Encoding.PEM).decode(),
        encrypted_key=identity.encrypted_key(settings.SIGNING_PASSPHRASE),
        valid_from=identity.certificate.not_valid_before_utc,
        valid_until=identity.certificate.not_valid_after_utc,
    )


def retire(certificate: Certificate) -> None:
    certificate.retired_at = certificate.retired_at or timezone.now()
    certificate.encrypted_key = ""
    certificate.save()


def _first_root() -> Certificate:
    try:
        with transaction.atomic():
            return _install(_new_root())
    except IntegrityError:  # another process was first
        return Certificate.objects.get(kind=Kind.ROOT, retired_at=None)


def _new_root() -> keys.Identity:
    name = f"ReliefCert root {secrets.token_hex(6)}"
    return keys.issue(name, bits=settings.SIGNING_KEY_BITS, lifetime=ROOT_LIFETIME)


def _install(identity: keys.Identity) -> Certificate:
    root = keep(identity, Kind.ROOT, identity.certificate.subject.rfc4514_string().removeprefix("CN="))
    trail.record("root.installed", root, by=None, fingerprint=root.fingerprint)
    transaction.on_commit(_publish_roots)
    return root


def _publish_roots() -> None:
    """For the command that verifies with no database."""
    target = Path(settings.SIGNING_ROOTS_FILE)
    target.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    with tempfile.NamedTemporaryFile(dir=target.parent, suffix=".part", delete=False) as draft:
        draft.write(roots_pem())
    Path(draft.name).replace(target)


def _fingerprint(identity: keys.Identity) -> str:
    return identity.certificate.fingerprint(hashes.SHA256()).hex()
