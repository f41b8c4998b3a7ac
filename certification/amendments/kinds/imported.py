"""What the amendments of an imported entry have in common."""

from collections.abc import Iterable, Iterator, Sequence

from django.db.models import Q, QuerySet

from certification.accounts.models import User
from certification.amendments.kind import Kind, Values
from certification.amendments.models import Amendment
from certification.amendments.queries import own_or_body
from certification.audit import trail
from certification.common.doubts import Cause, open_doubts
from certification.common.records import lock
from certification.designs.models import Design, Revision
from certification.evidence.tracing import combinations_with, running_terms
from certification.organizations.models import Organization
from certification.register.actions.listings import publish
from certification.register.letters import tell_holders
from certification.register.models import Certification, Entry, Listing, Term
from certification.register.queries import visible_certifications

PAST_DAYS = "A new listing begins. Past days still show the old one, with a note that it was corrected."


class ImportedKind(Kind[Certification]):
    model = Certification
    offered = Q(imported=True)
    proposers = "the holder or a member of the designated organization"
    body_reads = True

    def records(self, user: User) -> QuerySet[Certification]:
        return own_or_body(user, Certification, "holder")

    def parties(self, record: Certification, values: Values) -> list[Organization]:
        return [record.holder]

    def may_open(self, record: Certification, user: User) -> bool:
        return visible_certifications(user).contains(record)

    def obstacle(self, record: Certification) -> str:
        if not record.imported:
            return f"{record} was earned here. Correct its runs or its design instead."
        return "" if record.current.entries else f"{record} lists no figure."

    def signed_depends(self, record: Certification, values: Values) -> bool:
        return True

    def lock(self, pk: int) -> Certification:
        lock(Design.objects.all(), Certification.objects.get(pk=pk).design_id)
        return super().lock(pk)


class ByTheBody(ImportedKind):
    proposers = "a member of the designated organization"

    def records(self, user: User) -> QuerySet[Certification]:
        return own_or_body(user, Certification)


def list_corrected(
    certification: Certification,
    amendment: Amendment,
    by: User,
    *,
    revision: Revision | None = None,
    entries: Sequence[Entry] | None = None,
    fluids: Sequence[str] | None = None,
) -> None:
    """What is not given stays as it is listed."""
    listing = certification.current
    changes = [f"{one['label']}: {one['old'] or 'empty'} → {one['new'] or 'empty'}" for one in amendment.changes]
    trail.record("certification.import_corrected", certification, by=by, amendment=amendment.pk, changes=changes)
    cause = Listing.Cause.IMPORT_CORRECTED
    publish(certification, revision or listing.revision, entries or listing.entries, cause=cause, by=by, fluids=fluids)
    body = "The entry that came from the earlier register was wrong. Stamp only what is listed now."
    tell_holders(certification, "is corrected", body)


def resting_on_figures(certifications: Iterable[Certification]) -> list[Term | Certification]:
    """What was earned here against the imported figures. An imported term rests on the earlier register's true ones."""
    certifications = list(certifications)
    terms = running_terms().filter(permission__certification__in=certifications, report__isnull=False, void_from=None)
    combinations = [one for part in certifications for one in combinations_with(part)]
    return [*terms, *dict.fromkeys(combinations)]


def doubts_in_words(resting: list[Term | Certification]) -> Iterator[str]:
    """The holder reads this, so it names no other company."""
    if terms := sum(isinstance(one, Term) for one in resting):
        yield f"A doubt opens on each term that production samples earned against the wrong entry ({terms:,})."
    for combination in (one for one in resting if isinstance(one, Certification)):
        yield f"A doubt opens on {combination}, a combination with this device."


def doubt(resting: list[Term | Certification], certification: Certification, amendment: Amendment, by: User) -> None:
    summary = f"It rests on the imported entry {certification}, which was wrong and has been corrected."
    for record in resting:
        open_doubts(record, cause=Cause.AMENDED, by=by, summary=summary, reason=f"{amendment}: {amendment.reason}")
