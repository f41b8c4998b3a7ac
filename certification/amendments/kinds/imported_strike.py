"""An entry should not have been imported at all, and the way back from saying so."""

from collections.abc import Iterator

from django.utils import timezone

from certification.accounts.models import User
from certification.amendments.kind import Change, Values
from certification.amendments.kinds import imported
from certification.amendments.models import Amendment
from certification.amendments.registry import register
from certification.audit import trail
from certification.designs.doubting import doubt_what_came_back
from certification.evidence.tracing import combinations_with
from certification.register.actions.listings import publish
from certification.register.models import Certification, Interruption, Listing
from certification.renewals.models import Outcome, ProductionTest, TestRequest

_LISTED, _STRUCK = "Listed", "Struck out"


@register
class StrikeImported(imported.ByTheBody):
    key = "imported-strike"
    label = "Strike out an entry that was imported by mistake"
    title = "Striking out of an imported entry"
    help = "For an entry that the earlier register never certified. If it held once and has ended, withdraw it instead."

    def obstacle(self, record: Certification) -> str:
        if obstacle := super().obstacle(record):
            return obstacle
        if record.listings.filter(reports__isnull=False).exists():
            return f"Tests have earned figures under {record} since. Remove the imported figures by correcting them."
        if test := ProductionTest.objects.filter(permission__certification=record, outcome=Outcome.OPEN).first():
            return f"{test} is still open. It must come to an end first."
        return ""

    def changes(self, record: Certification, values: Values) -> list[Change]:
        return [Change("Entry", _LISTED, _STRUCK)]

    def consequences(self, record: Certification, values: Values) -> Iterator[str]:
        yield f"It lists no figure any more, and stands as withdrawn from its first day, {record.certified_on}."
        yield "Nobody may stamp under it, and every plate fails the check. Its number stays in the directory."
        yield from imported.doubts_in_words([*combinations_with(record)])

    def apply(self, record: Certification, values: Values, amendment: Amendment, by: User) -> None:
        trail.record("certification.struck_out", record, by=by, amendment=amendment.pk, reason=amendment.reason)
        publish(record, record.current.revision, [], cause=Listing.Cause.STRUCK, by=by)
        record.interruptions.filter(kind=Interruption.Kind.NO_FIGURE, ended_on=None).update(
            starts_on=record.certified_on
        )
        TestRequest.objects.filter(permission__certification=record, closed_on=None).update(
            closed_on=timezone.localdate()
        )


@register
class RestoreImported(imported.ByTheBody):
    key = "imported-restore"
    label = "Restore the entry that was struck out"
    title = "Restoring of an imported entry"
    help = "For an entry that was struck out by mistake."

    def obstacle(self, record: Certification) -> str:
        return "" if _before_the_strike(record) else f"{record} has not been struck out."

    def changes(self, record: Certification, values: Values) -> list[Change]:
        return [Change("Entry", _STRUCK, _LISTED)]

    def consequences(self, record: Certification, values: Values) -> Iterator[str]:
        yield "It lists its figures again, and the days before it was struck out have their earlier status."
        yield "The days in between stay withdrawn, since no figure was listed then."
        yield "If a later revision of the design contradicts the entry, it comes into doubt."

    def apply(self, record: Certification, values: Values, amendment: Amendment, by: User) -> None:
        earlier = _before_the_strike(record)
        assert earlier is not None
        record.interruptions.filter(kind=Interruption.Kind.NO_FIGURE, ended_on=None).update(
            starts_on=earlier.ended_on, ended_on=timezone.localdate(), end_reason="It was struck out by mistake."
        )
        imported.list_corrected(
            record, amendment, by, revision=earlier.revision, entries=earlier.entries, fluids=earlier.fluids
        )
        doubt_what_came_back(record.current, by=by)


def _before_the_strike(certification: Certification) -> Listing | None:
    """The last listing with figures, if a strike ended it."""
    last = certification.listings.exclude(entries=[]).last()
    following = certification.listings.filter(pk__gt=last.pk).first() if last else None
    return last if following and following.cause == Listing.Cause.STRUCK else None
