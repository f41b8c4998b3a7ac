"""Which methods serve which devices, and whether a basis makes sense."""

import math
from collections import Counter
from collections.abc import Iterator

from calculations.devices import CertifiedFigure, Design, Size
from calculations.editions import CURRENT_EDITION, get_edition
from calculations.errors import Refusal
from calculations.evaluation.inputs import Basis
from calculations.evaluation.rules import DISK_METHODS, WATER_METHODS, Rules
from calculations.pressure import overpressure_rule
from calculations.rating import Duty
from calculations.rating.scope import check_figure
from calculations.rounding import readable
from calculations.vocabulary import DeviceKind, Fluid, Method, Section, Service
from calculations.worksheet import Worksheet

_MOST_PSIG = 1_000_000
_VALVE_METHODS = (Method.COEFFICIENT, Method.SLOPE, Method.THREE_VALVE, *WATER_METHODS)
_OWN_METHODS = {
    DeviceKind.RUPTURE_DISK: DISK_METHODS,
    DeviceKind.DISK_COMBINATION: (Method.COMBINATION,),
    DeviceKind.POWER_ACTUATED: (Method.POWER_ACTUATED,),
}
_ONLY_IN = {
    DeviceKind.POWER_ACTUATED: Section.I,
    DeviceKind.TEMPERATURE_AND_PRESSURE: Section.IV,
    DeviceKind.RUPTURE_DISK: Section.VIII,
    DeviceKind.DISK_COMBINATION: Section.VIII,
    DeviceKind.BREAKING_PIN: Section.VIII,
    DeviceKind.NON_RECLOSING: Section.VIII,
}


def methods_for(
    section: Section,
    device_kind: DeviceKind | None = None,
    service: Service = Service.GENERAL,
    edition: str = CURRENT_EDITION,
) -> tuple[Method, ...]:
    """The methods open to a device, production samples last. Section III has none.

    >>> [str(method) for method in methods_for(Section.IV, DeviceKind.SAFETY_VALVE, Service.STEAM_BOILER)]
    ['coefficient', 'three-valve', 'production']
    """
    if device_kind and _ONLY_IN.get(device_kind, section) != section:
        return ()
    suited = (*_OWN_METHODS.get(device_kind, _VALVE_METHODS), Method.PRODUCTION) if device_kind else tuple(Method)
    known = get_edition(edition).methods
    barred = Method.SLOPE if service == Service.STEAM_BOILER else None
    return tuple(method for method in suited if (section, method) in known and method != barred)


def validate_basis(basis: Basis) -> None:
    """Refuse a basis on which no series could ever be acceptable, giving every reason."""
    rules = rules_for(basis)
    allowed = rules.scoped(rules.edition.test_fluids)
    if allowed and basis.fluid not in allowed.fluids:
        fluids = " or ".join(allowed.fluids)
        raise Refusal(f"This device is tested on {fluids}, not on {basis.fluid} ({allowed.clause}).")


def rules_for(basis: Basis) -> Rules:
    """The rules of a basis that can be evaluated. A wrong test fluid can: its runs do not count."""
    get_edition(basis.edition)
    if basis.section == Section.III:
        raise Refusal("Section III devices are listed and rated, not evaluated: its test rules are not implemented.")
    overpressure_rule(basis.section, basis.service, basis.edition)
    problems = [*_method_problems(basis), *_certified_problems(basis)]
    if basis.design:
        problems += _design_problems(basis.design, basis)
    if problems:
        raise Refusal(*problems)
    return Rules(basis)


def _method_problems(basis: Basis) -> Iterator[str]:
    method, kind = basis.method, basis.device_kind
    methods = methods_for(basis.section, kind, basis.service, basis.edition)
    if kind and not methods:
        yield f"Section {basis.section} has no rules for a {kind.label.lower()}."
    elif method not in methods:
        device = f" for a {kind.label.lower()}" if kind else ""
        service = "" if basis.service == Service.GENERAL else f" in {basis.service} service"
        yield f"Section {basis.section} has no {method} method{device}{service}; it has: {', '.join(methods)}."
    if method in WATER_METHODS and basis.fluid != Fluid.WATER:
        yield f"The {method} method is for water, not for {basis.fluid}."
    if method in (Method.SLOPE, Method.COMBINATION) and basis.fluid == Fluid.WATER:
        yield f"The {method} method is for steam, air or gas, not for water."
    if basis.tested_without_pilot and kind not in (None, DeviceKind.PILOT_OPERATED):
        yield "Only a pilot-operated valve can be tested without its pilot (UG-131(c)(4))."


def _certified_problems(basis: Basis) -> Iterator[str]:
    if basis.method != Method.PRODUCTION:
        return
    if not basis.certified:
        yield "Production samples need the certified coefficient, slope, flow factor, capacity or flow resistance."
    for figure in basis.certified:
        yield from _figure_problems(figure, basis)


def _figure_problems(figure: CertifiedFigure, basis: Basis) -> Iterator[str]:
    name, disk = f"The certified figure {readable(figure.value)}", figure.method in DISK_METHODS
    if not math.isfinite(figure.value) or figure.value < 0 or (figure.value == 0 and not disk):
        yield f"{name} must be {'zero or more' if disk else 'more than zero'}."
    if figure.method not in methods_for(basis.section, None, basis.service, basis.edition):
        yield f"{name} is by the {figure.method} method, which Section {basis.section} does not have in this service."
    elif figure.value > 0 and not disk and figure.method != Method.COMBINATION:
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
        yield f"A test on {basis.fluid} cannot certify a design for {' or '.join(design.fluids)} (UG-131(b))."


def _size_problems(size: Size) -> Iterator[str]:
    lengths = (size.inlet_diameter_in, size.diameter_in, size.lift_in, size.area_in2)
    if any(figure is not None and not 0 < figure < math.inf for figure in lengths):
        yield f"Size {size.name} of the design: its diameters, lift and area must be more than zero."
    if not 0 <= size.min_pressure_psig <= size.max_pressure_psig <= _MOST_PSIG:
        yield f"Size {size.name} of the design: its pressure range must run upward, within 0 to {_MOST_PSIG:,} psig."
