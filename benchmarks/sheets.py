"""The sheets that are sent."""

from collections.abc import Iterator
from typing import Any

from benchmarks.register.families import families
from certification.sheets import write_csv, write_xlsx
from tests.factories.api import row_of
from tests.factories.testruns import nine_runs

_REGISTER = (
    "Certification number", "Holder", "Type", "Device kind", "Section", "Method", "Test fluid", "Certified for",
    "Certified on", "Granted on", "Expires on", "Certified figure", "Size", "Flow area (in2)",
    "Lowest set pressure (psig)", "Highest set pressure (psig)",
)  # fmt: skip


def run_rows() -> list[dict[str, Any]]:
    """Nine acceptable runs of the design that ``work.new_revision`` makes."""
    return [row_of(run) for run in nine_runs()]


def run_sheet(kind: str) -> bytes:
    headings, rows = list(run_rows()[0]), [list(row.values()) for row in run_rows()]
    return write_xlsx(headings, rows) if kind == "xlsx" else b"".join(write_csv(headings, rows))


def register_sheet(numbers: range) -> bytes:
    """Three rows for each certification, and ten certifications for each holder."""
    return b"".join(write_csv(_REGISTER, (row for number in numbers for row in _certification(number))))


def _certification(number: int) -> Iterator[list[Any]]:
    family = families()[number % len(families())]
    identity = [f"E-{number:05d}", f"Earlier Example Maker {number // 10}", f"OLD-{number}"]
    facts = [
        "Safety valve",
        "VIII",
        "coefficient",
        "steam",
        "steam, air, gas",
        "2001-03-15",
        "2019-04-20",
        "2024-04-20",
    ]
    for size in family.sizes:
        measures = [size.name, size.area_in2, size.min_pressure_psig, size.max_pressure_psig]
        yield [*identity, *facts, round(family.figure.value, 3), *measures]
