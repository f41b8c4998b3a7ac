"""The sizes and certified figures of one certification's rows."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from calculations.devices import CertifiedFigure
from calculations.flow import BTU_PER_LB_OF_STEAM
from calculations.methods import Covers, procedure_for
from calculations.vocabulary import CapacityUnit, Fluid, Method
from certification.designs.entries import SizeEntry
from certification.moving_in import columns
from certification.moving_in.entries import Entry, Faulty
from certification.moving_in.rows import agreed, need, stated
from certification.sheets.table import Record

_GAS = ("molecular_weight", "specific_heat_ratio", "compressibility", "temperature_f")
_UNITS = {
    Fluid.STEAM: (CapacityUnit.LB_HR, columns.BTU_HR),
    Fluid.AIR: (CapacityUnit.SCFM, CapacityUnit.LB_HR),
    Fluid.GAS: (CapacityUnit.LB_HR,),
    Fluid.WATER: (CapacityUnit.GPM,),
}


def read_sizes_and_figures(entry: Entry, rows: Sequence[Record]) -> tuple[list[SizeEntry], list[CertifiedFigure]]:
    by_size = defaultdict(list)
    for row in rows:
        if stated(row, (*columns.SIZE, *columns.FIGURE)):
            by_size[need(row.values, row.place, "size")[0].casefold()].append(row)
    if not by_size:
        raise Faulty("at least one size is needed.", entry.place, "size")
    sizes, figures = [], []
    shared = agreed(rows, columns.FIGURE) if procedure_for(entry.method).covers is Covers.DESIGN else None
    for its_rows in by_size.values():
        sizes.append(size := _size(its_rows))
        for same in _by_pressure(its_rows):
            figures.append(_figure(entry, size, shared or agreed(same, columns.FIGURE), same[0].place))
    return sizes, figures


def _size(rows: Sequence[Record]) -> SizeEntry:
    facts = agreed(rows, columns.SIZE)
    need(facts, rows[0].place, "area_in2", "min_pressure_psig", "max_pressure_psig")
    return SizeEntry(name=facts.pop("size"), **facts)


def _by_pressure(rows: Sequence[Record]) -> list[list[Record]]:
    groups = defaultdict(list)
    for row in [row for row in rows if stated(row, columns.FIGURE)] or rows:
        groups[row.values.get("set_pressure_psig")].append(row)
    return list(groups.values())


def _figure(entry: Entry, size: SizeEntry, facts: dict[str, Any], place: str) -> CertifiedFigure:
    method, fluid = Method(entry.method), Fluid(entry.fluid) if entry.fluid else None
    needed, optional = _fields(method, fluid)
    need(facts, place, *needed)
    for field in facts.keys() - {*needed, *optional}:
        raise Faulty(f"leave it empty: it has no meaning for this figure ({method.label.lower()}).", place, field)
    given = dict(facts)
    if unit := given.pop("flow_unit", None):
        if fluid and unit not in (units := _UNITS[fluid]):
            raise Faulty(f"a flow of {fluid} is in {' or '.join(units)}, not in {unit}.", place, "flow_unit")
        if unit == columns.BTU_HR:
            given["value"], unit = given["value"] / BTU_PER_LB_OF_STEAM, CapacityUnit.LB_HR
        given["capacity_unit"] = CapacityUnit(unit)
    return CertifiedFigure(method=method, fluid=fluid, size=size.name, **given)


def _fields(method: Method, fluid: Fluid | None) -> tuple[list[str], Sequence[str]]:
    """Those that such a figure needs, and those that it may have."""
    procedure = procedure_for(method)
    holds_a_flow = procedure.per is not None
    of_gas = fluid == Fluid.GAS and holds_a_flow
    needs = {
        "value": True,
        "flow_unit": holds_a_flow,
        "set_pressure_psig": procedure.at_one_pressure,
        "exponent": procedure.has_exponent,
        "molecular_weight": of_gas,
    }
    optional = _GAS if of_gas else ("set_pressure_psig",) if procedure.is_factor else ()
    return [field for field, needed in needs.items() if needed], optional
