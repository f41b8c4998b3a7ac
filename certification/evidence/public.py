"""What anyone may know: that something is in doubt, and never why."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from django.db.models import Q
from django.utils import timezone

from certification.evidence.models import OPEN, Doubt

ON_FIGURES = "The evidence for the certified figures is in doubt, and a reviewer has yet to decide."
ON_TERM = "The evidence for the permission to stamp is in doubt, and a reviewer has yet to decide."


class Doubted:
    """Which of these certifications, and whose permissions under them, were in doubt at the end of a day."""

    def __init__(self, certification_ids: Iterable[int], day: date | None = None) -> None:
        doubts = Doubt.objects.filter(certification__in=certification_ids)
        if day and day < timezone.localdate():
            doubts = doubts.filter(OPEN | Q(closed_at__date__gt=day), opened_at__date__lte=day)
        else:
            doubts = doubts.filter(OPEN)
        self._companies: dict[int, set[int | None]] = defaultdict(set)
        for certification_id, company_id in doubts.values_list("certification", "permission__holder"):
            self._companies[certification_id].add(company_id)

    def note(self, certification_id: int, *company_ids: int) -> str:
        """Empty if neither the figures nor a term of these companies is in doubt."""
        doubted = self._companies[certification_id]
        if None in doubted:
            return ON_FIGURES
        return ON_TERM if doubted.intersection(company_ids) else ""
