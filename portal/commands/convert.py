"""``convert``: a capacity in another fluid, by Appendix 11."""

from argparse import Namespace
from collections.abc import Sequence

from calculations.conversion.fluids import Direction, convert
from calculations.editions import current_edition
from calculations.errors import Refusal
from calculations.evaluation.records import to_json
from calculations.gases import GAS_NAMES
from calculations.media import Medium
from calculations.numerals import numeral_in
from calculations.rounding import readable
from calculations.units import find_unit, flow_to_us, for_display, parse_quantity
from calculations.vocabulary import CapacityUnit, Fluid
from portal.commands import shared
from portal.commands.shared import number, quantity

UNIT_OF_DIMENSION = {"mass flow": CapacityUnit.LB_HR, "standard flow": CapacityUnit.SCFM, "power": CapacityUnit.LB_HR}


def main(arguments: Sequence[str]) -> int:
    clause = current_edition().fluid_clauses.conversion
    parser = shared.Parser("convert", f"Convert a capacity to another fluid at the same set pressure ({clause}).")
    parser.epilog = f"Fluids: steam, air, {', '.join(GAS_NAMES)}; or gas, with its molecular weight."
    parser.add_argument("capacity")
    parser.add_argument("--unit", help="of the capacity: lb/hr (the default), SCFM, kg/h, Nm3/h, Btu/hr and the like")
    for side in ("from", "to"):
        parser.add_argument(f"--{side}", required=True, metavar="FLUID")
        parser.add_argument(f"--{side}-temperature", type=quantity("°F"), metavar="T", help="60 °F by default")
        parser.add_argument(
            f"--{side}-k", type=number, metavar="K", help="of a gas; without it or --direction, C is 315"
        )
        parser.add_argument(f"--{side}-z", type=number, metavar="Z", help="of a gas; 1 by default")
        parser.add_argument(f"--{side}-molecular-weight", type=number, metavar="M", help="of the fluid “gas”")
    parser.add_term("--direction", Direction, help="a flow to be relieved, or a valve's capacity; takes the safe side")
    parser.add_argument(
        "--relieving-pressure",
        type=quantity("psig"),
        metavar="P",
        help="for steam over 1500 psig, and with --direction for the Z of a named gas",
    )
    parser.add_argument("--working", action="store_true", help="show every step, with its clause")
    parser.add_argument("--metric", action="store_true", help="show the result in kg/h")
    return shared.run(parser, arguments, _convert)


def _convert(options: Namespace) -> int:
    source = _medium(options, "from")
    capacity, unit = _capacity(options.capacity, options.unit, source.fluid)
    target = _medium(options, "to")
    result = convert(capacity, source, target, unit, options.relieving_pressure, direction=options.direction)
    if options.json:
        working = {"working": to_json(result.steps, in_full=True)} if options.working else {}
        findings = to_json(result.findings, in_full=True)
        shared.print_json({"capacity": result.value, "unit": result.unit, "findings": findings} | working)
    else:
        value, shown_unit = for_display(result.value, result.unit, options.metric)
        given = f"{readable(capacity)} {unit} of {getattr(options, 'from')}"
        shared.print_table(("Given", "Fluid", f"Capacity ({shown_unit})"), [(given, options.to, value)])
        if options.working:
            print()
            shared.print_working(result.steps)
    shared.print_findings(result.findings)
    return 0


def _capacity(text: str, option: str | None, fluid: Fluid) -> tuple[float, CapacityUnit]:
    """The unit may follow the figure or stand in ``--unit``."""
    numeral = numeral_in(text)
    carried = find_unit(numeral.rest) if numeral else None
    unit = find_unit(option) if option else carried or find_unit(CapacityUnit.LB_HR)
    if unit is None or unit.dimension not in UNIT_OF_DIMENSION:
        raise Refusal(f"The unit of “{option or text}” is not a mass flow such as lb/hr or a gas flow such as SCFM.")
    if carried and carried != unit:
        raise Refusal(f"The capacity is written in {carried.name}, but --unit says {unit.name}.")
    us_unit = UNIT_OF_DIMENSION[unit.dimension]
    return flow_to_us(parse_quantity(text, unit.name), unit.name, us_unit, fluid), us_unit


def _medium(options: Namespace, side: str) -> Medium:
    return Medium.named(
        *(getattr(options, side + name) for name in ("", "_temperature", "_molecular_weight", "_k", "_z"))
    )
