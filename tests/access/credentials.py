"""What lets someone in or sign. The portal shows each once at most, and never again to anyone."""

from django.conf import settings

from certification.accounts.models import User
from certification.signing.models import Certificate


def credentials(records, role):
    """By name. Those in the address of a request are left out, since its answer may repeat them."""
    keys = Certificate.objects.exclude(encrypted_key="")
    return {
        "the secret key": settings.SECRET_KEY,
        "the passphrase": settings.SIGNING_PASSPHRASE,
        "a two-factor secret": records.totp_secret,
        **{f"the token of {owner}": token for owner, token in records.secrets.items()},
        **{f"the calendar key of {owner}": key for owner, key in records.feeds.items() if owner != role},
        **{f"the password hash of {user.email}": user.password for user in User.objects.all()},
        **{f"the key of {key}": key.encrypted_key.splitlines()[5] for key in keys},
    }
