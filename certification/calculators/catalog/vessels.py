"""What a Section VIII vessel needs."""

from calculations.flow import USUAL_UNIT
from calculations.requirements.assessment import Role
from calculations.requirements.vessel import Hazard, assess_vessel
from calculations.vocabulary import Fluid
from certification.calculators.answers import Answer, of_assessment
from certification.calculators.citing import cited
from certification.calculators.fields import Choice, Flag, Number, Quantity
from certification.calculators.forms import EquipmentForm


class Vessel(EquipmentForm):
    slug = "vessel"
    title = "Pressure vessel"
    clause = cited("{vessel.clauses}")
    summary = "Whether a set of devices holds a vessel within its allowed pressure, in an upset or a fire."
    capacity_unit = USUAL_UNIT
    roles = (Role.MAIN, Role.SUPPLEMENTAL)

    hazard = Choice("Cause of the overpressure", Hazard)
    fluid = Choice("Fluid", Fluid, "The load and the valves' capacities must be in this same fluid.", required=True)
    load = Quantity("Most that can be generated or supplied", USUAL_UNIT)
    molecular_weight = Number("Molecular weight", "Of a gas, to check what each valve can flow.", required=False)
    temperature = Quantity("Temperature as it is relieved", "°F", "Of a gas, with its weight.", required=False)
    prorated = Flag(
        cited(
            "Credit each valve at the pressure that the vessel may reach ({conversions.steam_prorated_to_psig.clause})"
        )
    )

    def calculate(self) -> Answer:
        data = self.cleaned_data
        case = {
            "hazard": data["hazard"],
            "prorated": data["prorated"],
            "molecular_weight": data["molecular_weight"],
            "temperature_f": data["temperature"],
        }
        return of_assessment(assess_vessel(data["mawp"], data["fluid"], data["load"], self.valves(), **case))
