"""Are the size, the pressure and the capacity within what was certified?"""

from collections.abc import Sequence
from dataclasses import replace

from calculations.errors import Refusal
from calculations.rating import figure_for
from calculations.rating.scope import certified_size, pressure_range_psig
from calculations.rounding import readable
from calculations.vocabulary import Fluid
from certification.common.pressures import pressures_between
from certification.designs.models import Size
from certification.directory.checking.capacity import CAPACITY, check_capacity
from certification.directory.checking.disk import NET_AREA, RESISTANCE, check_net_area, check_resistance
from certification.directory.checking.names import size_key
from certification.directory.checking.parts import valve_listings
from certification.directory.checking.plate import Answer, Outcome, Plate
from certification.register.figures import describe
from certification.register.models import Certification, Listing

RANGE = "Size and set pressure"


def check_device(
    certification: Certification, plate: Plate, valve: Certification | None, *, metric: bool = False
) -> list[Answer]:
    """Against every listing and size that the plate can mean, and against any later correction."""
    listings = plate.listings_and_corrections(certification)
    cases = [
        (_case(listing, size, several=len(listings) > 1), _check(listing, size, plate, valve_listing, metric))
        for listing in listings
        for size in _sizes(listing, plate.size)
        for valve_listing in valve_listings(listing, plate, valve)
    ]
    return [_together([(case, answers[index]) for case, answers in cases]) for index in range(len(cases[0][1]))]


def _sizes(listing: Listing, text: str) -> list[str]:
    """The size of exactly that name; else all that have it as name, inlet or orifice, however it is written.

    An unknown one stays as typed, to be refused.
    """
    sizes: Sequence[Size] = list(listing.sizes.all())
    named = [size.name for size in sizes if size.name.casefold() == text.strip().casefold()]
    key = size_key(text)
    meant = [size.name for size in sizes if key and key in map(size_key, (size.name, size.inlet, size.orifice_letter))]
    return named or meant or [text]


def _case(listing: Listing, size: str, *, several: bool) -> str:
    listed = f", as listed from {listing.starts_on} ({listing.get_cause_display().lower()})"
    return f"Size {size}{listed if several else ''}"


def _check(listing: Listing, size: str, plate: Plate, valve: Listing | None, metric: bool) -> list[Answer]:
    is_disk = listing.certification.procedure.is_resistance
    try:
        if not listing.figures:
            raise Refusal("No accepted test supports a figure.")
        fluid = Fluid(listing.fluids[0]) if is_disk else plate.conditions.fluid  # a disk's plate names none
        certified = certified_size(listing.as_design(), size, fluid, plate.set_pressure_psig)
        figure = figure_for(listing.figures, size, plate.set_pressure_psig)
    except Refusal as refusal:
        nothing = ("There is no certified figure to hold it against.",)
        questions = (RESISTANCE, NET_AREA) if is_disk else (CAPACITY,)
        unanswered = [Answer(question, Outcome.FAILED, nothing) for question in questions]
        return [Answer(RANGE, Outcome.FAILED, refusal.problems), *unanswered]
    span = _span(*pressure_range_psig(figure, certified), metric)
    sentence = f"It is certified for {fluid} {span}, with {describe(figure)}."
    in_range = Answer(RANGE, Outcome.PASSED, (sentence,))
    if is_disk:
        net_area = check_net_area(certified, plate, listing.edition, metric)
        return [in_range, check_resistance(figure.value, plate), net_area]
    return [in_range, check_capacity(listing, size, plate, valve, metric)]


def _span(low_psig: float, high_psig: float, metric: bool) -> str:
    word = "at" if readable(low_psig) == readable(high_psig) else "from"
    if metric:
        return f"{word} {pressures_between(low_psig, high_psig, metric=True)}"
    ends = dict.fromkeys([readable(low_psig), readable(high_psig)])
    return f"{word} {' to '.join(ends)} psig"


def _together(cases: Sequence[tuple[str, Answer]]) -> Answer:
    """One answer if all cases agree; else each case's, and no verdict."""
    first = cases[0][1]
    if len({(answer.outcome, answer.sentences) for _, answer in cases}) == 1:
        return first
    sentences = tuple(dict.fromkeys(f"{case}: {' '.join(answer.sentences)}" for case, answer in cases))
    if len({answer.outcome for _, answer in cases}) == 1:
        return replace(first, sentences=sentences)
    advice = "It depends on which of these it is. The size's full name, or the month of building, may settle it."
    worst = max((answer for _, answer in cases), key=lambda answer: list(Outcome).index(answer.outcome))
    return replace(worst, outcome=Outcome.UNSETTLED, sentences=(*sentences, advice))
