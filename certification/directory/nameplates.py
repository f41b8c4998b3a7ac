"""The markings for a device that a holder of the permission is about to stamp."""

from dataclasses import dataclass
from typing import Any

from django.utils import timezone

from calculations.errors import Refusal
from calculations.geometry import GeometryKind
from calculations.nameplate import Device, Marking, Nameplate, nameplate
from calculations.rating import Rating, figure_for
from calculations.rating.scope import certified_size
from calculations.rounding import readable, round_capacity
from calculations.units import for_display
from calculations.vocabulary import DeviceKind, Section
from certification.accounts.models import User
from certification.designs.checks.sizes import findings_on, in_both_units
from certification.designs.pairings import Part
from certification.directory.rating import Conditions, rate_listed
from certification.organizations.models import Organization
from certification.organizations.roles import organization_ids, require
from certification.register import combinations
from certification.register.annotations import certifications_on, permissions_on
from certification.register.models import Certification, Listing
from certification.register.pairing_checks import standing_problems
from certification.register.search import normalize
from certification.register.status import Status


@dataclass(frozen=True)
class Sheet:
    company: Organization
    plate: Nameplate
    rating: Rating | None
    cautions: tuple[str, ...] = ()

    def markings(self, *, metric: bool) -> list[dict[str, str]]:
        """US units as certified, with metric ones added if wanted. A capacity is rounded down in both."""
        return [
            {"place": one.place, "label": one.label, "clause": one.clause, "text": _text(one, metric)}
            for one in self.plate.markings
        ]


def _text(marking: Marking, metric: bool) -> str:
    if not isinstance(marking.value, int | float):
        return str(marking.value)
    us = f"{readable(marking.value)} {marking.unit}".strip()
    value, unit = for_display(marking.value, marking.unit, metric)
    if unit == marking.unit:
        return us
    return f"{us} ({readable(round_capacity(value) if marking.key.endswith('capacity') else value)} {unit})"


def stamping_company(certification: Certification, user: User) -> Organization:
    """The user's company, if its permission is current today."""
    own = list(permissions_on(among=certification.permissions.filter(holder__in=organization_ids(user))))
    assembles = certification.design.assembler_authorizations.filter(assembler__in=organization_ids(user)).exists()
    require(bool(own) or assembles, "the holder of this certification, or one of its assemblers,")
    for permission in own:
        if permission.status == Status.CURRENT:
            return permission.holder
    status = Status(own[0].status if own else Status.PENDING)
    raise Refusal(f"Your company has no current permission to stamp under {certification}: {status.label.lower()}.")


def nameplate_sheet(
    certification: Certification,
    *,
    size: str,
    set_pressure_psig: float,
    conditions: Conditions,
    by: User,
    valve: str = "",
    **as_built: Any,
) -> Sheet:
    """``as_built`` are further fields of ``calculations.nameplate.Device``.

    A combination is marked with the valve and the disk that it names. ``valve``, ``disk_manufacturer`` and
    ``disk_type_number`` may be left out; if they are given, they must be those.
    """
    company, listing, design = stamping_company(certification, by), certification.current, certification.design
    certified = certified_size(listing.as_design(), size, conditions.fluid, set_pressure_psig)
    figure, rating = figure_for(listing.figures, size, set_pressure_psig), None
    identity = {"manufacturer": listing.holder.name, "type_number": design.type_number}
    if certification.procedure.is_resistance:
        as_built |= {"flow_resistance": figure.value, "net_area_in2": certified.area_in2}
    elif certification.procedure.is_factor:
        rating = rate_listed(listing, size, set_pressure_psig, conditions, _valve_to_stamp(listing, valve))
        parts = combinations.public_parts(listing.revision)
        identity = {"manufacturer": parts["valve"].manufacturer, "type_number": parts["valve"].type_number}
        as_built |= _disk_markings(parts["disk"], as_built) if "disk" in parts else {}
        as_built |= {"combination_factor": figure.value, "marked_by": company.name}
    else:
        rating = rate_listed(listing, size, set_pressure_psig, conditions)
    device = Device(
        kind=DeviceKind(design.device_kind),
        section=Section(design.section),
        manufacturer=identity["manufacturer"],
        assembler="" if company == listing.holder else company.name,
        type_number=identity["type_number"],
        inlet_size=listing.sizes.get(name=size).inlet or size,
        set_pressure_psig=set_pressure_psig,
        year_built=timezone.localdate().year,
        **as_built,
    )
    plate = nameplate(device, rating, edition=listing.edition)
    if plate.missing:
        raise Refusal(*(f"{one.label}: the nameplate must show it ({one.clause})." for one in plate.missing))
    return Sheet(company, plate, rating, _cautions(listing, size))


def _cautions(listing: Listing, size: str) -> tuple[str, ...]:
    """An earlier release or register may have listed dimensions that no device can have."""
    findings = findings_on(listing.revision.design, listing.as_design(), listing.edition)
    faults = [in_both_units(one) for one in findings if one.kind == GeometryKind.FAULT and one.size in (None, size)]
    if not faults:
        return ()
    advice = "The listed dimensions have a fault, so these markings may be wrong. Have the design corrected first."
    return (advice, *faults)


def _valve_to_stamp(listing: Listing, number: str) -> Listing:
    pairing = combinations.named_pairing(listing.revision)
    if problems := standing_problems(pairing):
        raise Refusal(*problems)
    return _current_listing(number or combinations.valve_certification(pairing).number)


def _disk_markings(disk: Part, given: dict[str, Any]) -> dict[str, str]:
    markings = {"disk_manufacturer": disk.manufacturer, "disk_type_number": disk.type_number}
    for name, named in markings.items():
        if given.get(name) and normalize(given[name]) != normalize(named):
            raise Refusal(f"This factor was earned with the disk {disk}, and holds for no other: not “{given[name]}”.")
    return markings


def _current_listing(number: str) -> Listing:
    valve = certifications_on().filter(number__iexact=number.strip(), status=Status.CURRENT).first()
    if valve is None:
        raise Refusal(f"“{number}” is not the number of a valve with a current permission.")
    return valve.current
