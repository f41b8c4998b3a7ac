"""Compressible fluids, and how much of each a unit of K·A·P passes (Appendix 11)."""

from dataclasses import dataclass, field
from typing import Self

from calculations import flow
from calculations.editions import get_edition
from calculations.editions.fluids import FluidClauses
from calculations.errors import Refusal
from calculations.gas_names import gas_name
from calculations.gases import find_gas
from calculations.vocabulary import Fluid
from calculations.wording import say
from calculations.worksheet import Worksheet

MOLECULAR_WEIGHTS = {
    "acetylene": 26.04,
    "ammonia": 17.03,
    "butane": 58.12,
    "carbon dioxide": 44.01,
    "chlorine": 70.91,
    "ethane": 30.07,
    "ethylene": 28.05,
    "freon 11": 137.371,
    "freon 12": 120.9,
    "freon 22": 86.48,
    "freon 114": 170.90,
    "hydrogen": 2.02,
    "hydrogen sulfide": 34.08,
    "methane": 16.04,
    "methyl chloride": 50.48,
    "nitrogen": 28.02,
    "oxygen": 32.00,
    "propane": 44.09,
    "sulfur dioxide": 64.06,
}
"""Table 11-1, less air."""


_PRINTED_WEIGHTS = {gas_name(name): weight for name, weight in MOLECULAR_WEIGHTS.items()}
_NAMELESS = (Fluid.STEAM, Fluid.AIR, Fluid.GAS)


@dataclass(frozen=True)
class Medium:
    """Dry saturated steam, air or a gas. Air and gas are at 60 °F unless a temperature is given."""

    fluid: Fluid
    temperature_f: float | None = None
    molecular_weight: float | None = None
    specific_heat_ratio: float | None = None
    compressibility: float | None = None
    gas: str | None = field(default=None, compare=False)
    """The name of the gas, if it has one. The flow constant uses only the figures above."""

    @classmethod
    def named(
        cls,
        name: str,
        temperature_f: float | None = None,
        molecular_weight: float | None = None,
        specific_heat_ratio: float | None = None,
        compressibility: float | None = None,
    ) -> Self:
        """``steam``, ``air``, a gas by its name or formula, or ``gas`` with its molecular weight.

        A name supplies only the molecular weight, which is that of Table 11-1 where the table has the gas.

        >>> Medium.named("Carbon-dioxide").molecular_weight
        44.01
        """
        word = "".join(filter(str.isalnum, name.lower()))
        if word in _NAMELESS:
            return cls(Fluid(word), temperature_f, molecular_weight, specific_heat_ratio, compressibility)
        gas = find_gas(name)
        if gas is None:
            raise Refusal(
                f"The fluid “{name}” cannot be converted; the fluids are steam, air, a gas by its name or formula "
                "such as propane or CO2, and “gas” with its molecular weight."
            )
        weight = _PRINTED_WEIGHTS.get(gas.name, gas.molecular_weight)
        if weight is not None and molecular_weight is not None:
            printed = get_edition().fluid_clauses.molecular_weights
            table = printed if gas.name in _PRINTED_WEIGHTS else "the table of gases"
            raise Refusal(
                f"The molecular weight of {gas.name} is that of {table}; name the fluid “gas” to give another."
            )
        return cls(Fluid.GAS, temperature_f, weight or molecular_weight, specific_heat_ratio, compressibility, gas.name)

    def __post_init__(self) -> None:
        require_no_gas_properties(self.fluid, self.molecular_weight, self.specific_heat_ratio, self.compressibility)

    def flow_constant(self, sheet: Worksheet, label: str = "Flow constant", *, edition: str | None = None) -> float:
        """The flow for each in² and psia of an ideal nozzle, in the fluid's usual unit."""
        clauses = get_edition(edition).fluid_clauses
        if self.fluid == Fluid.WATER:
            raise Refusal(f"{clauses.conversion} converts between steam, air and gases; water is not compressible.")
        if self.fluid == Fluid.STEAM:
            return sheet.show("medium-steam", flow.STEAM_CONSTANT, clauses.steam_formula, label=label)
        temperature_f = flow.STANDARD_AIR_F if self.temperature_f is None else self.temperature_f
        if self.fluid == Fluid.GAS:
            return self._gas_constant(sheet, label, temperature_f, clauses)
        rankine = flow.rankine(temperature_f)
        value = flow.AIR_SCFM_CONSTANT / flow.air_referenced_to_60f(1.0, temperature_f)
        return sheet.show("medium-air-by-volume", value, clauses.air_by_volume, label=label, T=rankine)

    def _gas_constant(self, sheet: Worksheet, label: str, temperature_f: float, clauses: FluidClauses) -> float:
        weight = self.molecular_weight
        if weight is None:
            lacking = f" The table of gases does not have {self.gas}, so give its k and Z too." if self.gas else ""
            raise Refusal(f"The molecular weight of the gas is needed.{lacking}")
        k = self.specific_heat_ratio
        c = flow.gas_constant(k)
        z = 1.0 if self.compressibility is None else self.compressibility
        if k is None:
            sheet.note(clauses.conversion, say("gas-k-not-given", c=c))
        else:
            sheet.show("medium-gas-c", c, clauses.gas_constant, k=k)
        if self.temperature_f is None:
            sheet.note(clauses.conversion, say("gas-temperature-not-given", temperature=temperature_f))
        value = flow.gas_flow_lb_hr(1.0, 1.0, c, weight, temperature_f, z)
        rankine = flow.rankine(temperature_f)
        return sheet.show("medium-gas", value, clauses.conversion, label=label, C=c, M=weight, Z=z, T=rankine)


def require_no_gas_properties(fluid: Fluid, *properties: float | None) -> None:
    """A figure that would be ignored is refused, since whoever gave it believes that it counts."""
    implied = (flow.AIR_MOLECULAR_WEIGHT, flow.AIR_K, 1.0) if fluid == Fluid.AIR else (None, None, None)
    if fluid != Fluid.GAS and any(value not in (None, own) for value, own in zip(properties, implied, strict=True)):
        raise Refusal(f"A molecular weight, specific heat ratio k or compressibility Z is for a gas, not for {fluid}.")
