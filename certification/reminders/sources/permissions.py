"""The end of a term, and of the time allowed after a second failure."""

from datetime import date
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from certification.register.models import Permission, Revocation, Term, in_force
from certification.reminders import scales
from certification.reminders.dues import Due, Source
from certification.renewals.models import UNREMEDIED, ProductionTest
from certification.renewals.queries import earnable, in_hand
from certification.renewals.rules import why_untestable, window_opens

_NAMED = ("permission__holder", "permission__certification__design")


def _last_terms(today: date) -> QuerySet[Any]:
    own = {"permission": OuterRef("permission")}
    later = Term.objects.filter(expires_on__gt=OuterRef("expires_on"), void_from=None, **own)
    revoked = Revocation.objects.filter(in_force(today), **own)
    terms = Term.objects.filter(~Exists(later), ~Exists(revoked), earnable("permission__"), void_from=None)
    return terms.annotate(due_on=F("expires_on"), in_hand=in_hand("permission")).select_related(*_NAMED)


def _term(term: Any) -> Due:
    permission = term.permission
    opens = window_opens(term)
    advice = f"Samples tested from {opens} to {term.expires_on} renew it; later ones begin a new term."
    advice += " Production tests are in hand." if term.in_hand else " Ask for production tests."
    return Due(
        key=f"permission-{permission.pk}",
        due_on=term.expires_on,
        title=f"Permission of {permission.holder} to stamp {_type(permission)}",
        advice=why_untestable(permission.certification, term.edition) or advice,
        link=permission.get_absolute_url(),
        organization_id=permission.holder_id,
        act_from=None if term.in_hand else opens,
    )


def _failures(today: date) -> QuerySet[Any]:
    """Of several failures the earliest governs."""
    earlier = Q(remedy_by__lt=OuterRef("remedy_by")) | Q(remedy_by=OuterRef("remedy_by"), pk__lt=OuterRef("pk"))
    failures = ProductionTest.objects.filter(UNREMEDIED)
    governing = failures.filter(~Exists(failures.filter(earlier, permission=OuterRef("permission"))))
    return governing.filter(earnable("permission__")).annotate(due_on=F("remedy_by")).select_related(*_NAMED)


def _failure(test: Any) -> Due:
    first = "" if test.remedy else "State the cause and the remedy. "
    return Due(
        key=f"failure-{test.pk}",
        due_on=test.remedy_by,
        title=f"Time for {test.permission.holder} to make good the failed samples of {_type(test.permission)}",
        advice=f"{first}Unless new samples pass by {test.remedy_by}, the permission is revoked from the next day.",
        link=test.permission.get_absolute_url(),
        organization_id=test.permission.holder_id,
    )


def _type(permission: Permission) -> str:
    return f"{permission.certification.design} ({permission.certification})"


SOURCES = (
    Source(_last_terms, _term, scales.TERM, "permission__holder"),
    Source(_failures, _failure, scales.REMEDY, "permission__holder"),
)
