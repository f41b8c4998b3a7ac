"""End what lets someone in without the password. Whoever had the account for a while could have made any of it."""

from django.apps import apps
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction
from django.utils import timezone

from certification.accounts.models import Key, User
from certification.audit import trail
from certification.common.records import lock


@transaction.atomic
def end_keys(user: User, *, by: User | None) -> list[str]:
    """End all API tokens and the calendar address, and return the names of those that still worked."""
    lock(User.objects.all(), user.pk)
    ended = [name for model in apps.get_models() if issubclass(model, Key) for name in model.end_all(user)]
    if ended:
        trail.record("keys.ended", user, by=by, ended=ended)
    return ended


def ended_in_words(ended: list[str]) -> str:
    """
    >>> ended_in_words([])
    'You had no API token or calendar address that still worked.'
    """
    if not ended:
        return "You had no API token or calendar address that still worked."
    return f"These no longer work: {', '.join(ended)}. Make new ones on your account's page if you need them."


def end_sessions(user: User) -> None:
    """A new password does this by itself. Sessions are not indexed by person, so each is read."""
    sessions = Session.objects.filter(expire_date__gt=timezone.now())
    own = [session.pk for session in sessions.iterator() if session.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=own).delete()
