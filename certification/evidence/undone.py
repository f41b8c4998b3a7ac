"""A suspension or an amendment settles a doubt only while it holds. Nothing is written here."""

from collections.abc import Iterator

from certification.common.doubts import Cause
from certification.evidence.changes import changes_since, is_about_tests
from certification.evidence.models import Doubt, Ground
from certification.evidence.tracing import reports_under, running_terms
from certification.register.models import Certification

Decision = Doubt.Decision


def unsettled(certification: Certification) -> Iterator[tuple[Doubt, Ground]]:
    """Each closed doubt, with each of its own grounds, whose evidence is in use again and was never said to stand."""
    for doubt in certification.doubts.filter(decision__in=(Decision.SUSPENDED, Decision.AMENDED)):
        # A valve or disk that is out of the register stops its combination by itself.
        for ground in doubt.own_grounds.filter(taken_back_at=None).exclude(cause=Cause.PART):
            if _term_is_back(doubt, ground) if doubt.permission_id else _figures_are_back(doubt, ground):
                yield doubt, ground


def _figures_are_back(doubt: Doubt, ground: Ground) -> bool:
    certification = doubt.certification
    if doubt.decision == Decision.AMENDED:
        return not changes_since(doubt)
    if certification.interruptions.filter(ended_on=None).exists():
        return False
    if is_about_tests(ground):
        return ground.reports.filter(listings=certification.listing_id).exists()
    return not changes_since(doubt)


def _term_is_back(doubt: Doubt, ground: Ground) -> bool:
    term = running_terms().filter(pk=doubt.term_id or 0).first()
    if term is None:
        return False
    if doubt.decision == Decision.AMENDED:
        return not changes_since(doubt)
    if term.permission.revocations.filter(ended_on=None, for_failure=False).exists():
        return False
    doubted = set(ground.reports.all())
    return not doubted or bool(doubted.intersection(reports_under(term)))
