"""Is the valve of a combination the one that its factor was earned with?"""

from collections.abc import Iterator
from datetime import date, timedelta

from django.utils import timezone

from calculations.errors import Refusal
from certification.designs.models import Pairing
from certification.designs.pairings import pairing_in_force, pairings_of
from certification.directory.checking.plate import Answer, Outcome, Plate
from certification.register import combinations
from certification.register.models import Certification, Listing
from certification.register.status import Status, periods

PARTS = "Valve and disk"


def valve_listings(listing: Listing, plate: Plate, given: Certification | None) -> list[Listing | None]:
    """Those that can have rated the device: of the valve that the plate gives, else of the one that is named."""
    if not listing.certification.procedure.is_factor or not (pairing := pairing_in_force(listing.revision)):
        return [None]
    valve = given or combinations.certification_of(pairing.valve, pairing.valve_number)
    return [*plate.listings_and_corrections(valve)] if valve else [None]


def check_parts(certification: Certification, plate: Plate, given: Certification | None) -> list[Answer]:
    """One answer for a combination, by the worst of the listings that the plate can mean. None for other devices."""
    if not certification.procedure.is_factor:
        return []
    answers = [_answer(listing, plate, given) for listing in plate.listings(certification)]
    worst = max(answers, key=lambda answer: list(Outcome).index(answer.outcome))
    if len({answer.outcome for answer in answers}) == 1:
        return [worst]
    return [Answer(PARTS, Outcome.UNSETTLED, (*worst.sentences, "The month of building may settle it."))]


def _answer(listing: Listing, plate: Plate, given: Certification | None) -> Answer:
    try:
        pairing = combinations.named_pairing(listing.revision)
        valve = given or combinations.valve_certification(pairing)
    except Refusal as refusal:
        return Answer(PARTS, Outcome.UNSETTLED, refusal.problems)
    parts = combinations.public_parts(listing.revision)
    named = f"The factor holds only for {' with '.join(f'the {role} {part}' for role, part in parts.items())}."
    if valve.design_id != pairing.valve.design_id:
        return Answer(PARTS, Outcome.FAILED, (named, f"{valve} is another device."))
    first, last = plate.days()
    if last < valve.certified_on:
        return Answer(PARTS, Outcome.FAILED, (named, f"The valve was certified only on {valve.certified_on}."))
    disk = combinations.certification_of(pairing.disk, pairing.disk_number) if pairing.disk else None
    doubts = [
        *_interrupted("valve", valve, first, last),
        *(_interrupted("disk", disk, first, last) if disk else ()),
        *_without_permission(valve, first, last),
        *_named_otherwise(pairing, first, last),
    ]
    worst = max((outcome for outcome, _ in doubts), key=list(Outcome).index, default=Outcome.PASSED)
    return Answer(PARTS, worst, (named, *(sentence for _, sentence in doubts)))


def _interrupted(role: str, part: Certification, first: date, last: date) -> Iterator[tuple[Outcome, str]]:
    days = [first + timedelta(days=count) for count in range((last - first).days + 1)]
    interruptions = list(part.interruptions.all())
    if barred := [day for day in days if any(one.covers(day) for one in interruptions)]:
        outcome = Outcome.FAILED if barred == days else Outcome.UNSETTLED
        yield outcome, f"The {role}'s certification was suspended or withdrawn between {barred[0]} and {barred[-1]}."


def _without_permission(valve: Certification, first: date, last: date) -> Iterator[tuple[Outcome, str]]:
    """It settles nothing, since the valve may be older than the combination."""
    for period in periods(valve, last):
        if period.last >= first and period.status not in (Status.CURRENT, Status.SUSPENDED, Status.WITHDRAWN):
            span = f"from {max(period.first, first)} to {period.last}"
            yield Outcome.UNSETTLED, f"The valve's maker had no permission to stamp it {span}. Check the valve's plate."


def _named_otherwise(pairing: Pairing, first: date, last: date) -> Iterator[tuple[Outcome, str]]:
    """A permission of that time was earned with those other parts."""
    for earlier in pairings_of(pairing.revision):
        if earlier.in_force_at and earlier.ended_at and not combinations.same_parts(earlier, pairing):
            since = timezone.localdate(earlier.in_force_at)
            until = timezone.localdate(earlier.ended_at)
            if since <= last and first <= until:
                yield Outcome.UNSETTLED, f"From {since} to {until} the combination named another valve or disk."
