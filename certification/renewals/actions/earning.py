"""Give the term that a pass earns, and take it back when the pass does not stand."""

from datetime import date

from django.utils import timezone

from calculations.errors import Refusal
from calculations.terms import Effect
from certification.accounts.models import User
from certification.designs.pairings import pairing_in_force
from certification.register.actions.permissions import cut_short, extend, grant
from certification.register.models import Certification
from certification.register.status import DAY
from certification.renewals.actions.failures import settle_revocation
from certification.renewals.actions.shared import lock_test, refuse_withdrawn, tell
from certification.renewals.models import UNREMEDIED, ProductionTest
from certification.renewals.queries import builders
from certification.renewals.rules import (
    effect_of_pass,
    effect_on,
    ended_after,
    renewable_expiry,
    term_rules,
    too_late_to_remedy,
)
from certification.renewals.samples import passes_with_other_parts
from certification.reports.models import Report


def earn(test: ProductionTest, report: Report, first: date, last: date, by: User) -> str:
    """``first`` and ``last`` are the days on which the passing samples were tested. Says what came of it."""
    permission = test.permission
    rules = term_rules(test.series.edition)
    today = timezone.localdate()
    _require_entitled(test)
    expiry, effect = renewable_expiry(permission), effect_of_pass(permission, first, last)
    too_late = too_late_to_remedy(permission, last)
    permission.production_tests.filter(UNREMEDIED).update(made_good_by=test)
    if not too_late:
        settle_revocation(permission, by=by)
    if effect == Effect.GRANT:
        test.term = grant(permission, starts_on=today, expires_on=rules.expiry(today), report=report, by=by)
    elif effect == Effect.EXTENSION and expiry:
        test.term = extend(permission, expires_on=rules.expiry(expiry), report=report, by=by)
    test.effect = effect.value
    test.save()
    if ended_after(permission, last):
        return "They were tested before a reviewer ended the permission, so it stays revoked."
    if test.term:
        given = "granted" if effect == Effect.GRANT else "extended"
        return f"The permission to stamp is {given} until {test.term.expires_on}."
    return f"They were tested before the renewal window opened, so the term still ends on {expiry}."


def still_earned(test: ProductionTest, first: date, last: date) -> bool:
    """Whether a corrected pass, whose test dates may have changed, has the effect that it had before."""
    if test.permission.production_tests.filter(pk__gt=test.pk, term__isnull=False).exists():
        return True  # a later term stands on samples of its own
    terms = test.permission.terms.filter(voided_by=None, void_from=None)
    earlier = terms.exclude(pk=test.term_id or 0).order_by("expires_on").last()
    last_days = [one.remedy_by for one in test.made_good.all() if one.remedy_by]
    if last_days and last > min(last_days):
        return test.effect == Effect.GRANT
    return test.effect == effect_on(earlier, first, last)


def forfeit(test: ProductionTest, by: User) -> None:
    """Undo a pass from today: its term ends, and the failures that it made good stand again."""
    term, test.term, test.effect = test.term, None, ""
    test.save()
    test.made_good.update(made_good_by=None)
    if term and cut_short(term, last_day=timezone.localdate() - DAY, by=by):
        test.void_terms.add(term)


def forfeit_for_other_parts(certification: Certification, *, by: User) -> None:
    """End each term of a combination that was earned with another valve or disk than it is now listed with."""
    if not (pairing := pairing_in_force(certification.current.revision)):
        return
    for test in passes_with_other_parts(pairing):
        forfeit(lock_test(test.pk, by), by)
        body = "The combination is now listed with another valve or disk than these samples had. Ask for new tests."
        tell(test, "the term that these samples earned has ended", body)


def _require_entitled(test: ProductionTest) -> None:
    permission = test.permission
    refuse_withdrawn(permission.certification)
    if not builders(permission.certification).contains(permission.holder):
        raise Refusal(f"{permission.holder} is no longer the holder or an authorized assembler of this type.")
    for failure in permission.production_tests.filter(UNREMEDIED):
        if failure.pk > test.pk or not failure.remedy:
            raise Refusal(
                f"{failure} failed. Only samples picked after it, with its cause and remedy stated, make it good."
            )
