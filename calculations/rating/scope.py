"""What a certified figure may be used to rate."""

from collections.abc import Iterable

import numpy as np

from calculations import flow
from calculations.arrays import Floats, exceeds, refuse_where, require_positive
from calculations.devices import CertifiedFigure, Design, Size
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.pressure import SAME_PRESSURE, overpressure_rule
from calculations.rating.duty import Duty
from calculations.rounding import readable
from calculations.vocabulary import AreaBasis, Fluid, Method, Section, Service
from calculations.worksheet import Worksheet

_COMPRESSIBLE = (Fluid.STEAM, Fluid.AIR, Fluid.GAS)
_FLUIDS = {
    Service.ORGANIC_VAPOR: (Fluid.STEAM, Fluid.GAS),
    Service.MAIN_STEAM: (Fluid.STEAM,),
    Service.LIQUEFIED_GAS: _COMPRESSIBLE,
}
_METHODS: dict[Method, tuple[tuple[Section, ...], tuple[Fluid, ...]]] = {
    Method.COEFFICIENT: (tuple(Section), tuple(Fluid)),
    Method.SLOPE: (tuple(Section), _COMPRESSIBLE),
    Method.THREE_VALVE: (tuple(Section), tuple(Fluid)),
    Method.FLOW_FACTOR: ((Section.III, Section.VIII), (Fluid.WATER,)),
    Method.LOG_LINE: ((Section.VIII,), (Fluid.WATER,)),
    Method.POWER_ACTUATED: ((Section.I,), (Fluid.STEAM,)),
}
_NO_CAPACITY = {
    Method.COMBINATION: "A combination factor multiplies the rating of a valve: the valve's own figure is needed too.",
    Method.PRODUCTION: "Production samples certify no figure to rate from.",
}
_DISK = "A rupture disk has a flow resistance and no capacity of its own: rate the system that it is in (UG-127)."


def fluids_rated(section: Section, service: Service = Service.GENERAL) -> tuple[Fluid, ...]:
    """The fluids that a Section has formulas for. Boiler valves are rated in steam, those for hot water too."""
    return _FLUIDS.get(service, (Fluid.STEAM,) if section in (Section.I, Section.IV) else tuple(Fluid))


def check_duty(figure: CertifiedFigure, duty: Duty, set_psig: Floats) -> None:
    rule = overpressure_rule(duty.section, duty.service, duty.edition)
    require_positive(set_psig, "set pressure", "psig")
    if duty.fluid not in (fluids := fluids_rated(duty.section, duty.service)):
        rated = " or ".join(fluids)
        raise Refusal(f"Section {duty.section} {duty.service} service is rated on {rated}, not on {duty.fluid}.")
    if least := rule.least_set_psig:
        message = f"A set pressure of {{}} psig is under the {{}} psig from which Section {duty.section} is rated here"
        wrong = exceeds(least.value * (1 - SAME_PRESSURE), set_psig)
        refuse_where(wrong, f"{message} ({least.clause}).", set_psig, least.value)
    if duty.superheat_factor is not None and (duty.fluid != Fluid.STEAM or figure.method == Method.POWER_ACTUATED):
        raise Refusal("A superheat factor is for steam through a spring-loaded or pilot-operated valve only.")
    if duty.operating_pressure_psig is not None and figure.method != Method.POWER_ACTUATED:
        raise Refusal("An operating pressure rates a power-actuated valve only.")


def check_figure(sheet: Worksheet, figure: CertifiedFigure, duty: Duty, set_psig: Floats) -> None:
    _check_method(figure.method, duty)
    require_positive(figure.value, f"certified figure ({figure.method.label.lower()})")
    if figure.fluid and (figure.fluid == Fluid.WATER) != (duty.fluid == Fluid.WATER):
        raise Refusal(f"A figure earned on {figure.fluid} never rates {duty.fluid}: liquids are certified apart.")
    if figure.method == Method.COEFFICIENT:
        _check_coefficient(sheet, figure.value, duty)
    message = "The figure is certified at a set pressure of {} psig only, not at {} psig."
    refuse_where(~holds_at(figure, set_psig), message, figure.set_pressure_psig, set_psig)


def _check_method(method: Method, duty: Duty) -> None:
    if method not in _METHODS:
        raise Refusal(_NO_CAPACITY.get(method, _DISK))
    sections, fluids = _METHODS[method]
    name = method.label.lower()
    if duty.fluid not in fluids:
        raise Refusal(f"A {name} certification rates {' or '.join(fluids)}, not {duty.fluid}.")
    if duty.section not in sections:
        raise Refusal(f"A {name} certification is for Section {' or '.join(sections)}, not Section {duty.section}.")
    if method == Method.SLOPE and duty.service == Service.STEAM_BOILER:
        raise Refusal("In Section IV a slope rates hot-water service only, not a steam boiler (HG-402.3(b)).")


