"""What marine evaporators, unfired boilers and heat exchangers need."""

from calculations.requirements import marine
from certification.calculators.answers import Answer, of_assessment, of_judgement
from certification.calculators.citing import cited
from certification.calculators.fields import Quantity, SteamOutput, YesNo
from certification.calculators.forms import CalculatorForm, EquipmentForm, SteamEquipmentForm


class Evaporator(SteamEquipmentForm):
    slug = "marine-evaporator"
    title = "Evaporator"
    clause = cited("{marine.evaporator_clause}")
    summary = "All the steam that the orifice in the supply can pass."

    shell_set_pressure = Quantity("Set pressure of the shell's valve", "psig")
    supply_set_pressure = Quantity("Set pressure of the steam supply's valve", "psig")
    orifice_area = Quantity("Orifice area", "in²", "With no orifice, that of the inlet connection or manifold.")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        given = data["mawp"], data["shell_set_pressure"], data["supply_set_pressure"], data["orifice_area"]
        return of_assessment(marine.assess_evaporator(*given, self.valves()))


class UnfiredBoiler(SteamEquipmentForm):
    slug = "marine-unfired-boiler"
    title = "Unfired steam boiler"
    clause = cited("{marine.unfired_boiler_clause}")
    summary = "All the steam that its maker certifies it can generate."

    generating_capacity = SteamOutput("Greatest generating capacity", "lb/hr")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        return of_assessment(marine.assess_unfired_boiler(data["mawp"], data["generating_capacity"], self.valves()))


class TubeFailure(EquipmentForm):
    slug = "marine-tube-failure"
    title = "Heat exchanger with a burst tube"
    clause = cited("{marine.tube_failure_clause}")
    summary = "The liquid that one tube can pour into a steam shell."
    capacity_unit = "gpm"

    shell_set_pressure = Quantity("Set pressure of the shell's valve", "psig")
    tube_pressure = Quantity("Pressure in the tubes", "psig")
    tube_diameter = Quantity("Inside diameter of the largest tube", "in")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        given = data["mawp"], data["shell_set_pressure"], data["tube_pressure"], data["tube_diameter"]
        return of_assessment(marine.assess_tube_failure(*given, self.valves()))


class AccumulationTest(CalculatorForm):
    slug = "marine-accumulation-test"
    title = "Accumulation test"
    clause = cited("{marine.test_rise_pct.clause}")
    summary = cited(
        "Whether {marine.test_minutes} minutes with the outlets shut "
        "kept the rise within {marine.test_rise_pct.value}%."
    )

    set_pressure = Quantity("Set pressure", "psig")
    highest_pressure = Quantity("Highest pressure reached", "psig")
    duration = Quantity("Length of the test", "min")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        result = marine.judge_accumulation_test(data["set_pressure"], data["highest_pressure"], data["duration"])
        return of_judgement("Rise over the setting", result)


class DistillerVent(CalculatorForm):
    slug = "marine-distiller-vent"
    title = "Atmospheric evaporator"
    clause = cited("{marine.smallest_vent_in.clause}")
    summary = "Whether an evaporator that discharges to a vented distiller may go without a valve."

    vent_diameter = Quantity("Diameter of the distiller's vent", "in")
    shutoff_valve = YesNo("There is a shutoff valve between evaporator and distiller")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        result = marine.judge_distiller_vent(data["vent_diameter"], shutoff_valve=data["shutoff_valve"])
        return of_judgement("Smallest vent allowed", result)
