"""A capacity in water: the method's own formula, and what every method adds to it."""

from calculations import flow, properties
from calculations.arrays import Floats
from calculations.devices import CertifiedFigure
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.methods import procedure_for
from calculations.rating.duty import Duty
from calculations.rating.relief import Relief
from calculations.rounding import readable
from calculations.wording import say
from calculations.worksheet import Worksheet


def water_capacity(
    sheet: Worksheet, figure: CertifiedFigure, duty: Duty, pressure_psia: Floats, area_in2: Floats
) -> Floats:
    """In gpm of 70 °F water, at an absolute relieving pressure."""
    relief = Relief(sheet, figure, duty, pressure_psia, area_in2)
    edition = relief.edition
    drop = flow.pressure_drop_psi(pressure_psia, duty.outlet_psia)
    sheet.show("rated-drop", drop, edition.pressure_drop_clause(duty.section), P=pressure_psia, P_d=duty.outlet_psia)
    formula, gpm, symbols = procedure_for(figure.method).water_flow(relief, drop)
    symbols = {"ΔP": drop, **symbols}
    clause = edition.rating_clause(duty.section, figure.method, water=True)
    if duty.temperature_f is None:
        return sheet.show("rated-capacity", gpm, clause, unit="gpm", formula=formula, **symbols)
    gpm = sheet.show("rated-at-70f", gpm, clause, formula=formula, **symbols)
    return _at_temperature(relief, gpm, duty.temperature_f)


def liquid_density_lb_ft3(temperature_f: float, outlet_psia: float, edition: str | None = None) -> float:
    """Refused for water that would flash on its way out, which flows far less than a liquid."""
    if temperature_f >= (boiling_f := properties.boiling_point_f(outlet_psia)):
        raise Refusal(
            f"Water at a temperature of {readable(temperature_f)} °F would flash: the liquid formula holds under "
            f"{readable(boiling_f, 4)} °F at this back pressure. "
            f"Rate it as saturated water ({get_edition(edition).rating.saturated_water})."
        )
    return properties.water_density_lb_ft3(temperature_f, outlet_psia)


def _at_temperature(relief: Relief, gpm: Floats, temperature_f: float) -> Floats:
    clause = relief.edition.clauses.theoretical_flow
    density = liquid_density_lb_ft3(temperature_f, relief.duty.outlet_psia, relief.duty.edition)
    relief.sheet.show("specific-weight", density, clause)
    relief.sheet.note(clause, say("gallons-of-standard-water", standard=flow.STANDARD_WATER_F))
    rated = gpm / flow.water_referenced_to_70f(1.0, density)
    return relief.sheet.show("rated-at-temperature", rated, clause, Q=gpm, w=density)
