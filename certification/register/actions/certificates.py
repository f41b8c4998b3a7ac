"""Render and seal a listing's certificate."""

from django.db import transaction
from django.shortcuts import get_object_or_404

from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict
from certification.common.records import lock
from certification.files.store import store
from certification.jobs import queue
from certification.organizations.roles import belongs_to, is_body, require
from certification.register import certificate
from certification.register.actions.listings import ISSUE
from certification.register.letters import tell_holders
from certification.register.models import Listing
from certification.register.queries import visible_certifications
from certification.signing.documents import seal


def issue_certificate(listing_id: int) -> None:
    """The slow part holds no lock. Of two workers, the first to finish is the one whose file is kept."""
    listing = Listing.objects.get(pk=listing_id)
    if not listing.certificate:
        _keep(listing_id, seal(certificate.render(listing)))


@transaction.atomic
def retry_certificate(certification_id: int, *, by: User) -> None:
    certification = get_object_or_404(visible_certifications(by), pk=certification_id)
    require(is_body(by) or belongs_to(by, certification.holder), "the holder or the designated organization")
    if not (job := queue.latest(ISSUE, certification.current)):
        raise Conflict("No certificate is due for this listing.")
    queue.retry(job.pk, by=by)


@transaction.atomic
def _keep(listing_id: int, pdf: bytes) -> None:
    listing = lock(Listing.objects.all(), listing_id)
    if listing.certificate:
        return
    certification = listing.certification
    listing.certificate = store(pdf, f"certificate-{certification.number}-issue-{listing.issue}.pdf")
    listing.save(update_fields=["certificate"])
    trail.record(
        "certification.certificate_issued", certification, issue=listing.issue, sha256=listing.certificate.sha256
    )
    if listing.ended_on is None:
        body = f"Issue {listing.issue} is sealed and in the public directory. It replaces any earlier issue."
        tell_holders(certification, "has a new certificate", body)
