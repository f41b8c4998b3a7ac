"""The columns Fluid and Gas. Either may name the gas, and the run then holds the fluid “gas” and that name."""

from calculations.errors import Refusal
from calculations.gas_names import GAS_NAMES, gas_name
from calculations.vocabulary import Fluid
from certification.sheets.problems import Problem, quoted
from certification.sheets.table import Record, Table

FLUIDS: dict[str, object] = {fluid.value: fluid for fluid in Fluid}
FLUIDS |= {"saturated steam": Fluid.STEAM, "compressed air": Fluid.AIR}
GASES: dict[str, object] = {name: name for name in GAS_NAMES}


def read_gas(text: str) -> object:
    """The stored name of a gas. People write “Air” under Gas too, and that gives the fluid."""
    if found := FLUIDS.get(text.casefold()) or gas_name(text):
        return found
    raise Refusal(
        f"{quoted(text)} is not one of: steam, air, gas, water, or a known gas such as nitrogen or CO2. "
        "For any other gas or a mixture, write “gas” and give its molecular weight, k and Z."
    )


def settle_fluid(record: Record, table: Table) -> None:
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
    if names:
        record.values["fluid"] = Fluid.GAS
