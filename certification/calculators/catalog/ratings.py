"""One calculator for each kind of certified figure."""

from calculations import flow
from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.rating import Duty, rate
from calculations.vocabulary import Fluid, Method, Section, Service
from calculations.wording import Phrase, say
from certification.calculators.answers import Answer, of_rating
from certification.calculators.catalog.duty import COMPRESSIBLE, SECTIONS, DutyForm, standard_state
from certification.calculators.citing import cited
from certification.calculators.fields import Capacity, Choice, FluidChoice, Number, Quantity
from certification.calculators.forms import CalculatorForm

SLOPE_UNITS = {fluid: f"{flow.USUAL_UNIT[fluid]}/psia" for fluid in COMPRESSIBLE}


class ValveForm(DutyForm):
    field_order = ("section", "service", "fluid", "set_pressure")

    section = Choice("Code section", SECTIONS, required=True)
    service = Choice("Service", Service, "Section IV needs a steam heating boiler or hot water.")
    set_pressure = Quantity("Set pressure", "psig")
    combination_factor = Number(
        "Combination factor",
        cited("With a disk at the inlet; {rating.untested_combination.value} if untested."),
        required=False,
    )

    def standard_conditions(self) -> list[Phrase]:
        taken = super().standard_conditions()
        if self.cleaned_data["section"] == Section.VIII and self.cleaned_data["combination_factor"] is None:
            taken.append(say("standard-no-disk"))
        return taken

    def rated(self, figure: CertifiedFigure, area_in2: float | None = None) -> Answer:
        factor = self.cleaned_data["combination_factor"]
        disk = None if factor is None else CertifiedFigure(method=Method.COMBINATION, value=factor)
        return of_rating(
            rate(figure, self.duty(), self.cleaned_data["set_pressure"], area_in2=area_in2, combination=disk)
        )


class Coefficient(ValveForm):
    slug = "coefficient"
    title = "Coefficient of discharge"
    clause = cited("{conversions.rating_clauses[coefficient]}")
    summary = "The capacity of a valve from its certified K and its flow area."
    further = (*DutyForm.further, "seat_diameter", "lift", "seat_angle")

    coefficient = Number("Certified coefficient K")
    area = Quantity("Actual flow area", "in²", "Or give the seat and lift under Further conditions.", required=False)
    seat_diameter = Quantity("Seat diameter", "in", required=False)
    lift = Quantity("Lift", "in", required=False)
    seat_angle = Quantity("Seat angle", "deg", "45, or 90 for a flat seat.", required=False)

    def calculate(self) -> Answer:
        data = self.cleaned_data
        area, seat = data["area"], (data["seat_diameter"], data["lift"], data["seat_angle"])
        if seat.count(None) != (0 if area is None else len(seat)):
            raise Refusal("Give either the flow area, or the seat diameter, the lift and the seat angle.")
        figure = CertifiedFigure(method=Method.COEFFICIENT, value=data["coefficient"])
        return self.rated(figure, flow.rated_seat_area_in2(*seat) if area is None else area)


class StatedFlowForm(ValveForm):
    """For a figure that is a flow. In a gas it is taken as it stands, since the gas of its test is not asked for."""

    def rated(self, figure: CertifiedFigure, area_in2: float | None = None) -> Answer:
        data = self.cleaned_data
        unused = [name for name in ("temperature", "molecular_weight", "z") if data[name] is not None]
        if data["fluid"] == Fluid.GAS and unused:
            raise Refusal(
                "A figure in a gas holds for the gas and the temperature that it was stated for. Leave out the "
                "temperature, the molecular weight and Z, and convert the answer with “To another fluid”."
            )
        return super().rated(figure, area_in2)

    def fluid_conditions(self) -> list[Phrase]:
        return [] if self.cleaned_data["fluid"] == Fluid.GAS else super().fluid_conditions()


