"""What a certified figure may be used to rate."""

from collections.abc import Iterable

import numpy as np

from calculations import flow
from calculations.arrays import Floats, exceeds, refuse_where, require_positive
from calculations.devices import CertifiedFigure, Design, Size
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.methods import procedure_for
from calculations.pressure import SAME_PRESSURE, overpressure_rule
from calculations.rating.duty import Duty
from calculations.rounding import readable, round_coefficient
from calculations.vocabulary import AreaBasis, Fluid, Method, Section, Service
from calculations.wording import say
from calculations.worksheet import Worksheet


def fluids_rated(section: Section, service: Service = Service.GENERAL, edition: str | None = None) -> tuple[Fluid, ...]:
    """The fluids that a Section has formulas for. Boiler valves are rated in steam, those for hot water too."""
    return get_edition(edition).certifiable.fluids_for(section, service)


def check_duty(figure: CertifiedFigure, duty: Duty, set_psig: Floats) -> None:
    rule = overpressure_rule(duty.section, duty.service, duty.edition)
    require_positive(set_psig, "set pressure", "psig")
    if duty.fluid not in (fluids := fluids_rated(duty.section, duty.service, duty.edition)):
        rated = " or ".join(fluids)
        raise Refusal(f"Section {duty.section} {duty.service} service is rated on {rated}, not on {duty.fluid}.")
    if least := rule.least_set_psig:
        message = f"A set pressure of {{}} psig is under the {{}} psig from which Section {duty.section} is rated here"
        wrong = exceeds(least.value * (1 - SAME_PRESSURE), set_psig)
        refuse_where(wrong, f"{message} ({least.clause}).", set_psig, least.value)
    by_controller = procedure_for(figure.method).by_controller
    if duty.superheat_factor is not None and (duty.fluid != Fluid.STEAM or by_controller):
        raise Refusal("A superheat factor is for steam through a spring-loaded or pilot-operated valve only.")
    if duty.operating_pressure_psig is not None and not by_controller:
        raise Refusal("An operating pressure rates a power-actuated valve only.")


def check_back_pressure(sheet: Worksheet, duty: Duty, set_psig: Floats) -> None:
    """A choked nozzle does not feel it, but the disk of a spring-loaded valve does."""
    most = get_edition(duty.edition).rating.back_pressure_pct
    if duty.fluid != Fluid.WATER and np.any(exceeds(duty.back_pressure_psig, most.share * set_psig)):
        sheet.warn(most.clause, say("high-back-pressure", back=duty.back_pressure_psig, most=most.value))


def check_figure(sheet: Worksheet, figure: CertifiedFigure, duty: Duty, set_psig: Floats) -> None:
    _check_method(figure.method, duty)
    require_positive(figure.value, f"certified figure ({figure.method.label.lower()})")
    if figure.fluid and (figure.fluid == Fluid.WATER) != (duty.fluid == Fluid.WATER):
        raise Refusal(f"A figure earned on {figure.fluid} never rates {duty.fluid}: liquids are certified apart.")
    if procedure_for(figure.method).uses_area:
        _check_coefficient(sheet, figure, duty)
    message = "The figure is certified at a set pressure of {} psig only, not at {} psig."
    refuse_where(~holds_at(figure, set_psig), message, figure.set_pressure_psig, set_psig)


def _check_method(method: Method, duty: Duty) -> None:
    edition = get_edition(duty.edition)
    procedure = procedure_for(method)
    if procedure.cannot_rate:
        raise Refusal(procedure.cannot_rate.format(clauses=edition.clauses))
    name = method.label.lower()
    if duty.fluid not in procedure.rated_fluids:
        raise Refusal(f"A {name} certification rates {' or '.join(procedure.rated_fluids)}, not {duty.fluid}.")
    if duty.section not in (sections := edition.sections_rating(method)):
        if not sections:
            raise Refusal(f"The edition {edition.key} has no {name} certification.")
        raise Refusal(f"A {name} certification is for Section {' or '.join(sections)}, not Section {duty.section}.")
    if (duty.service, method) in edition.rating.barred:
        others = [one for one in edition.services[duty.section] if (one, method) not in edition.rating.barred]
        raise Refusal(
            f"In Section {duty.section} a {name} rates {' or '.join(others)} service only, "
            f"not a {duty.service.replace('-', ' ')} ({edition.rating_clause(duty.section, method)})."
        )


def _check_coefficient(sheet: Worksheet, figure: CertifiedFigure, duty: Duty) -> None:
    edition = get_edition(duty.edition)
    k = figure.value
    over = f"A coefficient K of {readable(k)} is over"
    cap = edition.cap_for_rating(duty.section)
    if cap is not None and exceeds(k, cap):
        raise Refusal(
            f"{over} the limit of {cap}. If it is an API effective coefficient, it goes with "
            "another area: use the certified K and the actual area. If it is a tested K_D, it still needs "
            f"its factor of {edition.derating}, which gives {round_coefficient(min(edition.derating * k, cap))}."
        )
    if k > 1:
        raise Refusal(f"{over} 1, which is more than an ideal nozzle flows.")
    if cap is None and edition.usual_cap and exceeds(k, edition.usual_cap):
        capped = " and ".join(section for section in Section if section in edition.coefficient_cap)
        remark = say("k-over-other-caps", k=k, cap=edition.usual_cap, sections=capped)
        sheet.warn(edition.rating_clause(duty.section, figure.method), remark)


def _holds_upward(figure: CertifiedFigure) -> bool:
    return procedure_for(figure.method).is_factor


def holds_at(figure: CertifiedFigure, set_psig: Floats) -> Floats:
    if figure.set_pressure_psig is None:
        return np.True_
    same = np.isclose(set_psig, figure.set_pressure_psig, rtol=SAME_PRESSURE, atol=0)
    return same | (set_psig > figure.set_pressure_psig) if _holds_upward(figure) else same


def pressure_range_psig(figure: CertifiedFigure, size: Size) -> tuple[float, float]:
    """The set pressures at which a figure holds in a size. A combination factor holds from its test up, UG-132(b)."""
    if (tested := figure.set_pressure_psig) is None:
        return size.min_pressure_psig, size.max_pressure_psig
    return tested, max(tested, size.max_pressure_psig) if _holds_upward(figure) else tested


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
    if _holds_upward(of_size[0]):
        listed = f"from {readable(pressures[0])}"
    raise Refusal(f"Size {size} is certified at set pressures {listed} psig only, not at {readable(set_psig)} psig.")


def _precedence(figure: CertifiedFigure) -> tuple[float, float]:
    return -(figure.set_pressure_psig or 0) if _holds_upward(figure) else 0, figure.value


def size_area_in2(size: Size, basis: AreaBasis = AreaBasis.NOZZLE) -> float:
    """The listed flow area, or else the one that the size's dimensions give."""
    if size.area_in2 is not None:
        return size.area_in2
    if size.diameter_in and basis == AreaBasis.NOZZLE:
        return flow.circle_area_in2(size.diameter_in)
    if size.diameter_in and size.lift_in and size.seat_angle_deg and basis == AreaBasis.LIFT:
        return flow.seat_area_in2(size.diameter_in, size.lift_in, size.seat_angle_deg)
    raise Refusal(f"Size {size.name} has neither a flow area nor the dimensions that give one.")
