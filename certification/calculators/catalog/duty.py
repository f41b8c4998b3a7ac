"""The fields that say what flows, shared by the calculators that rate a device."""

from calculations import flow
from calculations.gases import named_gas
from calculations.rating import Duty
from calculations.vocabulary import Fluid, Section, Service
from calculations.wording import Phrase, say
from certification.calculators.fields import Choice, FluidChoice, Number, Quantity
from certification.calculators.forms import CalculatorForm
from certification.calculators.superheat_file import installed_superheat_tables

SECTIONS = (Section.VIII, Section.I, Section.IV, Section.III)
COMPRESSIBLE = (Fluid.STEAM, Fluid.AIR, Fluid.GAS)


class DutyForm(CalculatorForm):
    """Section VIII, unless a subclass asks for the Section and service."""

    further: tuple[str, ...] = (
        "temperature",
        "back_pressure",
        "molecular_weight",
        "k",
        "z",
        "superheat_factor",
        "combination_factor",
    )

    fluid: Choice = FluidChoice(
        "Fluid",
        Fluid,
        "For a gas that is not listed, choose Gas and give its figures under Further conditions.",
        required=True,
    )
    temperature = Quantity(
        "Temperature", "°F", "Else dry saturated steam, air and gas at 60 °F, or water at 70 °F.", required=False
    )
    back_pressure = Quantity("Back pressure", "psig", required=False)
    molecular_weight = Number("Molecular weight of the gas", required=False)
    k = Number("Ratio of specific heats k of the gas", "Without it or the gas's name, C is 315.", required=False)
    z = Number("Compressibility Z of the gas", required=False)
    superheat_factor = Number("Superheat or supercritical factor", "From the Code's table.", required=False)

    def duty(self) -> Duty:
        data = self.cleaned_data
        return Duty(
            section=data.get("section", Section.VIII),
            service=data.get("service", Service.GENERAL),
            fluid=data["fluid"],
            gas=self.gas(),
            temperature_f=data["temperature"],
            back_pressure_psig=data.get("back_pressure") or 0.0,
            molecular_weight=data["molecular_weight"],
            specific_heat_ratio=data["k"],
            compressibility=data["z"],
            superheat_factor=data["superheat_factor"],
            superheat_tables=installed_superheat_tables() if data["fluid"] == Fluid.STEAM else (),
        )

    def standard_conditions(self) -> list[Phrase]:
        taken = self.fluid_conditions()
        if self.cleaned_data["back_pressure"] is None:
            taken.append(say("standard-back-pressure"))
        return taken

    def fluid_conditions(self) -> list[Phrase]:
        data = self.cleaned_data
        taken = []
        if data["temperature"] is None and data["superheat_factor"] is None:
            taken.append(standard_state(data["fluid"]))
        if data["fluid"] == Fluid.GAS and data["z"] is None and not library_has(self.gas()):
            taken.append(say("standard-compressibility"))
        return taken


def library_has(gas: str | None) -> bool:
    """Whether the name supplies the gas's own Z."""
    return gas is not None and bool(named_gas(gas).properties)


def standard_state(fluid: Fluid) -> Phrase:
    """What a fluid with no temperature is taken as."""
    if fluid == Fluid.STEAM:
        return say("standard-steam")
    temperature_f = flow.STANDARD_WATER_F if fluid == Fluid.WATER else flow.STANDARD_AIR_F
    return say("standard-temperature", temperature=temperature_f)
