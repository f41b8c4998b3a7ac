"""Open a certification and change what it lists. The caller holds the lock on the design."""

from collections.abc import Sequence
from datetime import date

from django.db.models import QuerySet
from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.common.doubts import Cause, carry_doubts, open_doubts
from certification.designs.models import Design, Revision
from certification.jobs import queue
from certification.register.editions import sole_edition
from certification.register.figures import covered_sizes, rated_fluids, rows
from certification.register.letters import tell_holders
from certification.register.models import Certification, Counter, Entry, Interruption, Listing, Offer
from certification.register.offers import index_offers
from certification.register.search import words_of

ISSUE = "register.issue_certificate"


def lock_numbers() -> Counter:
    Counter.objects.get_or_create(pk=1)
    return Counter.objects.select_for_update().get(pk=1)


def open_certification(design: Design, *, method: str, fluid: str, on: date) -> Certification:
    return Certification.objects.create(
        number=_next_number(), design=design, holder=design.manufacturer, method=method, fluid=fluid, certified_on=on
    )


def relist(
    certification: Certification,
    revision: Revision,
    entries: Sequence[Entry],
    *,
    cause: str,
    on: date,
    by: User,
    fluids: Sequence[str] | None = None,
) -> Listing:
    """End the present listing and begin another. An imported figure keeps the fluids that it came with.

    ``fluids`` are for the correction of an imported entry.
    """
    edition = sole_edition(certification, entries)
    certification.listings.filter(ended_on=None).update(ended_on=on)
    holder, imported = certification.holder, any(entry["report"] is None for entry in entries)
    claimed = revision.fluids
    if imported and certification.listing:
        claimed = [fluid for fluid in certification.listing.fluids if fluid in revision.fluids]
    listing = certification.listings.create(
        starts_on=on,
        cause=cause,
        holder=holder,
        revision=revision,
        fluids=rated_fluids(fluids or claimed, certification.fluid),
        entries=list(entries),
        edition=edition,
        issued_by=by,
    )
    listing.sizes.set(covered_sizes(list(revision.sizes.all()), listing.figures))
    Offer.objects.filter(listing__certification=certification).delete()
    index_offers([(listing, listing.sizes.all())])
    listing.reports.set({entry["report"] for entry in entries if entry["report"]})
    certification.listing = listing
    certification.search_text = words_of(certification)
    certification.save()
    certification.permissions.get_or_create(holder=holder)
    return listing


def publish(
    certification: Certification,
    revision: Revision,
    entries: Sequence[Entry],
    *,
    cause: str,
    by: User,
    fluids: Sequence[str] | None = None,
) -> None:
    """List from today, and have the certificate issued. With no figure left, the certification stands withdrawn."""
    today = timezone.localdate()
    listing = relist(certification, revision, entries, cause=cause, on=today, by=by, fluids=fluids)
    without_figure = certification.interruptions.filter(kind=Interruption.Kind.NO_FIGURE, ended_on=None)
    if entries:
        without_figure.update(ended_on=today, end_reason="New tests were accepted.")
        queue.enqueue(ISSUE, subject=listing, listing_id=listing.pk)
        carry_doubts(certification)
    elif not without_figure.exists():
        interruption = certification.interruptions.create(
            kind=Interruption.Kind.NO_FIGURE, starts_on=today, reason=str(listing.why)
        )
        summary = f"Certification {certification}, of its valve or disk, has no figure left."
        open_doubts(interruption, cause=Cause.PART, by=by, summary=summary)
        tell_holders(
            certification, "is withdrawn", "No accepted test supports a figure now. Nobody may stamp under it."
        )
    figures = [f"{scope}: {figure}" for scope, figure in rows(listing.figures)] or "none"
    trail.record("certification.listed", certification, by=by, cause=cause, revision=revision.number, figures=figures)


def _next_number() -> str:
    """The next that no imported entry has taken."""
    counter = lock_numbers()
    while True:
        counter.last += 1
        if not Certification.objects.filter(number=(number := f"RC-{counter.last:05d}")).exists():
            counter.save()
            return number


def refresh_search(among: QuerySet[Certification] | None = None) -> None:
    """Catch up with holders that were renamed."""
    rows = (Certification.objects.all() if among is None else among).select_related("holder", "design")
    for one in rows.prefetch_related("holder__former_names", "design__former_identities").iterator(chunk_size=2000):
        if (text := words_of(one)) != one.search_text:
            Certification.objects.filter(pk=one.pk, holder=one.holder_id).update(search_text=text)
