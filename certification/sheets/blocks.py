"""A table on a worksheet, and where each of its cells really stands."""

from dataclasses import dataclass, field
from typing import NamedTuple

from certification.sheets.cells import Cell, Fault, Worksheet, column_letter
from certification.sheets.numbers import parse_number

Row = tuple[int, list[Cell]]
WHOLE_FORM = "The form"


class Moved(NamedTuple):
    """Where a cell really stands that a row has taken from elsewhere."""

    row: int
    column: int
    how: str = ""


@dataclass
class Block:
    """One header and the rows that it governs."""

    sheet: Worksheet
    headings: list[str]
    rows: list[Row] = field(default_factory=list)
    above: list[Row] = field(default_factory=list)
    sideways: bool = False
    """The headings run down a column, with a record in each column beside it."""
    prefix: str = ""
    form: str = ""
    """The name of a form: its labels are the headings, and its values the only row."""
    asides: list[Row] = field(default_factory=list)
    """The worksheet's rows around and between the records."""
    planned: set[int] = field(default_factory=set)
    """The rows that hold no reading. They are dropped once the rows below have taken what they need."""
    given: dict[int, str] = field(default_factory=dict)
    """The columns that were made of values around the table, each with a heading that says where they stand."""
    panel: set[int] = field(default_factory=set)
    """The columns in which a panel beside the table has its values."""
    panel_heading: list[Cell] = field(default_factory=list)
    """The header's row, with nothing but the first line of such a panel."""
    moved: dict[tuple[int, int], Moved] = field(default_factory=dict)

    def place(self, number: int) -> str:
        if self.form:
            return (
                self.prefix.removesuffix(", ") if self.prefix and self.form == WHOLE_FORM else self.prefix + self.form
            )
        return self.prefix + (f"Column {column_letter(number - 1)}" if self.sideways else f"Row {number}")

    def address(self, number: int, index: int) -> Moved:
        """The row number and column index of a cell on the worksheet."""
        return self.moved.get((number, index)) or (
            Moved(index + 1, number - 1) if self.sideways else Moved(number, index)
        )

    def origin(self, number: int, index: int) -> str:
        if not self.sideways and (number, index) not in self.moved:
            return cell_name(number, index)
        row, column, how = self.address(number, index)
        return how + cell_name(row, column) if row else how

    def put(self, row: Row, index: int, cell: Cell, moved: Moved) -> None:
        number, cells = row
        cells.extend([""] * (index + 1 - len(cells)))
        cells[index] = cell
        self.moved[number, index] = moved


def cell_name(row: int, column: int) -> str:
    return f"{column_letter(column)}{row}"


def cell_at(cells: list[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else ""


def is_figure(cell: Cell) -> bool:
    return parse_number(cell) is not None if isinstance(cell, str) else not isinstance(cell, Fault | bool)