def _check_coefficient(sheet: Worksheet, k: float, duty: Duty) -> None:
    """Section III, which has no test rules here, is held to the limit of Section VIII."""
    caps = get_edition(duty.edition).coefficient_cap
    cap = caps.get(duty.section, caps[Section.VIII]).value
    if not exceeds(k, cap):
        return
    over = f"A coefficient K of {readable(k)} is over"
    if duty.section != Section.IV:
        raise Refusal(
            f"{over} the limit of {cap}. If it is an API effective coefficient, it goes with "
            "another area: use the certified K and the actual area."
        )
    if k > 1:
        raise Refusal(f"{over} 1, which is more than an ideal nozzle flows.")
    sheet.warn("HG-402.3(a)", f"{over} the {cap} at which Sections I and VIII stop.")


def holds_at(figure: CertifiedFigure, set_psig: Floats) -> Floats:
    if figure.set_pressure_psig is None:
        return np.True_
    same = np.isclose(set_psig, figure.set_pressure_psig, rtol=SAME_PRESSURE, atol=0)
    return same | (set_psig > figure.set_pressure_psig) if figure.method == Method.COMBINATION else same


def pressure_range_psig(figure: CertifiedFigure, size: Size) -> tuple[float, float]:
    """The set pressures at which a figure holds in a size. A combination factor holds from its test up, UG-132(b)."""
    if (tested := figure.set_pressure_psig) is None:
        return size.min_pressure_psig, size.max_pressure_psig
    return tested, max(tested, size.max_pressure_psig) if figure.method == Method.COMBINATION else tested


def in_range(size: Size, set_psig: Floats) -> Floats:
    return np.logical_not(exceeds(size.min_pressure_psig, set_psig) | exceeds(set_psig, size.max_pressure_psig))


def certified_size(design: Design, name: str | None, fluid: Fluid, set_psig: float) -> Size:
    """The size of that name, if the design is certified in it for this fluid and pressure."""
    if fluid not in design.fluids:
        raise Refusal(f"The design is certified for {' and '.join(design.fluids)}, not for {fluid}.")
    size = next((size for size in design.sizes if size.name == name), None)
    if size is None:
        problem = f"Size “{name}” is not certified" if name else "A size is needed"
        raise Refusal(f"{problem}; the sizes are {', '.join(size.name for size in design.sizes)}.")
    if not in_range(size, set_psig):
        raise Refusal(
            f"A set pressure of {readable(set_psig)} psig is outside the certified range of size {size.name}, "
            f"{readable(size.min_pressure_psig)} to {readable(size.max_pressure_psig)} psig."
        )
    return size


def figure_for(figures: Iterable[CertifiedFigure], size: str, set_psig: float) -> CertifiedFigure:
    """Which of a certification's figures holds for a size and set pressure; the lowest, should several.

    Of combination factors the one tested nearest below governs, be it higher or lower than that of all sizes.
    """
    of_size = [figure for figure in figures if figure.size in (None, size)]
    if not of_size:
        raise Refusal(f"No figure is certified for size “{size}”.")
    if holding := [figure for figure in of_size if holds_at(figure, set_psig)]:
        return min(holding, key=_precedence)
    pressures = sorted(figure.set_pressure_psig or 0 for figure in of_size)
    listed = f"of {', '.join(map(readable, pressures))}"
    if of_size[0].method == Method.COMBINATION:
        listed = f"from {readable(pressures[0])}"
    raise Refusal(f"Size {size} is certified at set pressures {listed} psig only, not at {readable(set_psig)} psig.")


def _precedence(figure: CertifiedFigure) -> tuple[float, float]:
    return -(figure.set_pressure_psig or 0) if figure.method == Method.COMBINATION else 0, figure.value


def size_area_in2(size: Size, basis: AreaBasis = AreaBasis.NOZZLE) -> float:
    """The listed flow area, or else the one that the size's dimensions give."""
    if size.area_in2 is not None:
        return size.area_in2
    if size.diameter_in and basis == AreaBasis.NOZZLE:
        return flow.circle_area_in2(size.diameter_in)
    if size.diameter_in and size.lift_in and size.seat_angle_deg and basis == AreaBasis.LIFT:
        return flow.seat_area_in2(size.diameter_in, size.lift_in, size.seat_angle_deg)
    raise Refusal(f"Size {size.name} has neither a flow area nor the dimensions that give one.")
