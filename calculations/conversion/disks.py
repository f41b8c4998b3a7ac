"""What a rupture disk or a spring-loaded non-reclosing device may be credited with, UG-127."""

import math
from dataclasses import dataclass

from calculations import flow
from calculations.arrays import exceeds, require_not_negative, require_positive
from calculations.conversion.pipe_flow import share_of_ideal_flow
from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.pressure import rating_pressure_step
from calculations.rating import Duty, rate, scope
from calculations.rating.liquid import liquid_density_lb_ft3
from calculations.rating.superheat import superheat_factor
from calculations.rounding import readable
from calculations.vocabulary import Fluid, Method, Section
from calculations.worksheet import Result, Worksheet

ASSUMED_COEFFICIENT = CertifiedFigure(method=Method.COEFFICIENT, value=0.62)
UNTESTED_RESISTANCE = 2.4
SYSTEM_FACTOR = 0.90
MAX_INLET_DIAMETERS, MAX_DISCHARGE_DIAMETERS = 8, 5
LOWEST_K = 1.001


@dataclass(frozen=True, kw_only=True)
class Piping:
    """The line that a disk is in, taken as of one bore: where it varies, the smallest."""

    diameter_in: float
    inlet_length_in: float
    discharge_length_in: float
    friction_factor: float = 0.02
    """Darcy's."""
    fittings_resistance: float = 0.5
    """Velocity heads of the entrance, elbows, tees and valves; that of the exit is added here."""

    def __post_init__(self) -> None:
        require_positive(self.diameter_in, "pipe diameter", "in")
        require_not_negative(self.inlet_length_in, "inlet length", "in")
        require_not_negative(self.discharge_length_in, "discharge length", "in")
        require_positive(self.friction_factor, "friction factor")
        require_not_negative(self.fittings_resistance, "resistance of the fittings")


def non_reclosing_capacity(duty: Duty, set_psig: float, area_in2: float, clause: str = "UG-127(c)(2)") -> Result:
    """K = 0.62 on the smallest opening of a device that has no certified figure."""
    _check_duty(duty, set_psig)
    rating = rate(ASSUMED_COEFFICIENT, duty, set_psig, area_in2=area_in2)
    sheet = Worksheet(findings=list(rating.findings))
    sheet.step("Coefficient K", "assumed", ASSUMED_COEFFICIENT.value, "", clause)
    sheet.steps += rating.steps[:-1]
    return sheet.result(rating.capacity, rating.unit)


def short_disk_capacity(
    duty: Duty, burst_psig: float, net_area_in2: float, piping: Piping, *, disk_nps: float, pipe_nps: float
) -> Result:
    """A disk near the vessel that discharges straight to the atmosphere, UG-127(a)(2)(a)."""
    require_positive(disk_nps, "size of the disk")
    require_positive(pipe_nps, "size of the pipe")
    inlet, discharge = (length / piping.diameter_in for length in (piping.inlet_length_in, piping.discharge_length_in))
    bore = flow.circle_area_in2(piping.diameter_in)
    faults = {
        "The disk must discharge to the atmosphere, with no back pressure.": duty.back_pressure_psig != 0,
        f"The inlet is {readable(inlet, 3)} diameters long; the limit is 8.": exceeds(inlet, MAX_INLET_DIAMETERS),
        f"The discharge pipe is {readable(discharge, 3)} diameters long; the limit is 5.": exceeds(
            discharge, MAX_DISCHARGE_DIAMETERS
        ),
        f"The pipe, NPS {readable(pipe_nps)}, is smaller than the disk, NPS {readable(disk_nps)}.": pipe_nps < disk_nps,
    }
    if problems := [message for message, found in faults.items() if found]:
        raise Refusal(*problems, "Rate the system by its flow resistance instead.")
    if exceeds(net_area_in2, bore):
        raise Refusal(f"A net area of {readable(net_area_in2)} in² is over the pipe's {readable(bore, 4)} in².")
    return non_reclosing_capacity(duty, burst_psig, net_area_in2, "UG-127(a)(2)(a)")


