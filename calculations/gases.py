"""Gases by name. Each supplies its molecular weight, its ideal k at 60 °F, and Z at a temperature and pressure."""

import math
from dataclasses import dataclass

import numpy as np

from calculations import flow, gas_table
from calculations.arrays import Floats, plain, require_above, require_positive
from calculations.errors import Refusal
from calculations.gas_names import GAS_NAMES, gas_name
from calculations.rounding import readable
from calculations.vocabulary import Fluid

__all__ = ["GAS_NAMES", "HIGHEST_K", "TYPED_FIGURE_PCT", "Gas", "find_gas", "flow_ratio", "fluid_and_gas", "named_gas"]

TYPED_FIGURE_PCT = 1
"""A typed M, k or Z contradicts its named gas if it moves the theoretical flow by more than this."""

HIGHEST_K = 5 / 3
"""That of a gas of single atoms. No ideal gas has a higher k, and so none has a higher C."""

_Z_DECIMALS = 5
"""Few enough that every machine arrives at the same figure."""
_WEIGHTS_WITHOUT_A_TABLE = {"acetylene": 26.04}
"""From Table 11-1."""
_DEW_LINE_SLACK = 1.001
"""The dew line and the end of an isotherm are interpolated apart, and may differ by this much."""


@dataclass(frozen=True)
class Gas:
    """A figure is None where it is not known and has to be typed, as for natural gas."""

    name: str
    properties: gas_table.Properties | None

    @property
    def molecular_weight(self) -> float | None:
        return self.properties.molecular_weight if self.properties else _WEIGHTS_WITHOUT_A_TABLE.get(self.name)

    @property
    def specific_heat_ratio(self) -> float | None:
        return self.properties.specific_heat_ratio if self.properties else None

    def require_gaseous(self, temperature_f: float, pressure_psia: Floats) -> None:
        """Refuse a state in which the gas has condensed."""
        require_above(temperature_f, -gas_table.RANKINE_AT_0F, "temperature", "°F")
        require_positive(pressure_psia, "pressure", "psia")
        table = self.properties
        highest = float(np.max(pressure_psia))
        if table is None or highest <= gas_table.vapor_pressure_psia(table, temperature_f):
            return
        phase = "liquid" if temperature_f >= table.lowest_f else "liquid or solid"
        least_f = math.ceil(gas_table.boiling_point_f(table, highest) * 10) / 10
        raise Refusal(
            f"At {readable(temperature_f)} °F and {readable(highest)} psia, {self.name} is {phase}. "
            f"At that pressure it is a gas from {readable(least_f)} °F up."
        )

    def covers(self, temperature_f: float, pressure_psia: Floats) -> bool:
        """Whether the table has Z for this state."""
        line = self._isotherm(temperature_f)
        return line is not None and bool(np.max(pressure_psia) <= line[0][-1] * _DEW_LINE_SLACK)

    def compressibility(self, temperature_f: float, pressure_psia: Floats) -> Floats:
        """Z, at one pressure or many. A liquid is refused, and so is a state outside the table.

        >>> round(named_gas("methane").compressibility(60, 1000), 3)
        0.874
        """
        self.require_gaseous(temperature_f, pressure_psia)
        line = self._isotherm(temperature_f)
        if line is None or not self.covers(temperature_f, pressure_psia):
            raise Refusal(f"{self._limit(temperature_f, pressure_psia)} Give its compressibility Z.")
        return plain(np.round(np.interp(pressure_psia, *line), _Z_DECIMALS))

    def _isotherm(self, temperature_f: float) -> tuple[gas_table.Array, gas_table.Array] | None:
        return gas_table.isotherm(self.properties, temperature_f) if self.properties else None

    def _limit(self, temperature_f: float, pressure_psia: Floats) -> str:
        table = self.properties
        if table is None:
            return f"The table of gases does not have {self.name}."
        at = f"{readable(temperature_f)} °F"
        line = gas_table.isotherm(table, temperature_f)
        if line is None:
            span = f"{readable(table.lowest_f)} to {readable(table.highest_f)} °F"
            return f"The table of gases has {self.name} from {span}, not at {at}."
        limit = readable(math.floor(line[0][-1]))
        return (
            f"At {at} the table of gases has {self.name} up to {limit} psia, not at {readable(np.max(pressure_psia))}."
        )


def flow_ratio(field: str, typed: float, own: Floats) -> Floats:
    """The theoretical flow with a typed molecular weight, k or Z, over that with the gas's own figure.

    >>> round(flow_ratio("compressibility", 0.81, 1.0), 3)
    1.111
    """
    if field == "specific_heat_ratio":
        return flow.gas_constant(typed) / flow.gas_constant(own)
    require_positive(typed, field.replace("_", " "))
    return plain(np.sqrt(typed / own if field == "molecular_weight" else own / typed))


def find_gas(spelling: str) -> Gas | None:
    """The gas of that name or formula, if it is one. A name for several gases, such as C4H10, is refused."""
    name = gas_name(spelling)
    return None if name is None else Gas(name, gas_table.properties_of(name))


def named_gas(spelling: str) -> Gas:
    """As :func:`find_gas`, but a name that is not known is refused too.

    >>> named_gas("CO2").name, round(named_gas("CO2").molecular_weight, 2)
    ('carbon dioxide', 44.01)
    """
    if gas := find_gas(spelling):
        return gas
    raise Refusal(
        f"The gas “{spelling}” is not known by name. For a mixture or a gas that the table lacks, "
        "name the fluid “gas” and give its molecular weight, k and Z."
    )


def fluid_and_gas(spelling: str) -> tuple[Fluid, str | None]:
    """What someone means who names a fluid: steam, air, gas or water, or a gas by its name.

    >>> [(str(fluid), gas) for fluid, gas in map(fluid_and_gas, ("Steam", "gas", "GN2"))]
    [('steam', None), ('gas', None), ('gas', 'nitrogen')]
    """
    word = spelling.strip().lower()
    if word in tuple(Fluid):
        return Fluid(word), None
    if name := gas_name(spelling):
        return Fluid.GAS, name
    raise Refusal(
        f"The fluid “{spelling}” is not known. Name steam, air, water, or a gas such as nitrogen, CO2 or R-134a. "
        "For any other gas or a mixture, name “gas” and give its molecular weight, k and Z."
    )
