"""What has really changed since a doubt was opened. A reviewer who closes it as amended must name one of these."""

from collections.abc import Iterator

from certification.common.doubts import Cause
from certification.designs.models import Revision
from certification.evidence.models import Doubt, Ground
from certification.evidence.tracing import reports_under
from certification.register.figures import rows
from certification.register.models import Listing
from certification.reports.models import Signature

_SAME_DEVICE = (Revision.Change.EDITORIAL, Revision.Change.COATING, Revision.Change.DISK_MATERIAL)
_OTHER_PARTS = (Listing.Cause.NAMED, Listing.Cause.UNNAMED)


def changes_since(doubt: Doubt) -> dict[str, str]:
    """Each in a sentence, by its key."""
    found = dict(_of_term(doubt)) if doubt.permission else {}
    if _is_relisted(doubt):
        listing = doubt.certification.current
        figures = "; ".join(f"{scope}: {figure}" for scope, figure in rows(listing.figures)) or "no figure"
        found["listing"] = f"{doubt.certification} has a new listing from {listing.starts_on} ({figures})."
    elif (part := doubt.follows) and not doubt.permission and part.decision == Doubt.Decision.AMENDED:
        found["part"] = f"Certification {part.certification}, on which its factor rests, was amended."
    return found


def is_about_tests(ground: Ground) -> bool:
    """As against the design that was tested, or an imported entry."""
    return ground.cause not in (Cause.GEOMETRY, Cause.RULES) and ground.reports.exists()


def _is_relisted(doubt: Doubt) -> bool:
    """A new holder, a new drawing number or figures for further sizes leave what was doubted as it was."""
    then, now = doubt.listing, doubt.certification.current
    if then == now:
        return False
    doubted = set(doubt.own_grounds.exclude(reports=None).values_list("reports", flat=True))
    entries = [entry for entry in then.entries if entry["report"] in doubted] or then.entries
    if any(entry not in now.entries for entry in entries):
        return True
    if all(map(is_about_tests, doubt.grounds.all())):
        return False  # Whatever has become of the design, the same figures rest on the same tests.
    sizes_now = [size.as_size() for size in now.sizes.all()]
    return (
        any(size.as_size() not in sizes_now for size in then.sizes.all())
        or not set(then.fluids) <= set(now.fluids)
        or (then.revision != now.revision and now.revision.change not in _SAME_DEVICE)
        or doubt.certification.listings.filter(pk__gt=then.pk, cause__in=_OTHER_PARTS).exists()
    )


def _of_term(doubt: Doubt) -> Iterator[tuple[str, str]]:
    term = doubt.term
    if term is None:
        yield "term", "The term was taken back before it began."
        return
    if term.void_from:
        yield "term", f"The term gives nothing from {term.void_from}."
    elif term.expires_on != doubt.term_expires_on:
        yield "term", f"The term now ends on {term.expires_on}, not on {doubt.term_expires_on}."
    since = Signature.objects.filter(role=Signature.Role.REVIEWER, signed_at__gte=doubt.opened_at)
    unaffected = since.exclude(report__grounds__doubts=doubt)
    for signature in unaffected.filter(report__in=reports_under(term)).exclude(report=term.report_id):
        yield "report", f"{signature.report}, which corrects the report of its samples, was accepted."
    for later in term.permission.terms.filter(pk__gt=term.pk, report__in=unaffected.values("report")):
        yield "samples", f"New samples have passed, and earned the term {later}."
