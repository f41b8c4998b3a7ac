"""What a rupture disk or a spring-loaded non-reclosing device may be credited with, UG-127."""

import math
from dataclasses import dataclass, replace

from calculations import flow
from calculations.arrays import exceeds, require_not_negative, require_positive
from calculations.conversion.pipe_flow import share_of_ideal_flow
from calculations.devices import CertifiedFigure
from calculations.editions import get_edition
from calculations.editions.a99 import A99
from calculations.editions.limits import Limit
from calculations.errors import Refusal
from calculations.geometry import pipe_bore_in
from calculations.geometry.standards import nps_text
from calculations.pressure import rating_pressure_step
from calculations.rating import Duty, rate, scope
from calculations.rating.gas import with_gas_figures
from calculations.rating.liquid import liquid_density_lb_ft3
from calculations.rating.superheat import superheat_factor
from calculations.rounding import readable
from calculations.unstated import Unstated, is_stated, listed
from calculations.vocabulary import Fluid, Method, Section
from calculations.wording import Amount, say
from calculations.worksheet import Result, Worksheet

LOWEST_K = 1.001
USUAL_FRICTION = Unstated(0.02)
SHARP_ENTRANCE = Unstated(0.5)
SUSPICIOUSLY_SMOOTH = 0.009
"""Clean steel pipe of NPS 48 is at about 0.01, and a Fanning factor is a quarter of the Darcy factor."""

# The figures of 1998, for programs that import them. A rating reads the edition of its duty.
ASSUMED_COEFFICIENT = CertifiedFigure(method=Method.COEFFICIENT, value=A99.disk_systems.non_reclosing_coefficient.value)
UNTESTED_RESISTANCE = A99.disk_systems.untested_resistance.value
SYSTEM_FACTOR = A99.disk_systems.system_factor.value
MAX_INLET_DIAMETERS = A99.disk_systems.most_inlet_diameters
MAX_DISCHARGE_DIAMETERS = A99.disk_systems.most_discharge_diameters


@dataclass(frozen=True, kw_only=True)
class Piping:
    """The line that a disk is in, taken as of one bore: where it varies, the smallest."""

    diameter_in: float
    inlet_length_in: float
    discharge_length_in: float
    friction_factor: float = USUAL_FRICTION
    """Darcy's."""
    fittings_resistance: float = SHARP_ENTRANCE
    """Velocity heads of the entrance, elbows, tees and valves; that of the exit is added here."""

    def __post_init__(self) -> None:
        require_positive(self.diameter_in, "pipe diameter", "in")
        require_not_negative(self.inlet_length_in, "inlet length", "in")
        require_not_negative(self.discharge_length_in, "discharge length", "in")
        require_positive(self.friction_factor, "friction factor")
        require_not_negative(self.fittings_resistance, "resistance of the fittings")


def non_reclosing_capacity(duty: Duty, set_psig: float, area_in2: float, clause: str | None = None) -> Result:
    """K = 0.62 on the smallest opening of a device that has no certified figure."""
    coefficient = get_edition(duty.edition).disk_systems.non_reclosing_coefficient
    if clause is not None:
        coefficient = Limit(coefficient.value, clause)
    return _with_assumed(coefficient, duty, set_psig, area_in2)


def short_disk_capacity(
    duty: Duty, burst_psig: float, net_area_in2: float, piping: Piping, *, disk_nps: float, pipe_nps: float
) -> Result:
    """A disk near the vessel that discharges straight to the atmosphere, UG-127(a)(2)(a)."""
    require_positive(disk_nps, "size of the disk")
    require_positive(pipe_nps, "size of the pipe")
    _check_short_line(duty, piping, disk_nps, pipe_nps)
    _check_net_area(duty, net_area_in2, piping, disk_nps, pipe_nps)
    return _with_assumed(get_edition(duty.edition).disk_systems.short_line_coefficient, duty, burst_psig, net_area_in2)


