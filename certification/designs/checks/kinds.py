"""Which section, service, kind of device, designator and fluids go together."""

from collections.abc import Iterable, Iterator

from calculations.editions import get_edition
from calculations.vocabulary import AreaBasis, Blowdown, DeviceKind, Fluid, Section, Service, Term
from certification.designs.entries import Details
from certification.designs.models import Design

_VALVES = {DeviceKind.SAFETY_VALVE, DeviceKind.SAFETY_RELIEF_VALVE, DeviceKind.RELIEF_VALVE}
_KINDS = {
    Section.I: _VALVES | {DeviceKind.PILOT_OPERATED, DeviceKind.POWER_ACTUATED},
    Section.III: _VALVES | {DeviceKind.PILOT_OPERATED},
    Section.IV: _VALVES | {DeviceKind.TEMPERATURE_AND_PRESSURE},
    Section.VIII: set(DeviceKind) - {DeviceKind.POWER_ACTUATED, DeviceKind.TEMPERATURE_AND_PRESSURE},
}
_DESIGNATORS = {Section.I: "V", Section.III: "NV", Section.IV: "HV", Section.VIII: "UV"}
_COMPRESSIBLE = (Fluid.STEAM, Fluid.AIR, Fluid.GAS)
_FLUIDS: dict[Term, tuple[Fluid, ...]] = {
    DeviceKind.RUPTURE_DISK: _COMPRESSIBLE,
    DeviceKind.DISK_COMBINATION: _COMPRESSIBLE,
    Service.ORGANIC_VAPOR: (Fluid.STEAM, Fluid.GAS),
    Service.MAIN_STEAM: (Fluid.STEAM,),
    Service.LIQUEFIED_GAS: _COMPRESSIBLE,
    Section.I: (Fluid.STEAM,),
    Section.IV: (Fluid.STEAM,),
}
"""The first entry that applies to a design governs."""


def implied_designator(design: Design) -> str:
    return "UD" if design.is_disk else _DESIGNATORS[Section(design.section)]


def unknown_terms(design: Design, details: Details) -> Iterator[str]:
    """The other checks need these to pass."""
    terms: list[tuple[str, type[Term], str]] = [
        ("Device kind", DeviceKind, design.device_kind),
        ("Code section", Section, design.section),
        ("Service", Service, design.service),
        ("Blowdown", Blowdown, details.blowdown),
        ("Flow area is set by", AreaBasis, details.area_basis),
        *(("Certified for", Fluid, fluid) for fluid in details.fluids),
    ]
    for label, vocabulary, value in terms:
        if value not in list(vocabulary):
            yield f"{label}: “{value}” is not one of {', '.join(vocabulary)}."


def identity_problems(design: Design) -> Iterator[str]:
    section, service, kind = Section(design.section), Service(design.service), DeviceKind(design.device_kind)
    if service not in (services := get_edition().services[section]):
        yield f"Service: {section.label} has no service “{service.label}”. It has: {_listed(services)}."
    if kind not in _KINDS[section]:
        yield f"Device kind: {section.label} does not certify a {kind.label.lower()}."
    elif design.designator != (implied := implied_designator(design)):
        yield f"Designator: a {section.label} {kind.label.lower()} is stamped {implied}, not {design.designator}."
    if kind == DeviceKind.TEMPERATURE_AND_PRESSURE and service == Service.STEAM_BOILER:
        yield "Service: a temperature-and-pressure valve is for hot water, not for a steam boiler."


def fluid_problems(design: Design, details: Details) -> Iterator[str]:
    if not details.fluids:
        yield "Certified for: choose at least one fluid."
    terms = (DeviceKind(design.device_kind), Service(design.service), Section(design.section))
    scope = next((term for term in terms if term in _FLUIDS), None)
    if scope and (others := [fluid for fluid in details.fluids if fluid not in _FLUIDS[scope]]):
        yield f"Certified for: “{scope.label}” is rated on {_listed(_FLUIDS[scope])} only, not on {', '.join(others)}."


def area_basis_problems(design: Design, details: Details) -> Iterator[str]:
    net = details.area_basis == AreaBasis.NET_AREA
    if design.is_disk and not net:
        yield "Flow area is set by: for a rupture disk, choose the minimum net flow area."
    if net and not design.is_disk and design.device_kind != DeviceKind.NON_RECLOSING:
        yield "Flow area is set by: for a valve, choose the nozzle throat, or lift and seat."


def _listed(terms: Iterable[Term]) -> str:
    return ", ".join(term.label.lower() for term in terms)
