"""Reads an installation's own tables of K_sh and K_sc. Plain Python, since the command line uses it too."""

import csv
import os
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from calculations.errors import Refusal
from calculations.rating.superheat_table import MAX_FACTOR, SuperheatTable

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
    except (Refusal, csv.Error) as problem:
        raise Refusal(f"The file named by {VARIABLE} is not a superheat table.", str(problem)) from None


@lru_cache(maxsize=1)
def _load(path: Path, _changed_at: int) -> tuple[SuperheatTable, ...]:
    lines = csv.reader(path.read_text(encoding="utf-8-sig", errors="replace").splitlines())
    rows = [(number, [cell.strip() for cell in row]) for number, row in enumerate(lines, 1) if "".join(row).strip()]
    if len(rows) < 2 or [cell.lower() for cell in rows[0][1][:2]] != ["factor", "psia"]:
        raise Refusal("It must start with “Factor,psia” and the temperatures in °F, and have a row for each pressure.")
    temperatures = _rising([_figure(cell, rows[0][0]) for cell in rows[0][1][2:]], "temperatures")
    by_symbol: dict[str, list[_Row]] = {}
    for number, row in rows[1:]:
        symbol = _SYMBOLS.get(row[0].replace("_", "").lower())
        if symbol is None or len(row) != len(temperatures) + 2:
            raise Refusal(f"Row {number} must hold Ksh or Ksc, a pressure and {len(temperatures)} factors or blanks.")
        factors = tuple(None if cell in _EMPTY else _figure(cell, number, MAX_FACTOR[symbol]) for cell in row[2:])
        by_symbol.setdefault(symbol, []).append((_figure(row[1], number), factors))
    return tuple(_table(symbol, temperatures, table) for symbol, table in by_symbol.items())


def _table(symbol: str, temperatures: tuple[float, ...], rows: list[_Row]) -> SuperheatTable:
    pressures = _rising([pressure for pressure, _ in rows], f"pressures of {symbol}")
    return SuperheatTable(symbol, pressures, temperatures, tuple(factors for _, factors in rows))


def _figure(cell: str, row: int, most: float = 100_000) -> float:
    try:
        if 0 < float(cell) <= most:
            return float(cell)
    except ValueError:
        pass
    raise Refusal(f"Row {row}: “{cell[:20]}” is not a number over 0 and up to {most:g}.")


def _rising(values: Sequence[float], name: str) -> tuple[float, ...]:
    if not values or any(first >= second for first, second in pairwise(values)):
        raise Refusal(f"The {name} must be there, in rising order.")
    return tuple(values)
