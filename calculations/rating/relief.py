"""One rating while it is worked out: what a method's formula is given."""

from dataclasses import dataclass, replace

from calculations import flow
from calculations.arrays import Floats, is_one
from calculations.devices import CertifiedFigure
from calculations.editions import Edition, get_edition
from calculations.errors import Refusal
from calculations.media import Medium
from calculations.rating.duty import Duty
from calculations.rating.gas import certified_gas
from calculations.vocabulary import CapacityUnit, Fluid
from calculations.wording import say
from calculations.worksheet import Worksheet


@dataclass(frozen=True)
class Relief:
    sheet: Worksheet
    figure: CertifiedFigure
    duty: Duty
    pressure_psia: Floats
    area_in2: Floats

    @property
    def edition(self) -> Edition:
        return get_edition(self.duty.edition)

    def flow_constant(self) -> float:
        """What an ideal nozzle passes of the duty's fluid, for each in² and psia."""
        return self.duty.medium.flow_constant(self.sheet, edition=self.duty.edition)

    def in_usual_unit(self) -> float:
        """The figure, with its flow in the usual unit of the fluid that it was earned on."""
        figure = self.figure
        fluid = figure.fluid or self.duty.fluid
        if figure.capacity_unit in (None, flow.USUAL_UNIT[fluid]):
            return figure.value
        if (fluid, figure.capacity_unit) != (Fluid.AIR, CapacityUnit.LB_HR):
            raise Refusal(f"A figure for {fluid} cannot be in {figure.capacity_unit}.")
        clause = self.edition.fluid_clauses.air_by_volume
        return self.sheet.show("figure-in-scfm", flow.air_scfm(figure.value), clause, W=figure.value)

    def in_gpm(self) -> float:
        """The same for water."""
        if self.figure.capacity_unit in (None, CapacityUnit.GPM):
            return self.figure.value
        if self.figure.capacity_unit != CapacityUnit.LB_HR:
            raise Refusal(f"A figure for water cannot be in {self.figure.capacity_unit}.")
        return flow.water_gpm(self.figure.value)

    def without_high_pressure_gain(self, listed: float) -> Floats:
        """A measured steam capacity holds the gain of high pressure, which no other fluid shares."""
        if self.figure.fluid != Fluid.STEAM or self.duty.fluid == Fluid.STEAM:
            return listed
        gain = flow.high_pressure_gain(self.pressure_psia)
        if is_one(gain):
            return listed
        return self.sheet.show("less-n", listed / gain, self.edition.fluid_clauses.steam_formula, W=listed, N=gain)

    def conversion(self) -> dict[str, float]:
        """The factor r from the fluid that the figure refers to, to that of the duty: equal K·A·P. Empty if it is 1."""
        source = self._certified_medium()
        target = self.duty.medium
        clause = self.edition.fluid_clauses.conversion
        if source.fluid == target.fluid == Fluid.GAS:
            if source.molecular_weight is None:
                self._take_as_it_stands(target, clause)
                return {}
            if target.molecular_weight is None:
                target = self._test_gas_as_rated(source, target, clause)
        if (target.gas is None and target == source) or source.fluid == target.fluid == Fluid.STEAM:
            return {}
        source = certified_gas(self.sheet, source, target, clause)
        certified = source.flow_constant(self.sheet, "Certified flow constant", edition=self.duty.edition)
        rated = target.flow_constant(self.sheet, edition=self.duty.edition)
        return {"r": self.sheet.show("conversion-r", rated / certified, clause, c=rated, c_0=certified)}

    def _test_gas_as_rated(self, source: Medium, target: Medium, clause: str) -> Medium:
        """A Z under 1 held at the state of the tests. At another pressure or temperature it may be gone."""
        given = {name: value for name, value in vars(target).items() if value is not None}
        as_tested = self.figure.set_pressure_psig is not None and target.temperature_f is None
        if target.compressibility is None and (source.compressibility or 1) < 1 and not as_tested:
            self.sheet.note(clause, say("test-gas-z-not-carried", z=source.compressibility or 1))
            given["compressibility"] = 1.0
        return replace(source, **given)

    def _certified_medium(self) -> Medium:
        figure = self.figure
        fluid = figure.fluid or self.duty.fluid
        if fluid != Fluid.GAS:
            return Medium(fluid)
        gas = figure.molecular_weight, figure.specific_heat_ratio, figure.compressibility
        return Medium(fluid, figure.temperature_f, *gas)

    def _take_as_it_stands(self, target: Medium, clause: str) -> None:
        if self.figure.fluid and target != Medium(Fluid.GAS):
            raise Refusal("The molecular weight of the test gas is not on record, so its figure cannot be converted.")
        typed_z = target.compressibility is not None and target.gas is None
        if target.temperature_f is not None or typed_z:
            raise Refusal(
                "This figure already holds its gas and temperature, and does not say which. "
                "Leave the temperature and Z out, or convert the capacity afterwards."
            )
        self.sheet.note(clause, say("figure-as-it-stands"))