def _check_short_line(duty: Duty, piping: Piping, disk_nps: float, pipe_nps: float) -> None:
    rules = get_edition(duty.edition).disk_systems
    problems = []
    if duty.back_pressure_psig != 0:
        problems.append("The disk must discharge to the atmosphere, with no back pressure.")
    for name, length_in, most in (
        ("inlet", piping.inlet_length_in, rules.most_inlet_diameters),
        ("discharge pipe", piping.discharge_length_in, rules.most_discharge_diameters),
    ):
        diameters = length_in / piping.diameter_in
        if exceeds(diameters, most):
            problems.append(f"The {name} is {readable(diameters, 3)} diameters long; the limit is {readable(most)}.")
    if pipe_nps < disk_nps:
        problems.append(f"The pipe, NPS {readable(pipe_nps)}, is smaller than the disk, NPS {readable(disk_nps)}.")
    if problems:
        raise Refusal(*problems, "Rate the system by its flow resistance instead.")


def _check_net_area(duty: Duty, net_area_in2: float, piping: Piping, disk_nps: float, pipe_nps: float) -> None:
    limits = get_edition(duty.edition).geometry
    standard = _bore_in(pipe_nps, "pipe")
    if exceeds(piping.diameter_in, (1 + limits.bore_over_pipe_pct / 100) * standard):
        raise Refusal(
            f"A pipe of {nps_text(pipe_nps)} has a bore of about {readable(standard)} in, "
            f"not {readable(piping.diameter_in)} in. Check the diameter and its unit."
        )
    pipe = flow.circle_area_in2(piping.diameter_in)
    if exceeds(net_area_in2, pipe):
        raise Refusal(f"A net area of {readable(net_area_in2)} in² is over the pipe's {readable(pipe, 4)} in².")
    disk = flow.circle_area_in2(_bore_in(disk_nps, "disk"))
    if exceeds(net_area_in2, (1 + limits.net_area_rounding_pct / 100) * disk):
        raise Refusal(
            f"A net area of {readable(net_area_in2)} in² is over the {readable(disk, 4)} in² that a disk of "
            f"{nps_text(disk_nps)} can have, however large its pipe is ({limits.net_area_clause})."
        )


def _bore_in(nps: float, part: str) -> float:
    bore = pipe_bore_in(nps)
    if bore is None:
        raise Refusal(f"The size of the {part}, NPS {readable(nps)}, is not a nominal pipe size. Give it in inches.")
    return bore


def _with_assumed(coefficient: Limit, duty: Duty, set_psig: float, area_in2: float) -> Result:
    _check_duty(duty, set_psig)
    figure = CertifiedFigure(method=Method.COEFFICIENT, value=coefficient.value)
    rating = rate(figure, duty, set_psig, area_in2=area_in2)
    sheet = Worksheet(findings=list(rating.findings))
    sheet.show("assumed-coefficient", coefficient.value, coefficient.clause)
    sheet.steps += rating.steps[:-1]  # The last step rounds the capacity for a nameplate.
    return sheet.result(rating.capacity, rating.unit)


def disk_system_capacity(
    duty: Duty,
    burst_psig: float,
    piping: Piping,
    flow_resistance: float | None = None,
    *,
    disk_nps: float | None = None,
) -> Result:
    """Any disk system: 0.90 of the flow that its total resistance allows, UG-127(a)(2)(b).

    K_R refers to the disk's own size. Where that is under the pipe's, the whole line is taken at the disk's bore.
    """
    _check_duty(duty, burst_psig)
    factor = get_edition(duty.edition).disk_systems.system_factor
    clause = factor.clause
    unit = flow.USUAL_UNIT[duty.fluid]
    pressure = rating_pressure_step(burst_psig, duty.section, duty.service, edition=duty.edition)
    flow.pressure_drop_psi(pressure.value, duty.outlet_psia)
    sheet = Worksheet([pressure])
    _point_out_defaults(sheet, piping, disk_nps, clause)
    if disk_nps is not None:
        bores = {"D_p": piping.diameter_in, "D_d": _bore_in(disk_nps, "disk")}
        piping = replace(piping, diameter_in=sheet.show("system-bore", min(bores.values()), clause, **bores))
    area = sheet.show("system-pipe-area", flow.circle_area_in2(piping.diameter_in), clause, D=piping.diameter_in)
    resistance = _total_resistance(sheet, duty, piping, flow_resistance, clause)
    system_flow = _liquid_flow if duty.fluid == Fluid.WATER else _gas_flow
    passed = system_flow(sheet, duty, pressure.value, area, resistance, clause)
    rated = sheet.show(
        "system-capacity", factor.value * passed, clause, unit=unit, factor=factor.value, W=Amount(passed, unit)
    )
    return sheet.result(rated, unit)


