from typing import Any

from django import template
from django.db.models import Q
from django.utils import timezone

from certification.accounts.models import User
from certification.organizations.models import Organization
from certification.organizations.roles import is_reviewer, organization_ids
from certification.register.models import Certification
from certification.renewals.models import UNREMEDIED, Outcome, ProductionTest
from certification.renewals.queries import builders, open_requests, schedule_address, visible_tests
from certification.renewals.rules import renewable_term, why_untestable, why_withdrawn, window_opens

register = template.Library()


@register.simple_tag
def production_standings(certification: Certification, user: User) -> list[dict[str, Any]]:
    """For each company whose production tests the user may see: its window, its request and its tests."""
    companies = builders(certification)
    if not is_reviewer(user):
        companies = companies.filter(pk__in=organization_ids(user))
    return [_standing(certification, company, user) for company in companies]


@register.simple_tag
def failures_elsewhere(certification: Certification, user: User) -> list[ProductionTest]:
    """Failures of this type that were never made good, under another number or before a transfer."""
    failures = visible_tests(user).filter(UNREMEDIED, permission__certification__design=certification.design_id)
    here = Q(permission__certification=certification, permission__holder__in=builders(certification))
    return list(failures.exclude(here).select_related("permission__holder", "permission__certification"))


def _standing(certification: Certification, company: Organization, user: User) -> dict[str, Any]:
    permission = certification.permissions.filter(holder=company).first()
    term = renewable_term(permission) if permission else None
    expiry = term.expires_on if term else None
    opens = window_opens(term) if term else None
    own = {"permission__certification": certification, "permission__holder": company}
    tests, today = list(visible_tests(user).filter(**own)), timezone.localdate()
    return {
        "company": company,
        "untestable": why_withdrawn(certification) or why_untestable(certification),
        "is_own": company.pk in organization_ids(user),
        "samples": certification.current.samples_in_words,
        "expiry": expiry,
        "opens": opens,
        "early": opens and today < opens,
        "lapsed": expiry and today > expiry,
        "asked": open_requests(user).filter(**own).first(),
        "tests": tests,
        "busy": next((t for t in tests if t.outcome == Outcome.OPEN or (t.unremedied and not t.remedy)), None),
        "unremedied": any(test.unremedied for test in tests),
        "schedule": schedule_address(certification.pk, company.pk),
    }