def disk_system_capacity(duty: Duty, burst_psig: float, piping: Piping, flow_resistance: float | None = None) -> Result:
    """Any disk system: 0.90 of the flow that its total resistance allows, UG-127(a)(2)(b)."""
    _check_duty(duty, burst_psig)
    sheet, clause, unit = Worksheet(), "UG-127(a)(2)(b)", flow.USUAL_UNIT[duty.fluid]
    sheet.steps.append(pressure := rating_pressure_step(burst_psig, duty.section, duty.service, edition=duty.edition))
    flow.pressure_drop_psi(pressure.value, duty.outlet_psia)
    area = sheet.step(
        "Pipe area", "π/4·D²", flow.circle_area_in2(piping.diameter_in), "in²", clause, D=piping.diameter_in
    )
    resistance = _total_resistance(sheet, piping, flow_resistance, clause)
    system_flow = _liquid_flow if duty.fluid == Fluid.WATER else _gas_flow
    passed = system_flow(sheet, duty, pressure.value, area, resistance, clause)
    return sheet.result(sheet.step("Rated capacity", "0.90·W", SYSTEM_FACTOR * passed, unit, clause, W=passed), unit)


def _check_duty(duty: Duty, set_psig: float) -> None:
    if duty.section != Section.VIII:
        raise Refusal(f"Non-reclosing devices are rated under Section VIII, not Section {duty.section}.")
    scope.check_duty(ASSUMED_COEFFICIENT, duty, set_psig)


def _total_resistance(sheet: Worksheet, piping: Piping, disk: float | None, clause: str) -> float:
    if disk is None:
        disk = UNTESTED_RESISTANCE
        sheet.note("UG-131(k)", f"No certified flow resistance was given, so K_R is {disk}.")
    require_not_negative(disk, "flow resistance K_R")
    length = piping.inlet_length_in + piping.discharge_length_in
    total = disk + piping.fittings_resistance + piping.friction_factor * length / piping.diameter_in
    symbols = {"K_R": disk, "K_f": piping.fittings_resistance, "f": piping.friction_factor, "D": piping.diameter_in}
    return sheet.step("Total resistance", "K_R + K_f + f·L/D", total, "", clause, L=length, **symbols)


def _liquid_flow(sheet: Worksheet, duty: Duty, psia: float, area: float, resistance: float, clause: str) -> float:
    density = flow.STANDARD_WATER_LB_FT3
    if duty.temperature_f is not None:
        density = liquid_density_lb_ft3(duty.temperature_f, duty.outlet_psia)
    sheet.warn("NB-18 5.3", "In a liquid the disk's resistance must be one certified for liquids, K_RL or K_RGL.")
    drop = psia - duty.outlet_psia
    gpm = flow.WATER_GPM_CONSTANT * area * math.sqrt(density * drop / (1 + resistance))
    symbols = {"A": area, "w": density, "ΔP": drop, "K": resistance}
    return sheet.step("Flow of the system", "4.814·A·√(w·ΔP/(1 + K))", gpm, "gpm", clause, **symbols)


def _gas_flow(sheet: Worksheet, duty: Duty, psia: float, area: float, resistance: float, clause: str) -> float:
    terms = {"c": duty.medium.flow_constant(sheet), "A": area, "P": psia}
    k = flow.isentropic_exponent(duty.fluid, duty.specific_heat_ratio) or LOWEST_K
    if duty.fluid == Fluid.STEAM:
        terms |= {"N": flow.high_pressure_factor(psia, duty.section), "K_s": superheat_factor(sheet, duty, psia)}
        k = flow.SUPERHEATED_STEAM_K if terms["K_s"] < 1 else k
    share = share_of_ideal_flow(resistance, duty.outlet_psia / psia, max(k, LOWEST_K))
    terms["s"] = sheet.step("Share of an ideal nozzle's flow", "adiabatic flow with friction", share, "", clause)
    unit = flow.USUAL_UNIT[duty.fluid]
    return sheet.step("Flow of the system", "·".join(terms), math.prod(terms.values()), unit, clause, **terms)
