"""Are the size, the pressure and the capacity within what was certified?"""

import re
from collections.abc import Sequence
from dataclasses import replace

from calculations.arrays import exceeds
from calculations.errors import Refusal
from calculations.rating import figure_for
from calculations.rating.scope import certified_size, pressure_range_psig
from calculations.rounding import readable, round_capacity
from calculations.stamping import check_stamped_capacity
from calculations.vocabulary import Fluid, Severity
from calculations.wording import Amount, say
from certification.calculators.answers import in_readers_units
from certification.common.pressures import pressures_between
from certification.designs.models import Size
from certification.directory.checking.parts import valve_listings
from certification.directory.checking.plate import Answer, Outcome, Plate
from certification.directory.rating import rate_listed
from certification.register.figures import RESISTANCES, describe
from certification.register.models import Certification, Listing

RANGE, CAPACITY, RESISTANCE = "Size and set pressure", "Capacity", "Flow resistance"
_AROUND_A_SIZE = re.compile(r"^nps|(inch(es)?|in\.?|[\"″”])$")


def check_device(
    certification: Certification, plate: Plate, valve: Certification | None, *, metric: bool = False
) -> list[Answer]:
    """Against every listing and size that the plate can mean, and against any later correction."""
    listings = plate.listings(certification)
    later = [one for one in certification.listings.all() if one.starts_on >= listings[0].starts_on]
    listings = list(dict.fromkeys(listings + [one for one in later if one.cause == Listing.Cause.CORRECTED]))
    cases = [
        (_case(listing, size, several=len(listings) > 1), _check(listing, size, plate, valve_listing, metric))
        for listing in listings
        for size in _sizes(listing, plate.size)
        for valve_listing in valve_listings(listing, plate, valve)
    ]
    return [_together([(case, answers[index]) for case, answers in cases]) for index in (0, 1)]


def _sizes(listing: Listing, text: str) -> list[str]:
    """The size of that name; else those with that inlet or orifice. An unknown one stays as typed, to be refused."""

    def having(*fields: str) -> list[str]:
        sizes: Sequence[Size] = list(listing.sizes.all())
        return [size.name for size in sizes if any(_plain(getattr(size, name)) == _plain(text) for name in fields)]

    return (_plain(text) and (having("name") or having("inlet", "orifice_letter"))) or [text]


def _plain(size: str) -> str:
    """Points and strokes stay: 1.5 is not 15."""
    return _AROUND_A_SIZE.sub("", "".join(size.casefold().split()))


def _case(listing: Listing, size: str, *, several: bool) -> str:
    listed = f", as listed from {listing.starts_on} ({listing.get_cause_display().lower()})"
    return f"Size {size}{listed if several else ''}"


def _check(listing: Listing, size: str, plate: Plate, valve: Listing | None, metric: bool) -> tuple[Answer, Answer]:
    is_disk = listing.certification.method in RESISTANCES
    try:
        if not listing.figures:
            raise Refusal("No accepted test supports a figure.")
        fluid = Fluid(listing.fluids[0]) if is_disk else plate.conditions.fluid  # a disk's plate names none
        certified = certified_size(listing.as_design(), size, fluid, plate.set_pressure_psig)
        figure = figure_for(listing.figures, size, plate.set_pressure_psig)
    except Refusal as refusal:
        question, nothing = RESISTANCE if is_disk else CAPACITY, ("There is no certified figure to hold it against.",)
        return Answer(RANGE, Outcome.FAILED, refusal.problems), Answer(question, Outcome.FAILED, nothing)
    span = _span(*pressure_range_psig(figure, certified), metric)
    sentence = f"It is certified for {fluid} {span}, with {describe(figure)}."
    second = _resistance(figure.value, plate) if is_disk else _capacity(listing, size, plate, valve, metric)
    return Answer(RANGE, Outcome.PASSED, (sentence,)), second


def _span(low_psig: float, high_psig: float, metric: bool) -> str:
    word = "at" if readable(low_psig) == readable(high_psig) else "from"
    if metric:
        return f"{word} {pressures_between(low_psig, high_psig, metric=True)}"
    ends = dict.fromkeys([readable(low_psig), readable(high_psig)])
    return f"{word} {' to '.join(ends)} psig"


def _resistance(certified: float, plate: Plate) -> Answer:
    if plate.flow_resistance is None:
        return Answer(RESISTANCE, Outcome.UNSETTLED, ("A disk is marked with a flow resistance K_R: enter that.",))
    low = exceeds(certified, plate.flow_resistance)
    marked = readable(plate.flow_resistance)
    sentence = f"The marked {marked} is {'under' if low else 'not under'} the certified {readable(certified)}."
    return Answer(RESISTANCE, Outcome.FAILED if low else Outcome.PASSED, (sentence,))


def _capacity(listing: Listing, size: str, plate: Plate, valve: Listing | None, metric: bool) -> Answer:
    if plate.capacity is None:
        return Answer(CAPACITY, Outcome.UNSETTLED, ("Enter the capacity that is stamped.",))
    try:
        rating = rate_listed(listing, size, plate.set_pressure_psig, plate.conditions, valve)
        check = check_stamped_capacity(rating, plate.capacity, plate.capacity_unit)
    except Refusal as refusal:
        return Answer(CAPACITY, Outcome.UNSETTLED, refusal.problems)
    stamped = Amount(check.stamped, check.unit)
    certified = Amount(round_capacity(check.certified), check.unit)
    sentence = say("stamp-within", stamped=stamped, certified=certified).worded(metric=metric)
    findings = in_readers_units(check.findings, metric=metric)
    errors = tuple(one.message for one in findings if one.severity == Severity.ERROR)
    others = tuple(one for one in findings if one.severity != Severity.ERROR)
    return Answer(
        CAPACITY, Outcome.PASSED if check.within else Outcome.FAILED, errors or (sentence,), check.steps, others
    )


def _together(cases: Sequence[tuple[str, Answer]]) -> Answer:
    """One answer if all cases agree; else each case's, and no verdict."""
    first = cases[0][1]
    if len({answer.sentences for _, answer in cases}) == 1:
        return first
    sentences = tuple(dict.fromkeys(f"{case}: {' '.join(answer.sentences)}" for case, answer in cases))
    if len({answer.outcome for _, answer in cases}) == 1:
        return replace(first, sentences=sentences)
    advice = "It depends on which of these it is. The size's full name, or the month of building, may settle it."
    worst = max((answer for _, answer in cases), key=lambda answer: list(Outcome).index(answer.outcome))
    return replace(worst, outcome=Outcome.UNSETTLED, sentences=(*sentences, advice))
