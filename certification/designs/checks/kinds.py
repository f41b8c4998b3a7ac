"""Which section, service, kind of device, designator and fluids go together."""

from collections.abc import Iterable, Iterator

from calculations.editions import get_edition
from calculations.vocabulary import AreaBasis, Blowdown, DeviceKind, Fluid, Section, Service, Term
from certification.designs.entries import Details
from certification.designs.models import Design


def implied_designator(design: Design, edition: str | None = None) -> str:
    """Here and below, the current edition governs unless another is named."""
    return get_edition(edition).certifiable.designator_for(Section(design.section), DeviceKind(design.device_kind))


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


def identity_problems(design: Design, edition: str | None = None) -> Iterator[str]:
    rules = get_edition(edition)
    section = Section(design.section)
    service = Service(design.service)
    kind = DeviceKind(design.device_kind)
    if service not in (services := rules.services[section]):
        yield f"Service: {section.label} has no service “{service.label}”. It has: {_listed(services)}."
    if not rules.certifiable.has_kind(section, kind):
        yield f"Device kind: {section.label} does not certify a {kind.label.lower()}."
    elif design.designator != (implied := implied_designator(design, edition)):
        yield f"Designator: a {section.label} {kind.label.lower()} is stamped {implied}, not {design.designator}."
    barred = rules.certifiable.kinds_barred
    if kind in barred.get(service, ()):
        others = [one for one in services if kind not in barred.get(one, ())]
        yield f"Service: a {kind.label.lower()} is for {_spaced(others)}, not for a {_spaced([service])}."


def fluid_problems(design: Design, details: Details, edition: str | None = None) -> Iterator[str]:
    if not details.fluids:
        yield "Certified for: choose at least one fluid."
    certifiable = get_edition(edition).certifiable
    scope = certifiable.fluid_scope(Section(design.section), Service(design.service), DeviceKind(design.device_kind))
    if scope is None:
        return
    rated = certifiable.fluids[scope]
    if others := [fluid for fluid in details.fluids if fluid not in rated]:
        yield f"Certified for: “{scope.label}” is rated on {_listed(rated)} only, not on {', '.join(others)}."


def area_basis_problems(design: Design, details: Details) -> Iterator[str]:
    net = details.area_basis == AreaBasis.NET_AREA
    if design.is_disk and not net:
        yield "Flow area is set by: for a rupture disk, choose the minimum net flow area."
    if net and not design.is_disk and design.device_kind != DeviceKind.NON_RECLOSING:
        yield "Flow area is set by: for a valve, choose the nozzle throat, or lift and seat."


def _listed(terms: Iterable[Term]) -> str:
    return ", ".join(term.label.lower() for term in terms)


def _spaced(services: Iterable[Service]) -> str:
    return " or ".join(service.replace("-", " ") for service in services) or "no service of this section"
