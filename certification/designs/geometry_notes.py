"""The findings on a table of sizes, as a page shows them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from calculations.geometry import FIGURES, GeometryFinding, GeometryKind
from calculations.wording import worded


@dataclass(frozen=True)
class GeometryNotes:
    faults: list[tuple[str, str]]
    """Each sentence with its clause, as are the warnings."""
    missing: list[tuple[str, list[str]]]
    """Each figure with the sizes that lack it. A sentence for each would bury the rest."""
    warnings: list[tuple[str, str]]

    def __bool__(self) -> bool:
        return bool(self.faults or self.missing or self.warnings)


def geometry_notes(findings: Sequence[GeometryFinding], *, metric: bool) -> GeometryNotes:
    def sentences(kind: GeometryKind) -> list[tuple[str, str]]:
        return [(worded(one, metric=metric), one.clause) for one in findings if one.kind == kind]

    missing = defaultdict(list)
    for one in findings:
        if one.kind == GeometryKind.MISSING:
            missing[FIGURES[one.field][0]].append(one.size or "")
    return GeometryNotes(sentences(GeometryKind.FAULT), list(missing.items()), sentences(GeometryKind.WARNING))
