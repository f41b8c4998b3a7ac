"""Finish what a migration could not, and what two changes at the same moment may have missed."""

from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from certification.evidence import letters
from certification.evidence.actions.opening import carry_doubts
from certification.evidence.models import OPEN, Doubt, Ground, RulesCheck
from certification.register.models import Certification

CATCH_UP = "evidence.catch_up"
RECENT = timedelta(days=2)


def catch_up() -> None:
    """Spread each open doubt to all that follows from it, and tell those who have not been told. Safe to repeat."""
    recent = Ground.objects.filter(taken_back_at=None, raised_at__gte=timezone.now() - RECENT)
    concerned = (
        Q(pk__in=Doubt.objects.filter(OPEN, permission=None).values("certification"))
        | Q(pk__in=recent.values("reports__listings__certification"))
        | Q(pk__in=recent.values("reports__terms__permission__certification"))
    )
    for certification in Certification.objects.filter(concerned):
        carry_doubts(certification, tell=False)
    # A check that is under way tells of all its doubts together, at its end.
    if not RulesCheck.objects.filter(finished_at=None, started_at__gte=timezone.now() - RECENT / 2).exists():
        with transaction.atomic():
            letters.tell_untold()
