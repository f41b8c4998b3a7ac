"""One size while its geometry is checked."""

from dataclasses import dataclass

from calculations.devices import Size
from calculations.editions import Edition
from calculations.editions.geometry import GeometryLimits
from calculations.geometry.dimensions import FIGURES, dimensioned_area_in2
from calculations.geometry.findings import GeometryFinding, GeometryKind
from calculations.vocabulary import AreaBasis, DeviceKind, Section, Service
from calculations.wording import Phrase, say


@dataclass(frozen=True)
class Row:
    """One size, with all that it is judged by."""

    size: Size
    basis: AreaBasis
    section: Section
    service: Service
    device_kind: DeviceKind | None
    edition: Edition

    @property
    def limits(self) -> GeometryLimits:
        return self.edition.geometry

    @property
    def area_in2(self) -> float | None:
        return self.size.area_in2 or dimensioned_area_in2(self.size, self.basis)

    def found(
        self, kind: GeometryKind, field: str, cause: Phrase, clause: str = "", *, refuses: bool = False
    ) -> GeometryFinding:
        label = FIGURES[field][0] if field in FIGURES else field.replace("_", " ")
        return GeometryFinding(
            kind=kind,
            size=self.size.name,
            field=field,
            clause=clause or self.limits.area_clauses.get(self.section, ""),
            phrase=say("size-figure", size=self.size.name, figure=label, cause=cause),
            refuses_new_design=refuses,
        )

    def fault(self, field: str, cause: Phrase, clause: str = "") -> GeometryFinding:
        return self.found(GeometryKind.FAULT, field, cause, clause, refuses=True)
