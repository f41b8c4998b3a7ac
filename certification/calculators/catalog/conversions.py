"""From a known capacity to one in another fluid or at another overpressure."""

from contextlib import suppress

from django import forms

from calculations import flow
from calculations.conversion.fluids import Direction, convert
from calculations.conversion.overpressure import prorate, section_i_on_vessel
from calculations.conversion.saturated_water import saturated_water_capacity
from calculations.errors import Refusal
from calculations.gas_names import gas_name
from calculations.media import MOLECULAR_WEIGHTS, Medium
from calculations.rounding import round_capacity
from calculations.units import parse_quantity
from calculations.vocabulary import CapacityUnit, Fluid, Service
from calculations.wording import Phrase, say
from certification.calculators.answers import Answer, Figure, of_capacity
from certification.calculators.catalog.duty import COMPRESSIBLE, library_has
from certification.calculators.citing import cited
from certification.calculators.fields import GAS_CHOICES, Capacity, Choice, GasChoice, Number, Quantity, SteamCapacity
from certification.calculators.forms import CalculatorForm

_IN_TABLE_11_1 = {gas_name(name) for name in MOLECULAR_WEIGHTS}
MEDIA = [
    *((name.replace(" ", "-"), name.capitalize()) for name in ("steam", "air", *MOLECULAR_WEIGHTS)),
    *(choice for choice in GAS_CHOICES if gas_name(choice[0]) not in _IN_TABLE_11_1),
    ("gas", "Another gas, by its molecular weight"),
]
_PROPERTIES = ("temperature", "molecular_weight", "k", "z")
_WITHOUT_K = "Without it, C is 315, unless you say what the figure is."


class GivenFlow(Capacity):
    """A flow of gas may be given by standard volume too. ``read_in`` is then SCFM."""

    read_in = ""

    def parse(self, text: str) -> float:
        with suppress(Refusal):
            scfm = parse_quantity(self.with_unit(text), CapacityUnit.SCFM, self.fluid)
            self.read_in = CapacityUnit.SCFM
            return scfm
        self.read_in = self.us_unit
        return super().parse(text)


class OtherFluid(CalculatorForm):
    slug = "other-fluid"
    title = "To another fluid"
    clause = cited("{fluid_clauses.conversion}")
    summary = "A capacity in steam, air or a gas, as one in another of them at the same set pressure."
    further = (*(f"{side}_{name}" for side in ("from", "to") for name in _PROPERTIES[1:]), "relieving_pressure")

    fluid = GasChoice(label="Given fluid", choices=MEDIA)
    capacity = GivenFlow(
        "Given capacity",
        {Fluid.STEAM: CapacityUnit.LB_HR, Fluid.AIR: CapacityUnit.SCFM},
        "A gas may be given in SCFM too, as in “498 SCFM”.",
    )
    direction = forms.ChoiceField(
        label="The figure is",
        choices=[("", "Not said: use the Code's C = 315"), *Direction.choices()],
        required=False,
        help_text="If you say, a gas is converted with its own k, or on the safe side.",
    )
    from_temperature = Quantity("Temperature of the given air or gas", "°F", "Else 60 °F.", required=False)
    to = GasChoice(label="Wanted fluid", choices=MEDIA, initial="air")
    to_temperature = Quantity("Temperature of the wanted air or gas", "°F", "Else 60 °F.", required=False)
    from_molecular_weight = Number("Molecular weight of the given gas", required=False)
    from_k = Number("Ratio of specific heats k of the given gas", _WITHOUT_K, required=False)
    from_z = Number("Compressibility Z of the given gas", required=False)
    to_molecular_weight = Number("Molecular weight of the wanted gas", required=False)
    to_k = Number("Ratio of specific heats k of the wanted gas", _WITHOUT_K, required=False)
    to_z = Number("Compressibility Z of the wanted gas", required=False)
    relieving_pressure = Quantity(
        "Relieving pressure",
        "psig",
        "For steam over 1,500 psig, and for the Z of a named gas if you say what the figure is.",
        required=False,
    )

    def calculate(self) -> Answer:
        data = self.cleaned_data
        source, target = self._medium(data["fluid"], "from"), self._medium(data["to"], "to")
        self._refuse_unused_pressure(source, target)
        unit = CapacityUnit(self.fields["capacity"].read_in)  # type: ignore[attr-defined]
        direction = Direction(data["direction"]) if data["direction"] else None
        result = convert(data["capacity"], source, target, unit, data["relieving_pressure"], direction=direction)
        by_volume = Figure("By volume", flow.air_scfm(result.value), CapacityUnit.SCFM, round_capacity)
        return of_capacity(result, by_volume) if target.fluid == Fluid.AIR else of_capacity(result)

    def standard_conditions(self) -> list[Phrase]:
        data = self.cleaned_data
        taken = []
        for side, name, which in (("from", data["fluid"], "given"), ("to", data["to"], "wanted")):
            if name != Fluid.STEAM and data[f"{side}_temperature"] is None:
                taken.append(say(f"standard-{which}-temperature", temperature=flow.STANDARD_AIR_F))
            # With a direction, the conversion finds Z or warns of it by itself.
            if name not in (Fluid.STEAM, Fluid.AIR) and data[f"{side}_z"] is None and not data["direction"]:
                taken.append(say(f"standard-{which}-compressibility"))
        if Fluid.STEAM in (data["fluid"], data["to"]) and data["relieving_pressure"] is None:
            taken.append(say("standard-steam-pressure", limit=flow.HIGH_PRESSURE_FROM_PSIG))
        return taken

    def _refuse_unused_pressure(self, *media: Medium) -> None:
        data = self.cleaned_data
        for_steam = any(medium.fluid == Fluid.STEAM for medium in media)
        for_z = data["direction"] and any(library_has(medium.gas) for medium in media)
        if data["relieving_pressure"] is not None and not (for_steam or for_z):
            raise Refusal(
                "The relieving pressure counts only for steam, or for the Z of a named gas once you say what the "
                "figure is. Leave it out."
            )

    def _medium(self, name: str, side: str) -> Medium:
        return Medium.named(name, *(self.cleaned_data[f"{side}_{each}"] for each in _PROPERTIES))


