"""The columns Fluid and Gas. Either may name the gas, and the run then holds the fluid “gas” and that name."""

from functools import cache

from calculations.errors import Refusal
from calculations.gas_names import GAS_NAMES, gas_name
from calculations.vocabulary import Fluid
from certification.sheets.languages import gases, terms
from certification.sheets.problems import Problem, quoted
from certification.sheets.table import Record, Table
from certification.sheets.words import words

Medium = tuple[Fluid, str | None]
"""A fluid, with the name of the gas where it has one."""

LEAST_STEAM_F = 200
FLUIDS: dict[str, object] = {fluid.value: fluid for fluid in Fluid}
FLUIDS |= {"saturated steam": Fluid.STEAM, "compressed air": Fluid.AIR}
GASES: dict[str, object] = {name: name for name in GAS_NAMES}
_DESCRIBING = words("dry dried saturated sat satd and compressed shop plant clean filtered ambient fresh tap city cold")


def read_gas(text: str) -> object:
    """The stored name of a gas. People write “Air” under Gas too, and that gives the fluid."""
    plain = " ".join(word for word in words(text) if word not in _DESCRIBING)
    if found := FLUIDS.get(plain) or gas_name(text) or _translated().get(tuple(words(text))):
        return found
    raise Refusal(
        f"{quoted(text)} is not one of: steam, air, gas, water, or a known gas such as nitrogen or CO2. "
        "For any other gas or a mixture, write “gas” and give its molecular weight, k and Z."
    )


@cache
def _translated() -> dict[tuple[str, ...], object]:
    named = [*((fluid, terms(fluid.value)) for fluid in Fluid), *gases().items()]
    return {tuple(words(term)): value for value, wordings in named for term in wordings}


def medium_in(text: str) -> Medium | None:
    try:
        found = read_gas(text)
    except Refusal:
        return None
    return (found, None) if isinstance(found, Fluid) else (Fluid.GAS, str(found))


def settle_fluid(record: Record, table: Table) -> None:
    if "fluid" not in record.values and "gas" not in record.values:
        return
    written = {field: record.values.pop(field) for field in ("fluid", "gas") if field in record.values}
    entered = {field: record.entered.pop(field) for field in written}
    said = {(value, None) if isinstance(value, Fluid) else (Fluid.GAS, value) for value in written.values()}
    fluids = {fluid for fluid, _ in said}
    names = {name for _, name in said if name}
    if len(fluids) > 1 or len(names) > 1:
        cause = f"{quoted(entered['gas'])} contradicts the fluid {quoted(entered['fluid'])}."
        table.problems.append(Problem(cause, record.place, "Gas", "gas"))
        return
    for column, value in written.items():
        field = "fluid" if isinstance(value, Fluid) else "gas"
        record.values[field] = value
        record.entered[field] = entered[column]
        record.origins[field] = record.origins[column]
    if names:
        record.values["fluid"] = Fluid.GAS


def check_fluid_of_unit(record: Record, table: Table, of_series: Fluid | None) -> None:
    """Btu/hr is a flow of steam, and “lb of air a minute” one of air."""
    for figure in record.figures.get("capacity", ())[:1]:
        if not figure.unit.fluid:
            continue
        fluid = record.values.get("fluid", of_series)
        if fluid is None:
            record.put("fluid", Fluid(figure.unit.fluid), figure.unit.fluid, "from the unit of the capacity")
        elif fluid != figure.unit.fluid:
            cause = f"{figure.unit.name} is a flow of {figure.unit.fluid}, but the run is on {fluid}."
            table.problems.append(Problem(cause, record.place, "Capacity", "capacity"))
