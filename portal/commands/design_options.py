"""The design of ``plan`` and ``evaluate``: a sheet of sizes, and the options that go with it."""

from argparse import Namespace
from collections.abc import Iterator, Sequence

from calculations.devices import Design, Size
from calculations.errors import Refusal
from calculations.vocabulary import AreaBasis, Fluid, Severity
from calculations.working import Finding
from certification.sheets import ReadOptions, read_table
from certification.sheets.design_columns import SIZE_COLUMNS
from certification.sheets.table import Table
from certification.sheets.words import words
from portal.commands import shared

ABOUT_SIZES = "a sheet of sizes. It needs the first three of: " + ", ".join(one.heading() for one in SIZE_COLUMNS)
_TELLING_WORDS = {
    "diameter_in": {"diameter", "dia", "bore", "throat"},
    "lift_in": {"lift", "l", "travel", "stroke"},
    "seat_angle_deg": {"angle", "bevel"},
    "area_in2": {"area"},
}
"""By a size's figure: words of a heading that may well hold it."""
_OTHER_PARTS = {"outlet", "lever", "spring"}


def add_design_options(parser: shared.Parser) -> None:
    parser.add_term("--area-basis", AreaBasis, help="what sets the flow area: net-area for a disk, else nozzle")
    parser.add_argument("--for-steam", action="store_true", help="a design tested on air or gas is for steam too")


def read_design(
    sheet: bytes, reading: ReadOptions, options: Namespace, *, is_disk: bool, strict: bool = False
) -> Design:
    """With ``strict``, an unread column is refused if it may hold a figure that a size lacks."""
    table = read_table(sheet, SIZE_COLUMNS, reading)
    sizes = tuple(Size(**record.values) for record in table.records)
    if strict and (doubts := list(_unread_figures(table, sizes))):
        raise Refusal(*doubts)
    shared.print_findings(Finding("Sizes", Severity.NOTE, note) for note in table.notes)
    # A disk that gives only a diameter is taken to open all of it.
    has_net_areas = is_disk and any(size.area_in2 for size in sizes)
    usual_basis = AreaBasis.NET_AREA if has_net_areas else AreaBasis.NOZZLE
    fluids = [options.fluid, Fluid.STEAM] if options.for_steam else [options.fluid]
    return Design(sizes=sizes, fluids=tuple(dict.fromkeys(fluids)), area_basis=options.area_basis or usual_basis)


def _unread_figures(table: Table, sizes: Sequence[Size]) -> Iterator[str]:
    headings = {column.field: column.heading() for column in SIZE_COLUMNS}
    for unread in (one for one in table.columns if one.column is None):
        said = set(words(unread.heading))
        for field, telling in _TELLING_WORDS.items():
            is_lacking = "restricted" in said or any(getattr(size, field) is None for size in sizes)
            if said & telling and not said & _OTHER_PARTS and is_lacking:
                yield (
                    f"The column “{unread.heading}” was not read, and may hold a figure that a size lacks. "
                    f"If it does, head it “{headings[field]}”. If not, remove it."
                )


def refuse_design_options(options: Namespace) -> None:
    """Without a sheet of sizes they would be ignored."""
    for flag, given in (("--area-basis", options.area_basis), ("--for-steam", options.for_steam)):
        if given:
            raise Refusal(f"{flag} describes the design, so it needs --sizes.")
