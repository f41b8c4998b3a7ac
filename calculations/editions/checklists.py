"""What an edition has a reviewer look at beyond the arithmetic."""

from collections.abc import Mapping
from dataclasses import dataclass

from calculations.vocabulary import DeviceKind, Section


@dataclass(frozen=True)
class CheckPoint:
    key: str
    """Reviews store it, so it keeps its meaning within the edition."""
    text: str
    clauses: Mapping[DeviceKind | Section, str]
    """The point applies only where it has a clause."""


@dataclass(frozen=True, kw_only=True)
class Checklists:
    record: tuple[CheckPoint, ...]
    """For every report."""
    tests: tuple[CheckPoint, ...]
    """For a report of certifying tests."""
    design: tuple[CheckPoint, ...]
    """For a design review, and again for a report of certifying tests."""
    samples: tuple[CheckPoint, ...]
    """For a report of production samples."""
    kinds_apart: tuple[DeviceKind, ...]
    """Kinds that have clauses of their own, and none of their section's."""

    def clause(self, point: CheckPoint, section: Section, kind: DeviceKind) -> str:
        """Empty where the point does not apply."""
        return point.clauses.get(kind if kind in self.kinds_apart else section, "")


_DISK = DeviceKind.RUPTURE_DISK

CHECKLISTS_1998 = Checklists(
    record=(
        CheckPoint(
            "record",
            "Each warning, each run that does not count and each correction has a sound explanation.",
            dict.fromkeys([*Section, _DISK], "PTC 25"),
        ),
    ),
    tests=(
        CheckPoint(
            "drawing",
            "The devices tested match the drawing and its table of sizes.",
            {Section.I: "PG-69.1", Section.IV: "HG-402.3", Section.VIII: "UG-131", _DISK: "UG-131(k)"},
        ),
        CheckPoint(
            "range",
            "The sizes and pressures tested stand for the range that is claimed.",
            {Section.I: "PG-69.2", Section.IV: "HG-402.3", Section.VIII: "UG-131(d), (e)", _DISK: "UG-131(n)"},
        ),
        CheckPoint(
            "history",
            "No other series of this design casts doubt on this one.",
            {Section.I: "PG-69.2", Section.IV: "HG-402.3", Section.VIII: "UG-131(d), (e)", _DISK: "UG-131(p)"},
        ),
    ),
    design=(
        CheckPoint(
            "guiding",
            "Moving parts are guided well enough to repeat their action and reseat tight.",
            {Section.I: "PG-73.1.1", Section.IV: "HG-401.1(d)", Section.VIII: "UG-136(a)(1)"},
        ),
        CheckPoint(
            "spring",
            "At full lift the spring uses at most 80% of its travel to solid.",
            {Section.I: "PG-73.1.2", Section.IV: "HG-401.1(f)", Section.VIII: "UG-136(a)(2)"},
        ),
        CheckPoint(
            "lever",
            "The valve can be lifted by hand where its service calls for that.",
            {Section.I: "PG-73.1.3", Section.IV: "HG-401.1(g)", Section.VIII: "UG-136(a)(3)"},
        ),
        CheckPoint(
            "seat", "The seat cannot come loose from the body.", {Section.I: "PG-73.1.4", Section.VIII: "UG-136(a)(4)"}
        ),
        CheckPoint(
            "drain",
            "Liquid cannot stand on the outlet side of the seat.",
            {Section.I: "PG-73.1.5", Section.IV: "HG-401.1(h)", Section.VIII: "UG-136(a)(8)"},
        ),
        CheckPoint(
            "seals",
            "Each adjustment that can be reached from outside can be sealed.",
            {Section.I: "PG-73.1.8", Section.VIII: "UG-136(a)(7)"},
        ),
        CheckPoint(
            "mounting", "The disk seals, bursts repeatably, and is not harmed by being installed.", {_DISK: "UG-137(a)"}
        ),
        CheckPoint(
            "materials",
            "Every part is of a material permitted for it.",
            {Section.I: "PG-73.2", Section.IV: "HG-401.2", Section.VIII: "UG-136(b)", _DISK: "UG-137(b)"},
        ),
    ),
    samples=(
        CheckPoint(
            "samples",
            "The samples are those picked from production, and their tests were witnessed.",
            {Section.I: "PG-73.3.3", Section.IV: "HG-401.3(c)", Section.VIII: "UG-136(c)(3)", _DISK: "UG-137(c)(3)"},
        ),
    ),
    kinds_apart=(_DISK,),
)
