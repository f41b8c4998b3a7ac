"""The term, as this installation sets it."""

from datetime import date

from django.conf import settings
from django.db.models import Max

from calculations.editions import CURRENT_EDITION, get_edition
from calculations.terms import Effect, TermRules
from certification.register.models import Permission
from certification.renewals.queries import last_day_to_remedy

SAMPLES = 2
"""At first, and again for each one that fails."""


def term_rules() -> TermRules:
    return TermRules(settings.TERM_YEARS, settings.RENEWAL_WINDOW_MONTHS, get_edition(CURRENT_EDITION).revocation_days)


def renewable_expiry(permission: Permission) -> date | None:
    """The day from which the window is counted back, and from which an extension runs."""
    return permission.terms.filter(voided_by=None).aggregate(last=Max("expires_on"))["last"]


def too_late_to_remedy(permission: Permission, tested_on: date) -> bool:
    last_day = last_day_to_remedy(permission)
    return last_day is not None and tested_on > last_day


def effect_of_pass(permission: Permission, first_test: date, last_test: date) -> Effect:
    """A revoked permission is not extended: it is granted anew."""
    if too_late_to_remedy(permission, last_test):
        return Effect.GRANT
    return term_rules().effect(renewable_expiry(permission), first_test, last_test)
