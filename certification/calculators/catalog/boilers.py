"""What Section I equipment needs."""

from calculations.errors import Refusal
from calculations.requirements import boiler_parts
from calculations.requirements.assessment import Role
from calculations.requirements.forced_flow import assess_forced_flow
from calculations.requirements.power_boiler import BoilerKind, PowerBoiler, assess_power_boiler
from calculations.unstated import or_not_given
from certification.calculators.answers import Answer, of_assessment
from certification.calculators.citing import cited
from certification.calculators.fields import Choice, Flag, Number, Quantity, SteamOutput, YesNo
from certification.calculators.forms import EquipmentForm, SteamEquipmentForm


class Boiler(SteamEquipmentForm):
    slug = "power-boiler"
    title = "Power boiler"
    clause = cited("{power_boiler.clauses}")
    summary = "Capacity, number and settings of the valves on a steam, electric or high-temperature water boiler."
    roles = (Role.MAIN, Role.SUPERHEATER)
    field_order = ("kind",)
    further = ("extended_surface", "auxiliary_firing", "auxiliary_instead", "twin")

    kind = Choice("Kind of boiler", BoilerKind)
    steaming_capacity = SteamOutput(
        "Greatest designed steaming capacity", "lb/hr", "For a fired or waste heat boiler.", required=False
    )
    output = Quantity("Greatest output", "Btu/hr", "For a high-temperature water boiler; else 0.", required=False)
    power = Quantity("Power input", "kW", "Of any electric heat; else 0.", required=False)
    bare_surface = Quantity(
        "Bare tube heating surface", "ft²", "It decides whether one valve is enough.", required=False
    )
    superheater = YesNo("It has an attached superheater")
    extended_surface = Quantity("Extended heating surface", "ft²", required=False)
    auxiliary_firing = Quantity("Steam from auxiliary firing", "lb/hr", required=False)
    auxiliary_instead = Flag("Auxiliary firing runs only in place of the waste heat")
    twin = YesNo("Two of the valves share a Y-base or a body")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        boiler = PowerBoiler(
            mawp_psig=data["mawp"],
            kind=data["kind"],
            steaming_capacity_lb_hr=data["steaming_capacity"],
            auxiliary_firing_lb_hr=or_not_given(data["auxiliary_firing"]),
            auxiliary_replaces_waste_heat=data["auxiliary_instead"],
            output_btu_hr=data["output"],
            power_kw=data["power"],
            bare_surface_ft2=data["bare_surface"],
            extended_surface_ft2=or_not_given(data["extended_surface"]),
            has_superheater=data["superheater"],
            twin_valves=data["twin"],
        )
        return of_assessment(assess_power_boiler(boiler, self.valves()))


class ForcedFlow(SteamEquipmentForm):
    slug = "forced-flow"
    title = "Forced-flow steam generator"
    clause = cited("{forced_flow.clauses}")
    summary = "Power-actuated and spring-loaded valves on a boiler with no fixed waterline."
    roles = (Role.MAIN, Role.SUPERHEATER, Role.POWER_ACTUATED)

    steaming_capacity = SteamOutput("Greatest designed steaming capacity", "lb/hr")
    trip_controls = Flag(
        cited("It feeds one turbine, and has the controls and trips of {forced_flow.alternative_clause}")
    )

    def calculate(self) -> Answer:
        data = self.cleaned_data
        trips = data["trip_controls"]
        return of_assessment(
            assess_forced_flow(data["mawp"], data["steaming_capacity"], self.valves(), trip_controls=trips)
        )


class FiredSuperheater(SteamEquipmentForm):
    slug = "fired-superheater"
    title = "Separately fired superheater"
    clause = cited("{boiler_parts.superheater_lb_hr_per_ft2.clause}")
    summary = "A superheater that can be shut off from its boiler, by surface, heat or power."

    surface = Quantity("Surface on the hot gas side", "ft²", required=False)
    absorption = Quantity("Or greatest heat absorption", "Btu/hr", required=False)
    power = Quantity("Or electric power input", "kW", required=False)

    def calculate(self) -> Answer:
        data = self.cleaned_data
        measures = {"surface_ft2": data["surface"], "absorption_btu_hr": data["absorption"], "power_kw": data["power"]}
        return of_assessment(boiler_parts.assess_fired_superheater(data["mawp"], self.valves(), **measures))


class Reheater(SteamEquipmentForm):
    slug = "reheater"
    title = "Reheater"
    clause = cited("{boiler_parts.reheater_outlet_pct.clause}")
    summary = cited("The whole steam flow, with {boiler_parts.reheater_outlet_pct.value}% of it at the outlet.")
    roles = (Role.MAIN, Role.REHEATER_OUTLET)

    steam_flow = Quantity("Greatest designed steam flow", "lb/hr")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        return of_assessment(boiler_parts.assess_reheater(data["mawp"], data["steam_flow"], self.valves()))


class Economizer(SteamEquipmentForm):
    slug = "economizer"
    title = "Economizer"
    clause = cited("{boiler_parts.economizer_clause}")
    summary = "An economizer that can be shut off from its boiler."

    absorption = Quantity("Greatest heat absorption", "Btu/hr")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        return of_assessment(boiler_parts.assess_economizer(data["mawp"], data["absorption"], self.valves()))


class Vaporizer(EquipmentForm):
    slug = "vaporizer"
    title = "Organic fluid vaporizer"
    clause = cited("{boiler_parts.vaporizer_clauses}")
    summary = "The vapor that the fuel can raise, and the margin over the operating pressure."

    operating_pressure = Quantity("Operating pressure", "psig")
    latent_heat = Quantity("Latent heat at the relieving pressure", "Btu/lb")
    fuel = Quantity("Greatest fuel burned", "lb/hr", required=False)
    heating_value = Quantity("Heat of combustion", "Btu/lb", required=False)
    heat_input = Quantity(
        "Or heat input", "Btu/hr", "For a gas: its volume an hour times its heating value.", required=False
    )
    molecular_weight = Number("Molecular weight of the vapor", "To check what each valve can flow.", required=False)
    temperature = Quantity("Temperature of the vapor as it is relieved", "°F", "With the weight.", required=False)

    def calculate(self) -> Answer:
        data = self.cleaned_data
        fuel, heat = (data["fuel"], data["heating_value"]), data["heat_input"]
        if fuel.count(None) != (0 if heat is None else len(fuel)):
            raise Refusal("Give either the fuel burned and its heat of combustion, or the heat input.")
        amount, value = fuel if heat is None else (1.0, heat)
        assessment = boiler_parts.assess_vaporizer(
            data["mawp"],
            self.valves(),
            fuel_per_hr=amount,
            heating_value_btu=value,
            latent_heat_btu_lb=data["latent_heat"],
            operating_pressure_psig=data["operating_pressure"],
            molecular_weight=data["molecular_weight"],
            temperature_f=data["temperature"],
        )
        return of_assessment(assessment)
