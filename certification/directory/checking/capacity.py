"""Is the stamped capacity within the certified one, at the conditions for which plates are stamped?"""

from dataclasses import replace

from calculations import flow
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.rounding import round_capacity
from calculations.stamping import check_stamped_capacity
from calculations.vocabulary import Fluid, Section, Severity
from calculations.wording import Amount, Phrase, finding, say
from certification.calculators.answers import in_readers_units
from certification.directory.checking.plate import Answer, Outcome, Plate
from certification.directory.rating import Conditions, rate_listed
from certification.register.models import Listing

CAPACITY = "Capacity"
_STAMPED_AT_F = {Fluid.AIR: flow.STANDARD_AIR_F, Fluid.GAS: flow.STANDARD_AIR_F, Fluid.WATER: flow.STANDARD_WATER_F}


def check_capacity(listing: Listing, size: str, plate: Plate, valve: Listing | None, metric: bool) -> Answer:
    section = Section(listing.revision.design.section)
    entered = plate.conditions
    if missing := _missing(listing, section, plate):
        return Answer(CAPACITY, Outcome.UNSETTLED, (missing,))

    def held_at(conditions: Conditions) -> Answer:
        return _held_against(listing, size, replace(plate, conditions=conditions), valve, metric)

    def with_warning(answer: Answer, phrase: Phrase) -> Answer:
        clause = get_edition(listing.edition).marking.valve.get(section, "")
        warning = in_readers_units([finding(Severity.WARNING, clause, phrase)], metric=metric)
        return replace(answer, findings=(*warning, *answer.findings))

    if section == Section.I:
        # Only here does a plate state a temperature of its own, for superheated steam or an organic vapor.
        answer = held_at(entered)
        return with_warning(answer, say("plate-taken-as-saturated")) if entered.temperature_f is None else answer
    reference = replace(entered, temperature_f=None)
    if entered.fluid == Fluid.GAS:
        return _in_a_gas(held_at(entered), held_at(replace(reference, compressibility=None)), metric)
    stamped_at_f = _STAMPED_AT_F.get(entered.fluid)
    if entered.temperature_f in (None, stamped_at_f):
        return held_at(reference)
    if stamped_at_f is None:
        return with_warning(held_at(reference), say("plate-is-for-saturated"))
    return with_warning(held_at(reference), say("plate-is-for", fluid=entered.fluid, temperature=stamped_at_f))


def _missing(listing: Listing, section: Section, plate: Plate) -> str:
    """What the plate shows and the check cannot do without, since any stand-in could pass an overstated plate."""
    conditions = plate.conditions
    if plate.capacity is None:
        return "Enter the capacity that is stamped."
    if plate.flow_resistance is not None or plate.net_area_in2 is not None:
        return (
            "This device is marked with a capacity. Leave out the flow resistance and the net area, which are a disk's."
        )
    if listing.certification.procedure.by_controller and conditions.operating_pressure_psig is None:
        return "Enter the operating pressure for which the capacity is stamped."
    if section == Section.I and conditions.fluid == Fluid.GAS and conditions.temperature_f is None:
        return "Enter the temperature that is stamped with the capacity."
    return ""


def _in_a_gas(as_entered: Answer, at_reference: Answer, metric: bool) -> Answer:
    """A plate may add a gas at any temperature. A cold one, or a low Z, must not be what makes the plate pass."""
    if as_entered.outcome != Outcome.PASSED or at_reference.outcome != Outcome.FAILED:
        return as_entered
    doubt = say("plate-passes-only-as-entered", temperature=_STAMPED_AT_F[Fluid.GAS]).worded(metric=metric)
    return replace(at_reference, outcome=Outcome.UNSETTLED, sentences=(*at_reference.sentences, doubt))


def _held_against(listing: Listing, size: str, plate: Plate, valve: Listing | None, metric: bool) -> Answer:
    assert plate.capacity is not None
    try:
        rating = rate_listed(listing, size, plate.set_pressure_psig, plate.conditions, valve)
        check = check_stamped_capacity(rating, plate.capacity, plate.capacity_unit)
    except Refusal as refusal:
        return Answer(CAPACITY, Outcome.UNSETTLED, refusal.problems)
    findings = in_readers_units(check.findings, metric=metric)
    others = tuple(one for one in findings if one.severity != Severity.ERROR)
    if not check.within:
        errors = tuple(one.message for one in findings if one.severity == Severity.ERROR)
        return Answer(CAPACITY, Outcome.FAILED, errors, check.steps, others)
    stamped = Amount(check.stamped, check.unit)
    certified = Amount(round_capacity(check.certified), check.unit)
    sentence = say("stamp-within", stamped=stamped, certified=certified).worded(metric=metric)
    return Answer(CAPACITY, Outcome.PASSED, (sentence,), check.steps, others)
