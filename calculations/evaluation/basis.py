"""Which methods serve which devices, and whether a basis makes sense."""

import math
from collections import Counter
from collections.abc import Iterator

from calculations.devices import CertifiedFigure, Design, Size
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.evaluation.inputs import Basis
from calculations.evaluation.rules import Rules
from calculations.methods import Procedure, procedure_for, procedures
from calculations.pressure import overpressure_rule
from calculations.rating import Duty
from calculations.rating.scope import check_figure
from calculations.rounding import readable
from calculations.vocabulary import DeviceKind, Fluid, Method, Section, Service
from calculations.worksheet import Worksheet

_MOST_PSIG = 1_000_000


def methods_for(
    section: Section,
    device_kind: DeviceKind | None = None,
    service: Service = Service.GENERAL,
    edition: str | None = None,
) -> tuple[Method, ...]:
    """The methods open to a device, production samples last. Section III has none.

    >>> [str(method) for method in methods_for(Section.IV, DeviceKind.SAFETY_VALVE, Service.STEAM_BOILER)]
    ['coefficient', 'three-valve', 'production']
    """
    rules = get_edition(edition)
    if device_kind and not rules.certifiable.has_kind(section, device_kind) and _is_special(device_kind):
        return ()
    suited = [procedure.method for procedure in procedures() if device_kind is None or _serves(procedure, device_kind)]
    return tuple(one for one in suited if (section, one) in rules.methods and (service, one) not in rules.rating.barred)


def _is_special(kind: DeviceKind) -> bool:
    """Any section can judge the tests of a pilot-operated valve. Whether it may certify one is asked of the design."""
    return kind != DeviceKind.PILOT_OPERATED


def _serves(procedure: Procedure, kind: DeviceKind) -> bool:
    has_its_own = any(other.device_kind == kind for other in procedures())
    return not procedure.certifies or procedure.device_kind == (kind if has_its_own else None)


def validate_basis(basis: Basis) -> None:
    """Refuse a basis on which no series could ever be acceptable, giving every reason."""
    rules = rules_for(basis)
    allowed = rules.scoped(rules.edition.test_fluids)
    if allowed and basis.fluid not in allowed.fluids:
        fluids = " or ".join(allowed.fluids)
        raise Refusal(f"This device is tested on {fluids}, not on {basis.fluid} ({allowed.clause}).")


def rules_for(basis: Basis) -> Rules:
    """The rules of a basis that can be evaluated. A wrong test fluid can: its runs do not count."""
    if all(section != basis.section for section, _ in get_edition(basis.edition).methods):
        raise Refusal(
            f"Section {basis.section} devices are listed and rated, not evaluated: its test rules are not implemented."
        )
    overpressure_rule(basis.section, basis.service, basis.edition)
    problems = [*_method_problems(basis), *_certified_problems(basis)]
    if basis.design:
        problems += _design_problems(basis.design, basis)
    if problems:
        raise Refusal(*problems)
    return Rules(basis)


def _method_problems(basis: Basis) -> Iterator[str]:
    method = basis.method
    kind = basis.device_kind
    methods = methods_for(basis.section, kind, basis.service, basis.edition)
    if kind and not methods:
        yield f"Section {basis.section} has no rules for a {kind.label.lower()}."
    elif method not in methods:
        device = f" for a {kind.label.lower()}" if kind else ""
        service = "" if basis.service == Service.GENERAL else f" in {basis.service} service"
        yield f"Section {basis.section} has no {method} method{device}{service}; it has: {', '.join(methods)}."
    if basis.fluid not in (fluids := procedure_for(method).fluids):
        listed = " or ".join(filter(None, (", ".join(fluids[:-1]), fluids[-1])))
        yield f"The {method} method is for {listed}, not for {basis.fluid}."
    if basis.tested_without_pilot and kind not in (None, DeviceKind.PILOT_OPERATED):
        clause = get_edition(basis.edition).clauses.pilot
        yield f"Only a pilot-operated valve can be tested without its pilot ({clause})."


def _certified_problems(basis: Basis) -> Iterator[str]:
    if procedure_for(basis.method).certifies:
        return
    if not basis.certified:
        yield "Production samples need the certified coefficient, slope, flow factor, capacity or flow resistance."
    for figure in basis.certified:
        yield from _figure_problems(figure, basis)


def _figure_problems(figure: CertifiedFigure, basis: Basis) -> Iterator[str]:
    name = f"The certified figure {readable(figure.value)}"
    procedure = procedure_for(figure.method)
    disk = procedure.is_resistance
    if not math.isfinite(figure.value) or figure.value < 0 or (figure.value == 0 and not disk):
        yield f"{name} must be {'zero or more' if disk else 'more than zero'}."
    if figure.method not in methods_for(basis.section, None, basis.service, basis.edition):
        yield f"{name} is by the {figure.method} method, which Section {basis.section} does not have in this service."
    elif figure.value > 0 and not disk and not procedure.is_factor:
        duty = Duty(section=basis.section, fluid=basis.fluid, service=basis.service, edition=basis.edition)
        try:
            check_figure(Worksheet(), figure, duty, figure.set_pressure_psig or 1.0)
        except Refusal as refusal:
            yield from refusal.problems
    if basis.device_kind and disk != (basis.device_kind == DeviceKind.RUPTURE_DISK):
        yield f"{name} is by the {figure.method} method, which is not for a {basis.device_kind.label.lower()}."


def _design_problems(design: Design, basis: Basis) -> Iterator[str]:
    for name, count in Counter(size.name for size in design.sizes).items():
        if count > 1:
            yield f"The design has {count} sizes named “{name}”."
    for size in design.sizes:
        yield from _size_problems(size)
    on_water = basis.fluid == Fluid.WATER
    if basis.section == Section.VIII and design.fluids and all((f == Fluid.WATER) != on_water for f in design.fluids):
        clause = get_edition(basis.edition).clauses.test_fluids
        yield f"A test on {basis.fluid} cannot certify a design for {' or '.join(design.fluids)} ({clause})."


def _size_problems(size: Size) -> Iterator[str]:
    lengths = (size.inlet_diameter_in, size.diameter_in, size.lift_in, size.area_in2)
    if any(figure is not None and not 0 < figure < math.inf for figure in lengths):
        yield f"Size {size.name} of the design: its diameters, lift and area must be more than zero."
    if not 0 <= size.min_pressure_psig <= size.max_pressure_psig <= _MOST_PSIG:
        yield f"Size {size.name} of the design: its pressure range must run upward, within 0 to {_MOST_PSIG:,} psig."
