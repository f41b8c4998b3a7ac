"""The design of ``plan`` and ``evaluate``: a sheet of sizes, and the options that go with it."""

from argparse import Namespace

from calculations.devices import Design, Size
from calculations.errors import Refusal
from calculations.vocabulary import AreaBasis, Fluid
from certification.sheets import ReadOptions, read_table
from certification.sheets.design_columns import SIZE_COLUMNS
from portal.commands import shared

ABOUT_SIZES = "a sheet of sizes. It needs the first three of: " + ", ".join(one.heading() for one in SIZE_COLUMNS)
_SUMS = ("total", "totals", "grand total", "sum", "summe")


def add_design_options(parser: shared.Parser) -> None:
    parser.add_term("--area-basis", AreaBasis, help="what sets the flow area: net-area for a disk, else nozzle")
    parser.add_argument("--for-steam", action="store_true", help="a design tested on air or gas is for steam too")


def read_design(sheet: bytes, reading: ReadOptions, options: Namespace, *, is_disk: bool) -> Design:
    table = read_table(sheet, SIZE_COLUMNS, reading)
    for record in table.records:
        if record.values["name"].casefold() in _SUMS:
            raise Refusal(f"{record.place}: “{record.values['name']}” is a sum and not a size. Remove the row.")
    sizes = tuple(Size(**record.values) for record in table.records)
    # A disk that gives only a diameter is taken to open all of it.
    has_net_areas = is_disk and any(size.area_in2 for size in sizes)
    usual_basis = AreaBasis.NET_AREA if has_net_areas else AreaBasis.NOZZLE
    fluids = [options.fluid, Fluid.STEAM] if options.for_steam else [options.fluid]
    return Design(sizes=sizes, fluids=tuple(dict.fromkeys(fluids)), area_basis=options.area_basis or usual_basis)


def refuse_design_options(options: Namespace) -> None:
    """Without a sheet of sizes they would be ignored."""
    for flag, given in (("--area-basis", options.area_basis), ("--for-steam", options.for_steam)):
        if given:
            raise Refusal(f"{flag} describes the design, so it needs --sizes.")
