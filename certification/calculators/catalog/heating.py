"""What Section IV equipment needs."""

from calculations.requirements.heating import (
    Construction,
    Exchanger,
    Firing,
    HeatingBoiler,
    assess_heat_exchanger,
    assess_heating_boiler,
)
from calculations.requirements.water_heater import assess_water_heater
from calculations.unstated import or_not_given
from certification.calculators.answers import Answer, of_assessment
from certification.calculators.citing import cited
from certification.calculators.fields import Choice, Quantity
from certification.calculators.forms import EquipmentForm, SteamEquipmentForm


class HeatingBoilerForm(SteamEquipmentForm):
    steam: bool

    construction = Choice("Construction", Construction, required=True)
    firing = Choice("Firing", reversed(Firing))
    output = Quantity("Greatest output at the nozzle", "Btu/hr", "For any boiler that burns a fuel.", required=False)
    surface = Quantity("Boiler heating surface", "ft²", "For a firetube or watertube boiler.", required=False)
    waterwall = Quantity("Waterwall heating surface", "ft²", "0 if it has none.", required=False)
    power = Quantity("Power input", "kW", "Of any electric heat; else 0.", required=False)

    def calculate(self) -> Answer:
        data = self.cleaned_data
        boiler = HeatingBoiler(
            steam=self.steam,
            mawp_psig=data["mawp"],
            construction=data["construction"],
            firing=data["firing"],
            output_btu_hr=data["output"],
            input_btu_hr=data.get("heat_input"),
            power_kw=data["power"],
            surface_ft2=data["surface"],
            waterwall_ft2=or_not_given(data["waterwall"]),
        )
        return of_assessment(assess_heating_boiler(boiler, self.valves()))


class SteamBoiler(HeatingBoilerForm):
    slug = "steam-heating-boiler"
    title = "Steam heating boiler"
    clause = cited("{heating.steam_clauses}")
    summary = cited(
        "Capacity, settings and sizes of the valves on a boiler of up to {steam_boiler_set_psig.value} psig."
    )
    steam = True


class HotWaterBoiler(HeatingBoilerForm):
    slug = "hot-water-boiler"
    title = "Hot water boiler"
    clause = cited("{heating.hot_water_clauses}")
    summary = "Capacity, settings and sizes of the valves. A stamp may be entered as “350000 Btu/hr”."
    steam = False

    heat_input = Quantity(
        "Heat input from fuel",
        "Btu/hr",
        cited("Up to {heating.small_boiler_btu_hr} Btu/hr, a valve of {heating.small_boiler_nps:nps} will do."),
        required=False,
    )


class HeatExchanger(SteamEquipmentForm):
    slug = "heat-exchanger"
    title = "Tank or heat exchanger"
    clause = cited("{heating.exchanger_clauses}")
    summary = "The secondary side of a coil heated by steam or high-temperature water."
    field_order = ("kind",)

    kind = Choice("Kind", Exchanger, required=True)
    heat = Quantity("Greatest heat transfer", "Btu/hr")
    steam_pressure = Quantity("Pressure of the heating steam", "psig", "For a tank heated by steam.", required=False)

    def calculate(self) -> Answer:
        data = self.cleaned_data
        given = data["kind"], data["mawp"], data["heat"], self.valves()
        return of_assessment(assess_heat_exchanger(*given, steam_pressure_psig=data["steam_pressure"]))


class WaterHeater(EquipmentForm):
    slug = "water-heater"
    title = "Water heater"
    clause = cited("{water_heater.clauses}")
    summary = "Capacity as heat, settings and sizes of the valves on a potable water heater."
    capacity_unit = "Btu/hr"

    heat_input = Quantity(
        "Fired input", "Btu/hr", "The greatest allowed, or that marked on the casing.", required=False
    )
    power = Quantity("Electric input", "kW", required=False)
    weakest_part = Quantity("Lowest pressure rating elsewhere in the system", "psig", required=False)

    def calculate(self) -> Answer:
        data = self.cleaned_data
        known = {
            "input_btu_hr": data["heat_input"],
            "power_kw": data["power"],
            "weakest_part_psig": data["weakest_part"],
        }
        return of_assessment(assess_water_heater(data["mawp"], self.valves(), **known))
