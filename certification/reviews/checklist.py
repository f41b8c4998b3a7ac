"""What a reviewer looks at beyond the arithmetic. The keys are stored, so they keep their meaning."""
# ruff: noqa: E501

from dataclasses import dataclass

from calculations.vocabulary import Method, Section
from certification.designs.models import Design
from certification.testruns.models import Series


@dataclass(frozen=True)
class Point:
    key: str
    text: str
    clause: str


_DISK = "disk"
_COLUMNS = (Section.I, Section.IV, Section.VIII, _DISK)

# Key, text, and the clause for each of _COLUMNS; a point without a clause does not apply.
_DESIGN = [
    ("guiding", "Moving parts are guided well enough to repeat their action and reseat tight.", "PG-73.1.1", "HG-401.1(d)", "UG-136(a)(1)", ""),
    ("spring", "At full lift the spring uses at most 80% of its travel to solid.", "PG-73.1.2", "HG-401.1(f)", "UG-136(a)(2)", ""),
    ("lever", "The valve can be lifted by hand where its service calls for that.", "PG-73.1.3", "HG-401.1(g)", "UG-136(a)(3)", ""),
    ("seat", "The seat cannot come loose from the body.", "PG-73.1.4", "", "UG-136(a)(4)", ""),
    ("drain", "Liquid cannot stand on the outlet side of the seat.", "PG-73.1.5", "HG-401.1(h)", "UG-136(a)(8)", ""),
    ("seals", "Each adjustment that can be reached from outside can be sealed.", "PG-73.1.8", "", "UG-136(a)(7)", ""),
    ("mounting", "The disk seals, bursts repeatably, and is not harmed by being installed.", "", "", "", "UG-137(a)"),
    ("materials", "Every part is of a material permitted for it.", "PG-73.2", "HG-401.2", "UG-136(b)", "UG-137(b)"),
]  # fmt: skip
_TESTS = [
    ("drawing", "The devices tested match the drawing and its table of sizes.", "PG-69.1", "HG-402.3", "UG-131", "UG-131(k)"),
    ("range", "The sizes and pressures tested stand for the range that is claimed.", "PG-69.2", "HG-402.3", "UG-131(d), (e)", "UG-131(n)"),
    ("history", "No other series of this design casts doubt on this one.", "PG-69.2", "HG-402.3", "UG-131(d), (e)", "UG-131(p)"),
]  # fmt: skip
_SAMPLES = [
    ("samples", "The samples are those picked from production, and their tests were witnessed.", "PG-73.3.3", "HG-401.3(c)", "UG-136(c)(3)", "UG-137(c)(3)"),
]  # fmt: skip
_RECORD = [
    Point(
        "record", "Each warning, each run that does not count and each correction has a sound explanation.", "PTC 25"
    ),
]


def for_design(design: Design) -> list[Point]:
    return _points(_DESIGN, design)


def for_series(series: Series) -> list[Point]:
    table = _SAMPLES if series.method == Method.PRODUCTION else _TESTS + _DESIGN
    return _RECORD + _points(table, series.revision.design)


def _points(table: list[tuple[str, str, str, str, str, str]], design: Design) -> list[Point]:
    kind = _DISK if design.is_disk else design.section
    if kind not in _COLUMNS:
        return []
    column = _COLUMNS.index(kind)
    return [Point(key, text, clauses[column]) for key, text, *clauses in table if clauses[column]]
