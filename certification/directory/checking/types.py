"""A plate may bear a type number that has since been corrected."""

from certification.designs.models import FormerIdentity
from certification.directory.checking.names import type_key
from certification.directory.checking.plate import Answer, Outcome, Plate
from certification.register.models import Certification
from certification.register.queries import with_history
from certification.register.search import normalize

QUESTION = "Type number"


def formerly_named(identifier: str) -> list[Certification]:
    near = FormerIdentity.objects.filter(search_word=normalize(identifier))
    designs = [one.design_id for one in near if type_key(one.type_number) == type_key(identifier)]
    return list(with_history(Certification.objects.filter(design__in=designs).order_by("pk"))) if designs else []


def check_type(certification: Certification, plate: Plate) -> list[Answer]:
    """Nothing, unless the plate has an earlier type number."""
    design = certification.design
    key = type_key(plate.identifier)
    if key in (type_key(certification.number), type_key(design.type_number)):
        return []
    former = [one for one in design.former_identities.all() if type_key(one.type_number) == key]
    if not former:
        return []
    day = former[-1].ended_on
    said = f"Type {former[-1].type_number} was corrected to {design} on {day}."
    first, last = plate.days()
    if last <= day:
        return [Answer(QUESTION, Outcome.PASSED, (said, "Until then the register had the number on this plate."))]
    if first > day:
        return [Answer(QUESTION, Outcome.FAILED, (said, "A device built since must bear the new number."))]
    advice = "The plate is right if the device was built by then. Ask the company for the day."
    return [Answer(QUESTION, Outcome.UNSETTLED, (said, advice))]
