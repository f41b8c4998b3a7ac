"""Whether what is stamped on a nameplate is true to the register."""

from dataclasses import dataclass

from django.db.models import Q
from django.utils import timezone

from calculations.errors import Refusal
from certification.directory.checking.device import check_device
from certification.directory.checking.names import type_key
from certification.directory.checking.parts import check_parts
from certification.directory.checking.permission import check_permission
from certification.directory.checking.plate import Answer, Outcome, Plate
from certification.directory.checking.types import check_type, formerly_named
from certification.evidence.public import Doubted
from certification.register.models import Certification
from certification.register.queries import with_history
from certification.register.search import normalize
from certification.register.status import Status, status_on

__all__ = ["Answer", "Check", "Outcome", "Plate", "check_plate"]

MOST_CERTIFICATIONS = 10


@dataclass(frozen=True)
class Check:
    """A nameplate against one certification."""

    certification: Certification
    answers: tuple[Answer, ...]
    doubt: str = ""
    """Set if the figures are in doubt today, or the permission of whoever stamped it."""

    @property
    def in_doubt(self) -> bool:
        return bool(self.doubt)

    @property
    def warning(self) -> str:
        """A plate can be true and its design in trouble since."""
        status = status_on(self.certification, timezone.localdate())
        if status in (Status.SUSPENDED, Status.WITHDRAWN, Status.REVOKED):
            return f"Today this certification stands as “{status.label}”. Ask the designated organization why."
        return self.doubt

    @property
    def outcome(self) -> Outcome:
        return max((answer.outcome for answer in self.answers), key=list(Outcome).index)


def check_plate(plate: Plate, *, metric: bool = False) -> list[Check]:
    """One check for each certification that the number or type can mean. Empty if the register has none.

    ``metric`` changes only the units in which the answers are worded.
    """
    plate.days()
    found = _named(plate.identifier)
    if plate.stamped_by and len(found) > 1:
        named = plate.among(each.holder for one in found for each in one.permissions.all())
        found = [one for one in found if any(each.holder in named for each in one.permissions.all())] or found
    found = [one for one in found if any(plate.conditions.fluid in each.fluids for each in one.listings.all())] or found
    if len(found) > MOST_CERTIFICATIONS:
        raise Refusal(f"{len(found)} certifications have this type. Give the maker's name or the certification number.")
    valve = _valve(plate)
    return [
        Check(
            one,
            (
                check_permission(one, plate),
                *check_type(one, plate),
                *check_parts(one, plate, valve),
                *check_device(one, plate, valve, metric=metric),
            ),
            doubt=_doubt(one, plate),
        )
        for one in found
    ]


def _doubt(certification: Certification, plate: Plate) -> str:
    permitted = [permission.holder for permission in certification.permissions.all()]
    companies = plate.among(permitted) if plate.stamped_by else [certification.holder]
    return Doubted([certification.pk]).note(certification.pk, *(company.pk for company in companies))


def _named(identifier: str) -> list[Certification]:
    """By number; else by type, written exactly so; else by type without regard to punctuation."""
    word = normalize(identifier)
    if not word:
        raise Refusal("Give the certification number or the type number.")
    near = Certification.objects.filter(Q(search_text__contains=f" {word} ") | Q(search_text__endswith=f" {word}"))
    found = list(with_history(near.order_by("pk")))
    key = type_key(identifier)
    numbered = [one for one in found if type_key(one.number) == key]
    found = numbered or [one for one in found if type_key(one.design.type_number) == key]
    exact = identifier.strip().casefold()
    found = [one for one in found if exact in (one.number.casefold(), one.design.type_number.casefold())] or found
    return found if numbered else list(dict.fromkeys([*found, *formerly_named(identifier)]))


def _valve(plate: Plate) -> Certification | None:
    if not plate.valve:
        return None
    found = _named(plate.valve)
    if len(found) != 1:
        raise Refusal(f"“{plate.valve}” does not name exactly one certification of a valve. Give its number.")
    return found[0]