def _point_out_defaults(sheet: Worksheet, piping: Piping, disk_nps: float | None, clause: str) -> None:
    taken = []
    if not is_stated(piping.friction_factor):
        taken.append(say("standard-friction", factor=piping.friction_factor))
    if not is_stated(piping.fittings_resistance):
        taken.append(say("standard-fittings", resistance=piping.fittings_resistance))
    if disk_nps is None:
        taken.append(say("standard-disk-size"))
    if taken:
        sheet.warn(clause, say("taken-as-standard", conditions=listed(taken)))
    if piping.friction_factor < SUSPICIOUSLY_SMOOTH:
        sheet.warn(clause, say("disk-friction-low", factor=piping.friction_factor))


def _check_duty(duty: Duty, set_psig: float) -> None:
    if duty.section != Section.VIII:
        raise Refusal(f"Non-reclosing devices are rated under Section VIII, not Section {duty.section}.")
    scope.check_duty(ASSUMED_COEFFICIENT, duty, set_psig)  # Only the figure's method is read.


def _total_resistance(sheet: Worksheet, duty: Duty, piping: Piping, disk: float | None, clause: str) -> float:
    if disk is None:
        untested = get_edition(duty.edition).disk_systems.untested_resistance
        disk = untested.value
        sheet.warn(untested.clause, say("disk-resistance-not-given", resistance=disk))
    require_not_negative(disk, "flow resistance K_R")
    length = piping.inlet_length_in + piping.discharge_length_in
    total = disk + piping.fittings_resistance + piping.friction_factor * length / piping.diameter_in
    symbols = {"K_R": disk, "K_f": piping.fittings_resistance, "f": piping.friction_factor, "D": piping.diameter_in}
    return sheet.show("system-resistance", total, clause, L=length, **symbols)


def _liquid_flow(sheet: Worksheet, duty: Duty, psia: float, area: float, resistance: float, clause: str) -> float:
    density = flow.STANDARD_WATER_LB_FT3
    if duty.temperature_f is not None:
        density = liquid_density_lb_ft3(duty.temperature_f, duty.outlet_psia, duty.edition)
    sheet.warn(get_edition(duty.edition).disk_systems.liquid_resistance_clause, say("disk-resistance-for-liquids"))
    drop = psia - duty.outlet_psia
    gpm = flow.WATER_GPM_CONSTANT * area * math.sqrt(density * drop / (1 + resistance))
    symbols = {"A": area, "w": density, "ΔP": drop, "K": resistance}
    return sheet.show("system-liquid-flow", gpm, clause, **symbols)


def _gas_flow(sheet: Worksheet, duty: Duty, psia: float, area: float, resistance: float, clause: str) -> float:
    duty = with_gas_figures(sheet, duty, psia)
    terms = {"c": duty.medium.flow_constant(sheet, edition=duty.edition), "A": area, "P": psia}
    k = flow.isentropic_exponent(duty.fluid, duty.specific_heat_ratio) or LOWEST_K
    if duty.fluid == Fluid.STEAM:
        terms["N"] = flow.high_pressure_factor(psia, duty.section, edition=duty.edition)
        terms["K_s"] = superheat_factor(sheet, duty, psia)
        k = flow.SUPERHEATED_STEAM_K if terms["K_s"] < 1 else k
    share = share_of_ideal_flow(resistance, duty.outlet_psia / psia, max(k, LOWEST_K))
    terms["s"] = sheet.show("system-share", share, clause)
    code = "system-steam-flow" if duty.fluid == Fluid.STEAM else "system-gas-flow"
    return sheet.show(code, math.prod(terms.values()), clause, unit=flow.USUAL_UNIT[duty.fluid], **terms)
