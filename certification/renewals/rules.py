"""The term, as its edition and this installation set it."""

from datetime import date

from django.conf import settings
from django.utils import timezone

from calculations.editions import get_edition
from calculations.evaluation import methods_for
from calculations.terms import Effect, TermRules
from calculations.vocabulary import Section, Service
from certification.register.models import Certification, Interruption, Permission, Term
from certification.renewals.queries import last_day_to_remedy
from certification.renewals.unset import LeftToEdition


def term_rules(edition: str | None = None) -> TermRules:
    """Those of the edition named, or of the current one. A length that the operator has set holds for all editions."""
    rules = get_edition(edition)
    return TermRules(
        years=_setting_or(settings.TERM_YEARS, rules.term_years),
        window_months=_setting_or(settings.RENEWAL_WINDOW_MONTHS, rules.renewal_window_months),
        revocation_days=rules.revocation_days,
    )


def _setting_or(setting: int, of_edition: int) -> int:
    return of_edition if isinstance(setting, LeftToEdition) else setting


def renewable_term(permission: Permission) -> Term | None:
    """The term from whose last day the window is counted back, and from which an extension runs."""
    return permission.terms.filter(voided_by=None, void_from=None).order_by("expires_on").last()


def renewable_expiry(permission: Permission) -> date | None:
    term = renewable_term(permission)
    return term.expires_on if term else None


def window_opens(term: Term) -> date:
    return term_rules(term.edition).window_opens(term.expires_on)


def effect_on(term: Term | None, first_test: date, last_test: date) -> Effect:
    """A term keeps the window of the edition under which it was earned."""
    if term is None:
        return Effect.GRANT
    return term_rules(term.edition).effect(term.expires_on, first_test, last_test)


def too_late_to_remedy(permission: Permission, tested_on: date) -> bool:
    last_day = last_day_to_remedy(permission)
    return last_day is not None and tested_on > last_day


def ended_after(permission: Permission, tested_on: date) -> bool:
    """Whether a reviewer has ended the permission since that day."""
    since = {"starts_on__gt": tested_on, "starts_on__lte": timezone.localdate()}
    return permission.revocations.filter(ended_on=None, for_failure=False, **since).exists()


def effect_of_pass(permission: Permission, first_test: date, last_test: date) -> Effect:
    """A revoked permission is granted anew, but only by samples that were tested since."""
    if ended_after(permission, last_test):
        effect = effect_on(renewable_term(permission), first_test, last_test)
        return Effect.NONE if effect == Effect.GRANT else effect
    ended_by_reviewer = permission.revocations.filter(ended_on=None, for_failure=False).exists()
    if ended_by_reviewer or too_late_to_remedy(permission, last_test):
        return Effect.GRANT
    return effect_on(renewable_term(permission), first_test, last_test)


def why_withdrawn(certification: Certification) -> str:
    """Empty for a suspended certification too, since tests may be what lifts the suspension."""
    if certification.interruptions.filter(ended_on=None).exclude(kind=Interruption.Kind.SUSPENSION).exists():
        return f"{certification} is withdrawn, so no permission to stamp can be earned under it."
    return ""


def why_untestable(certification: Certification, edition: str | None = None) -> str:
    """Empty if the portal can judge samples of this type, by that edition or else by its listing's."""
    section = Section(certification.design.section)
    if methods_for(
        section, service=Service(certification.design.service), edition=edition or certification.current.edition
    ):
        return ""
    return (
        f"The portal has no test rules for {section.label}, so it cannot judge samples of this type. "
        "Ask the designated organization how the permission is renewed."
    )
