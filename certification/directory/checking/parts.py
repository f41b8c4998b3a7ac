"""Is the valve of a combination the one that its factor was earned with?"""

from datetime import timedelta

from calculations.errors import Refusal
from certification.designs.pairings import pairing_in_force
from certification.directory.checking.plate import Answer, Outcome, Plate
from certification.register import combinations
from certification.register.models import Certification, Listing

PARTS = "Valve and disk"


def valve_listings(listing: Listing, plate: Plate, given: Certification | None) -> list[Listing | None]:
    """Those that can have rated the device: of the valve that the plate gives, else of the one that is named."""
    if not listing.certification.procedure.is_factor or not (pairing := pairing_in_force(listing.revision)):
        return [None]
    valve = given or combinations.certification_of(pairing.valve, pairing.valve_number)
    return [*plate.listings(valve)] if valve else [None]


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
    days = [first + timedelta(days=count) for count in range((last - first).days + 1)]
    interruptions = list(valve.interruptions.all())
    barred = [day for day in days if any(one.covers(day) for one in interruptions)]
    if last < valve.certified_on:
        return Answer(PARTS, Outcome.FAILED, (named, f"The valve was certified only on {valve.certified_on}."))
    if barred:
        outcome = Outcome.FAILED if barred == days else Outcome.UNSETTLED
        between = f"The valve's certification was suspended or withdrawn between {barred[0]} and {barred[-1]}."
        return Answer(PARTS, outcome, (named, between))
    return Answer(PARTS, Outcome.PASSED, (named,))