class Slope(StatedFlowForm):
    slug = "slope"
    title = "Slope"
    clause = cited("{conversions.rating_clauses[slope]}")
    summary = "The capacity of a valve from its certified slope in steam, air or gas."

    fluid = FluidChoice("Fluid of the slope", COMPRESSIBLE, required=True)
    slope = Capacity("Certified slope", SLOPE_UNITS)

    def calculate(self) -> Answer:
        return self.rated(CertifiedFigure(method=Method.SLOPE, value=self.cleaned_data["slope"]))


class ThreeValve(StatedFlowForm):
    slug = "three-valve"
    title = "Listed capacity"
    clause = cited("{conversions.rating_clauses[three-valve]}")
    summary = "A three-valve capacity, corrected for temperature, back pressure or a disk."

    fluid = FluidChoice("Fluid of the listed capacity", Fluid, required=True)
    capacity = Capacity("Listed capacity", flow.USUAL_UNIT, "At this set pressure.")

    def calculate(self) -> Answer:
        return self.rated(CertifiedFigure(method=Method.THREE_VALVE, value=self.cleaned_data["capacity"]))


class WaterForm(CalculatorForm):
    further = ("temperature", "back_pressure")

    set_pressure = Quantity("Set pressure", "psig")
    temperature = Quantity("Temperature", "°F", "Else 70 °F.", required=False)
    back_pressure = Quantity("Back pressure", "psig", required=False)

    def standard_conditions(self) -> list[Phrase]:
        taken = []
        if self.cleaned_data["temperature"] is None:
            taken.append(standard_state(Fluid.WATER))
        if self.cleaned_data["back_pressure"] is None:
            taken.append(say("standard-back-pressure"))
        return taken

    def rated(self, figure: CertifiedFigure) -> Answer:
        data = self.cleaned_data
        section, back = data.get("section", Section.VIII), data["back_pressure"] or 0.0
        duty = Duty(section=section, fluid=Fluid.WATER, temperature_f=data["temperature"], back_pressure_psig=back)
        return of_rating(rate(figure, duty, data["set_pressure"]))


class FlowFactor(WaterForm):
    slug = "flow-factor"
    title = "Flow factor"
    clause = cited("{conversions.rating_clauses[flow-factor]}")
    summary = "The capacity of a liquid valve from its certified flow factor."

    section = Choice("Code section", (Section.VIII, Section.III))
    flow_factor = Quantity("Certified flow factor", "gpm/√psi")

    def calculate(self) -> Answer:
        return self.rated(CertifiedFigure(method=Method.FLOW_FACTOR, value=self.cleaned_data["flow_factor"]))


class LogLine(WaterForm):
    slug = "log-line"
    title = "Log line"
    clause = cited("{conversions.rating_clauses[log-line]}")
    summary = "The capacity of a liquid valve from its certified line a·ΔP^n."

    a = Number("Certified a", "As listed: for gpm and psi, whichever units this page is in.")
    exponent = Number("Exponent n")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        return self.rated(CertifiedFigure(method=Method.LOG_LINE, value=data["a"], exponent=data["exponent"]))


class PowerActuated(CalculatorForm):
    slug = "power-actuated"
    title = "Power-actuated valve"
    clause = cited("{conversions.rating_clauses[power-actuated]}")
    summary = cited(
        "The capacity of a power-actuated valve in steam of {rating.power_actuated_from_f.value} °F or more."
    )

    slope = Quantity(cited("Certified slope, {derating}·dW/dP"), "lb/hr/psia")
    set_pressure = Quantity("Set pressure of the controller", "psig")
    operating_pressure = Quantity("Operating pressure at full load", "psig")
    temperature = Quantity("Temperature at the inlet", "°F")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        duty = Duty(
            section=Section.I,
            fluid=Fluid.STEAM,
            temperature_f=data["temperature"],
            operating_pressure_psig=data["operating_pressure"],
        )
        return of_rating(
            rate(CertifiedFigure(method=Method.POWER_ACTUATED, value=data["slope"]), duty, data["set_pressure"])
        )
