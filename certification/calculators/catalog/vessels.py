"""What a Section VIII vessel needs."""

from calculations.flow import USUAL_UNIT
from calculations.requirements.assessment import Role
from calculations.requirements.vessel import Hazard, assess_vessel
from calculations.vocabulary import Fluid
from certification.calculators.answers import Answer, of_assessment
from certification.calculators.fields import Choice, Flag, Quantity
from certification.calculators.forms import EquipmentForm


class Vessel(EquipmentForm):
    slug, title, clause = "vessel", "Pressure vessel", "UG-125, UG-133, UG-134"
    summary = "Whether a set of devices holds a vessel within its allowed pressure, in an upset or a fire."
    capacity_unit = USUAL_UNIT
    roles = (Role.MAIN, Role.SUPPLEMENTAL)
    asks_size = True

    hazard = Choice("Cause of the overpressure", Hazard)
    fluid = Choice("Fluid", Fluid, "The load and the valves' capacities must be in this same fluid.", required=True)
    load = Quantity("Most that can be generated or supplied", USUAL_UNIT)
    prorated = Flag("Credit each valve at the pressure that the vessel may reach (UG-133(g))")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        case = {"hazard": data["hazard"], "prorated": data["prorated"]}
        return of_assessment(assess_vessel(data["mawp"], data["fluid"], data["load"], self.valves(), **case))
