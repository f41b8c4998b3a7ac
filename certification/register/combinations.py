"""A combination in the register. Its factor multiplies the figure of the valve that it names, and of no other."""

from dataclasses import replace
from datetime import date

from django.utils import timezone

from calculations import devices
from calculations.errors import Refusal
from calculations.methods import procedures
from calculations.vocabulary import DeviceKind, Fluid, Method
from certification.designs.models import Design, Pairing, Revision
from certification.designs.pairings import Part, pairing_in_force, pairing_on, parts_of
from certification.designs.queries import revisions_that_stand_for
from certification.register.models import Certification, Interruption, Listing

UNNAMED = "This combination does not name its valve, so its factor rates nothing. Its holder can name the valve."


def factor_methods() -> list[Method]:
    return [procedure.method for procedure in procedures() if procedure.is_factor]


def is_combination(design: Design) -> bool:
    """An earlier register may also have given a factor to a valve with a breaking pin."""
    if design.device_kind == DeviceKind.BREAKING_PIN:
        return design.certifications.filter(method__in=factor_methods()).exists()
    return design.device_kind == DeviceKind.DISK_COMBINATION


def named_pairing(revision: Revision) -> Pairing:
    if not (pairing := pairing_in_force(revision)):
        raise Refusal(UNNAMED)
    return pairing


def same_device(one: Revision, other: Revision) -> bool:
    """Of one design, with no change between them that makes tests void."""
    earlier, later = sorted((one, other), key=lambda revision: revision.number)
    return revisions_that_stand_for(later).contains(earlier)


def same_parts(one: Pairing, other: Pairing) -> bool:
    same_disk = same_device(one.disk, other.disk) if one.disk and other.disk else one.disk == other.disk
    return same_disk and same_device(one.valve, other.valve)


def certification_of(part: Revision, number: str) -> Certification | None:
    """The one that was named. A maker's own design may have been certified only since."""
    certifications = part.design.certifications.select_related("listing__revision")
    if number:
        return certifications.filter(number=number).first()
    on_gas = list(certifications.exclude(fluid=Fluid.WATER.value).order_by("pk"))
    with_figures = [one for one in on_gas if one.current.entries]
    return next(iter(with_figures or on_gas), None)


def valve_certification(pairing: Pairing) -> Certification:
    if not (certification := certification_of(pairing.valve, pairing.valve_number)):
        raise Refusal(f"The valve of this combination, {parts_of(pairing)['valve']}, is not certified yet.")
    return certification


def listed_number(part: Revision) -> str:
    """Of the certification that lists this very device; empty if none does."""
    certification = certification_of(part, "")
    return certification.number if certification and same_device(part, certification.current.revision) else ""


def public_parts(revision: Revision, day: date | None = None) -> dict[str, Part]:
    """Under "valve" and "disk", each with its certification number, today or on that day. Empty while none is named."""
    if not (pairing := pairing_on(revision, day) if day else pairing_in_force(revision)):
        return {}
    parts = parts_of(pairing, day)
    for role, named in (("valve", pairing.valve), ("disk", pairing.disk)):
        if named and day:
            parts[role] = _part_on(parts[role], named, day)
        elif named and not parts[role].number:
            parts[role] = replace(parts[role], number=listed_number(named))
    return parts


def _part_on(part: Part, named: Revision, day: date) -> Part:
    """It may have been certified, transferred or given another type number only since."""
    if former := named.design.former_identities.filter(ended_on__gt=day).order_by("ended_on", "pk").first():
        part = replace(part, type_number=former.type_number)
    certification = certification_of(named, part.number)
    listing = certification.listing_on(day) if certification else None
    if certification is None or listing is None:
        return part
    number = part.number or (certification.number if same_device(named, listing.revision) else "")
    return replace(part, manufacturer=listing.holder.name_on(day), number=number)


def interruption_on(certification: Certification, day: date) -> str:
    """The word "suspended" or "withdrawn"; empty if it is neither."""
    kinds = {one.kind for one in certification.interruptions.all() if one.covers(day)}
    if not kinds:
        return ""
    return "suspended" if kinds == {Interruption.Kind.SUSPENSION} else "withdrawn"


def valve_listing(listing: Listing, day: date | None = None) -> Listing:
    """What the named valve lists on a day, today by default. Refuses if the combination rates nothing then."""
    day = day or timezone.localdate()
    certification = valve_certification(named_pairing(listing.revision))
    if word := interruption_on(certification, day):
        raise Refusal(f"The valve of this combination, {certification}, is {word}.")
    if not (valve := certification.listing_on(day)):
        raise Refusal(f"The valve of this combination, {certification}, was not certified on {day}.")
    require_named_valve(listing, valve)
    return valve


def require_named_valve(listing: Listing, valve: Listing) -> None:
    pairing = named_pairing(listing.revision)
    earned = f"This factor was earned with the valve {parts_of(pairing)['valve']}"
    if valve.revision.design_id != pairing.valve.design_id:
        raise Refusal(f"{earned}, and rates no other.")
    if not same_device(pairing.valve, valve.revision):
        raise Refusal(f"{earned}. {valve.certification} lists that type with another flow path, lift or performance.")


def rated_design(listing: Listing, valve: Listing) -> devices.Design:
    """The valve's, but with the combination's area where that is rounded lower: its samples were held to that."""
    own = {size.name: size.area_in2 for size in listing.sizes.all()}
    design = valve.as_design()

    def smaller(size: devices.Size) -> devices.Size:
        area = own.get(size.name)
        return replace(size, area_in2=area) if area and size.area_in2 and area < size.area_in2 else size

    return replace(design, sizes=tuple(map(smaller, design.sizes)))
