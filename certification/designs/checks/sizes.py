"""The table of sizes: what the portal needs in order to store it. ``calculations.geometry`` judges the figures."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from calculations import devices
from calculations.editions import get_edition
from calculations.flow import SEAT_FACTORS
from calculations.geometry import FIGURES, GeometryFinding, check_geometry, dimensioned_area_in2
from calculations.rounding import readable
from calculations.units import METRIC, for_display
from calculations.vocabulary import AreaBasis, DeviceKind, Section, Service
from calculations.wording import Phrase
from calculations.working import Quantity
from certification.designs.entries import Details, SizeEntry, size_place
from certification.designs.models import Design, Revision

MAX_SIZES = 80
_NEEDED_FOR_AREA = {
    AreaBasis.NOZZLE: "Give it, or the throat diameter.",
    AreaBasis.LIFT: "Give it, or a seat angle of 45 or 90 (flat) degrees.",
    AreaBasis.NET_AREA: "Give the minimum net flow area.",
}


def size_problems(
    design: Design, details: Details, edition: str | None = None, *, inherited: Collection[GeometryFinding] = ()
) -> Iterator[str]:
    """Why the table cannot be stored. ``inherited`` are the findings on figures that are stored already."""
    if not 1 <= len(details.sizes) <= MAX_SIZES:
        yield f"Sizes: give at least one and at most {MAX_SIZES}."
        return
    basis = AreaBasis(details.area_basis)
    names = set()
    for row, size in enumerate(details.sizes, start=1):
        name = "".join(size.name.casefold().split())
        problems = list(size_gaps(size, basis))
        if not name or name in names:
            problems.insert(0, "name: another size has this name." if name else "name: give the size a name.")
        names.add(name)
        yield from (f"{size_place(size.name, row)}, {problem}" for problem in problems)
    known = {(one.size, one.field) for one in inherited if one.refuses_new_design}
    for found in entered_findings(design, details.sizes, basis, edition):
        if found.refuses_new_design and (found.size, found.field) not in known:
            yield in_both_units(found)


def entered_findings(
    design: Design, rows: Sequence[SizeEntry], basis: AreaBasis, edition: str | None = None
) -> tuple[GeometryFinding, ...]:
    """On the rows that are complete enough to be judged."""
    sizes = tuple(_named(size) for size in rows if size.name.strip() and not any(size_gaps(size, basis)))
    return findings_on(design, devices.Design(sizes=sizes, fluids=(), area_basis=basis), edition)


def stored_findings(revision: Revision) -> tuple[GeometryFinding, ...]:
    return findings_on(revision.design, revision.as_design())


def findings_on(design: Design, table: devices.Design, edition: str | None = None) -> tuple[GeometryFinding, ...]:
    """The current edition governs unless another is named."""
    return check_geometry(
        table,
        section=Section(design.section),
        service=Service(design.service),
        device_kind=DeviceKind(design.device_kind),
        edition=get_edition(edition),
    )


def in_both_units(found: GeometryFinding) -> str:
    """For a refusal, which does not know in which units the figures were typed."""
    sentence = Phrase(found.code, tuple(map(_with_metric, found.quantities))).worded()
    return f"{sentence[:-1]} ({found.clause})."


def both_units(value: float, unit: str) -> str:
    metric, metric_unit = for_display(value, unit, metric=True)
    return f"{readable(value, 4)} {unit} ({readable(metric, 4)} {metric_unit})"


def completed(size: SizeEntry, basis: str) -> SizeEntry:
    """A size that has passed the checks, as it is stored."""
    return replace(_named(size), area_in2=size.area_in2 or dimensioned_area_in2(size, AreaBasis(basis)))


def _named(size: SizeEntry) -> SizeEntry:
    return replace(size, name=" ".join(size.name.split()))


def size_gaps(size: SizeEntry, basis: AreaBasis) -> Iterator[str]:
    needed = ["min_pressure_psig", "max_pressure_psig"]
    if basis == AreaBasis.LIFT:
        needed += ["diameter_in", "lift_in"]
    if empty := [field for field in FIGURES if field in needed and getattr(size, field) is None]:
        yield from (f"{FIGURES[field][0]}: give this figure." for field in empty)
    elif size.area_in2 is None and not _dimensions_give_area(size, basis):
        yield f"flow area: it is missing. {_NEEDED_FOR_AREA[basis]}"


def _dimensions_give_area(size: SizeEntry, basis: AreaBasis) -> bool:
    """Whether the right ones are there. They may still be senseless."""
    if basis == AreaBasis.LIFT:
        return size.seat_angle_deg in SEAT_FACTORS
    return basis == AreaBasis.NOZZLE and size.diameter_in is not None


def _with_metric(quantity: Quantity) -> Quantity:
    if quantity.value is None or quantity.unit not in METRIC:
        return quantity
    return Quantity(quantity.name, text=both_units(quantity.value, quantity.unit))