class OverpressureForm(CalculatorForm):
    further = ("coefficient", "area")

    set_pressure = Quantity("Set pressure", "psig")
    coefficient = Number("Certified coefficient K", "For high-pressure steam, which is rated afresh.", required=False)
    area = Quantity("Actual flow area", "in²", required=False)


class BoilerValveOnVessel(OverpressureForm):
    slug = "boiler-valve-on-vessel"
    title = "A Section I valve on a vessel"
    clause = cited("{conversions.boiler_valve_overpressure_pct.clause}")
    summary = cited(
        "A steam capacity stamped at {boiler_overpressure.percent}% overpressure, "
        "raised to a vessel's {conversions.boiler_valve_overpressure_pct.value}%."
    )

    capacity = SteamCapacity("Section I capacity", "lb/hr")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        known = {"coefficient": data["coefficient"], "area_in2": data["area"]}
        return of_capacity(section_i_on_vessel(data["capacity"], data["set_pressure"], **known))


class HigherOverpressure(OverpressureForm):
    slug = "higher-overpressure"
    title = "At a higher overpressure"
    clause = cited("{conversions.steam_prorated_to_psig.clause}")
    summary = "A Section VIII capacity at a relieving pressure above the one it was rated at."
    field_order = ("fluid", "service", "capacity")

    fluid = Choice("Fluid", COMPRESSIBLE, required=True)
    service = Choice(
        "Service",
        (Service.GENERAL, Service.LIQUEFIED_GAS),
        cited("Liquefied gas is stamped at {liquefied_gas_overpressure.percent}%."),
    )
    capacity = Capacity("Stamped capacity", {fluid: flow.USUAL_UNIT[fluid] for fluid in COMPRESSIBLE})
    relieving_pressure = Quantity("Relieving pressure", "psig")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        known = {"service": data["service"], "coefficient": data["coefficient"], "area_in2": data["area"]}
        return of_capacity(
            prorate(data["capacity"], data["fluid"], data["set_pressure"], data["relieving_pressure"], **known)
        )


class SaturatedWater(CalculatorForm):
    slug = "saturated-water"
    title = "In saturated water"
    clause = cited("{conversions.saturated_water_clause}")
    summary = "The capacity of a nozzle valve in water that flashes as it flows."

    set_pressure = Quantity("Set pressure", "psig")
    area = Quantity("Throat area", "in²")
    discharge_coefficient = Number(
        "Tested coefficient K_D",
        cited("Before the factor of {derating}; it must be over {conversions.saturated_water_coefficient:2}."),
    )
    beta = Number(
        "Throat over inlet diameter",
        cited("From {conversions.saturated_water_beta.low:2} to {conversions.saturated_water_beta.high:2}."),
    )

    def calculate(self) -> Answer:
        data = self.cleaned_data
        return of_capacity(
            saturated_water_capacity(data["set_pressure"], data["area"], data["discharge_coefficient"], data["beta"])
        )
