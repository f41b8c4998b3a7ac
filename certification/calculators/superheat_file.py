"""Reads an installation's own tables of K_sh and K_sc. Plain Python, since the command line uses it too."""

import os
from collections.abc import Sequence
from functools import lru_cache
from itertools import dropwhile, pairwise
from pathlib import Path

from calculations.errors import Refusal
from calculations.rating.superheat_table import MAX_FACTOR, SuperheatTable
from certification.sheets.cells import Cell, text_of
from certification.sheets.files import read_worksheets
from certification.sheets.limits import MOST_BYTES
from certification.sheets.numbers import parse_number

VARIABLE = "RELIEFCERT_SUPERHEAT_TABLE"
_SYMBOLS = {symbol.replace("_", "").lower(): symbol for symbol in MAX_FACTOR}
_EMPTY = ("", "-", "–", "—", "...", "…")
_Row = tuple[float, tuple[float | None, ...]]


def installed_superheat_tables() -> tuple[SuperheatTable, ...]:
    """None unless the variable names a file. A file that cannot be read is refused, never passed over."""
    name = os.environ.get(VARIABLE)
    if not name:
        return ()
    try:
        return _load(Path(name), Path(name).stat().st_mtime_ns)
    except OSError as problem:
        raise Refusal(f"The file named by {VARIABLE} cannot be read: {problem.strerror}.") from None
    except Refusal as problem:
        raise Refusal(f"The file named by {VARIABLE} is not a superheat table.", str(problem)) from None


@lru_cache(maxsize=1)
def _load(path: Path, _changed_at: int) -> tuple[SuperheatTable, ...]:
    (first, header), *rows = _rows(path)
    marks = {mark for _, row in rows for cell in row if len(shown := _readings(cell)) == 1 for mark in shown}
    temperatures = _rising([_figure(cell, first, marks) for cell in _trimmed(header)[2:]], "temperatures")
    by_symbol: dict[str, list[_Row]] = {}
    for number, row in rows:
        symbol, width = _SYMBOLS.get(text_of(row[0]).replace("_", "").lower()), len(temperatures) + 2
        if symbol is None or not len(_trimmed(row)) <= width <= len(row):
            raise Refusal(f"Row {number} must hold Ksh or Ksc, a pressure and {len(temperatures)} factors or blanks.")
        most = MAX_FACTOR[symbol]
        factors = tuple(None if cell in _EMPTY else _figure(cell, number, marks, most) for cell in row[2:width])
        by_symbol.setdefault(symbol, []).append((_figure(row[1], number, marks), factors))
    return tuple(_table(symbol, temperatures, table) for symbol, table in by_symbol.items())


def _rows(path: Path) -> list[tuple[int, list[Cell]]]:
    """From the header on. A workbook does not store the empty cells that end a row, so they are added."""
    with path.open("rb") as file:
        sheets = read_worksheets(file.read(MOST_BYTES + 1), "", _is_header)
    for sheet in sheets:
        rows = list(dropwhile(lambda row: not _is_header(row[1]), sorted(sheet.rows.items())))
        if len(rows) > 1 and not sheet.overflow:
            padding: list[Cell] = [] if sheet.delimiter else [""] * len(rows[0][1])
            return [(number, cells + padding) for number, cells in rows]
    raise Refusal("It must start with “Factor”, “psia” and the temperatures in °F, and have a row for each pressure.")


def _is_header(row: Sequence[Cell]) -> bool:
    return [text_of(cell).strip().lower() for cell in row[:2]] == ["factor", "psia"]


def _trimmed(row: list[Cell]) -> list[Cell]:
    return row[: max(index for index, cell in enumerate(row, 1) if cell != "")]


def _table(symbol: str, temperatures: tuple[float, ...], rows: list[_Row]) -> SuperheatTable:
    pressures = _rising([pressure for pressure, _ in rows], f"pressures of {symbol}")
    return SuperheatTable(symbol, pressures, temperatures, tuple(factors for _, factors in rows))


def _readings(cell: Cell) -> dict[str, float]:
    number = parse_number(cell) if isinstance(cell, str) else None
    return number.readings if number and not number.unit else {}


def _figure(cell: Cell, row: int, marks: set[str], most: float = 100_000) -> float:
    """``marks`` are the decimal marks that the file's other figures show."""
    by_mark = {value for mark, value in _readings(cell).items() if mark in marks or not marks}
    values = {cell} if isinstance(cell, float) else by_mark
    if len(values) > 1:
        raise Refusal(f"Row {row}: “{text_of(cell)}” can be read two ways. Write it with no thousands separator.")
    if not values or not 0 < max(values) <= most:
        raise Refusal(f"Row {row}: “{text_of(cell)[:20]}” is not a number over 0 and up to {most:g}.")
    return max(values)


def _rising(values: Sequence[float], name: str) -> tuple[float, ...]:
    if not values or any(first >= second for first, second in pairwise(values)):
        raise Refusal(f"The {name} must be there, in rising order.")
    return tuple(values)
