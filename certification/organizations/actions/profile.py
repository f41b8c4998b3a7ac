"""A person's own settings."""

from allauth.mfa.models import Authenticator
from django.db import transaction

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import required
from certification.common.records import lock, save_valid
from certification.jobs.mail import send_mail
from certification.organizations.actions.keys import end_keys, end_sessions, ended_in_words


@transaction.atomic
def update_profile(*, by: User, name: str, metric: bool) -> User:
    user = lock(User.objects.all(), by.pk)
    former = user.name
    user.name, user.metric = " ".join(required(name, "your name").split()), metric
    save_valid(user)
    if user.name != former:
        trail.record("name.changed", user, by=user, former_name=former)
    return user


@transaction.atomic
def reset_two_factor(email: str) -> User:
    """For the operator, when someone has lost both their device and their recovery codes.

    The lost device may be logged in or hold a key, so sessions and keys end too.
    """
    if not (user := User.objects.filter(email=email.strip().lower()).first()):
        raise Refusal(f"Nobody has the address {email}.")
    Authenticator.objects.filter(user=user).delete()
    trail.record("two_factor.reset", user)
    end_sessions(user)
    body = (
        "The portal's operator has removed your authenticator and recovery codes, and logged you out everywhere. "
        f"Log in and set them up again.\n\n{ended_in_words(end_keys(user, by=None))}"
    )
    send_mail(user, subject="Your two-factor login was reset", body=body)
    return user
