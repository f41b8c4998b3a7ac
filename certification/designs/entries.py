"""What a manufacturer states about a design, as the actions take it. Figures are in US units."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from calculations import devices
from calculations.vocabulary import AreaBasis, Blowdown
from certification.designs.models import Revision
from certification.files.documents import Document


@dataclass(frozen=True, kw_only=True)
class SizeEntry(devices.Size):
    """An area that is left out follows from the diameter, or from seat and lift."""

    outlet: str = ""


@dataclass(frozen=True, kw_only=True)
class Details:
    """All that a revision holds. A later revision that has no ``drawing`` keeps the one before it."""

    fluids: Sequence[str]
    sizes: Sequence[SizeEntry]
    set_pressure_definition: str
    blowdown: str = Blowdown.ADJUSTABLE.value
    area_basis: str = AreaBasis.NOZZLE.value
    drawing: Document | None = None
    drawing_number: str
    drawing_revision: str


def details_of(revision: Revision) -> Details:
    """The starting point of the next revision; change it with ``dataclasses.replace``."""
    names = [field.name for field in fields(SizeEntry)]
    plain = {field.name for field in fields(Details)} - {"sizes", "drawing"}
    sizes = [SizeEntry(**row) for row in revision.sizes.values(*names)]
    return Details(sizes=sizes, **{name: getattr(revision, name) for name in plain})


def size_place(name: str, row: int) -> str:
    return f"Size {name.strip()}" if name.strip() else f"Size in row {row}"
