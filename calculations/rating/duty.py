"""The conditions that a device is rated for."""

from dataclasses import dataclass, field

from calculations.arrays import require_above
from calculations.editions import current_edition_key
from calculations.errors import Refusal
from calculations.media import Medium, require_no_gas_properties
from calculations.rating.superheat_table import SuperheatTable
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid, Section, Service


@dataclass(frozen=True, kw_only=True)
class Duty:
    """With no temperature, steam is dry saturated, air and gas are at 60 °F, and water is at 70 °F."""

    section: Section
    fluid: Fluid
    service: Service = Service.GENERAL
    back_pressure_psig: float = 0.0
    temperature_f: float | None = None
    molecular_weight: float | None = None
    specific_heat_ratio: float | None = None
    compressibility: float | None = None
    superheat_factor: float | None = None
    """K_sh, or K_sc over 3200 psig, as the user read it from the Code."""
    superheat_tables: tuple[SuperheatTable, ...] = ()
    """The installation's own copies of the Code's tables."""
    operating_pressure_psig: float | None = None
    """At full load; only a power-actuated valve is rated from it."""
    gas: str | None = None
    """The name of the gas, where the fluid is one. It supplies M, k and Z."""
    edition: str = field(default_factory=current_edition_key)

    def __post_init__(self) -> None:
        require_above(self.back_pressure_psig, -ATMOSPHERE_PSIA, "back pressure", "psig")
        require_no_gas_properties(self.fluid, self.molecular_weight, self.specific_heat_ratio, self.compressibility)
        if self.gas is not None and self.fluid != Fluid.GAS:
            raise Refusal(f"The name “{self.gas}” is for a gas, not for {self.fluid}.")

    @property
    def outlet_psia(self) -> float:
        return self.back_pressure_psig + ATMOSPHERE_PSIA

    @property
    def medium(self) -> Medium:
        gas = self.molecular_weight, self.specific_heat_ratio, self.compressibility
        return Medium(self.fluid, self.temperature_f, *gas, gas=self.gas)
