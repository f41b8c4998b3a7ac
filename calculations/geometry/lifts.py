"""Whether a size's lift and seat open the flow area that it claims."""

from collections.abc import Iterator, Sequence

from calculations.arrays import exceeds
from calculations.devices import Size
from calculations.flow import circle_area_in2
from calculations.geometry.dimensions import curtain_in2, dimensioned_area_in2, opened_area_in2, throat_in
from calculations.geometry.findings import GeometryFinding, GeometryKind
from calculations.geometry.row import Row
from calculations.methods import procedure_for
from calculations.vocabulary import AreaBasis, Method
from calculations.wording import say


def lift_findings(row: Row, sizes: Sequence[Size], method: Method | None) -> list[GeometryFinding]:
    """``sizes`` are all those of the design whose figures make sense."""
    if row.basis == AreaBasis.NOZZLE:
        return list(_short_lift(row)) or list(_narrow_bevel(row, sizes, method))
    return list(_other_seat(row))


def _short_lift(row: Row) -> Iterator[GeometryFinding]:
    lift = row.size.lift_in
    if lift is None or not (throat := throat_in(row.size)):
        return
    least = throat * row.limits.full_lift_ratio * (1 - row.limits.lift_rounding_pct / 100)
    if exceeds(least, lift):
        yield row.found(
            GeometryKind.FAULT, "lift_in", say("lift-short-of-throat", lift=lift, least=least, throat=throat)
        )


def _narrow_bevel(row: Row, sizes: Sequence[Size], method: Method | None) -> Iterator[GeometryFinding]:
    """A bevel opens less than a flat seat. A coefficient takes that in only if it narrows all sizes alike."""
    room = 1 - row.limits.lift_rounding_pct / 100
    share = _open_share(row.size)
    if not exceeds(room, share):
        return
    widest = max(_open_share(size) for size in sizes)
    figures = {"angle": row.size.seat_angle_deg or 0, "share": 100 * share}
    if exceeds(room * widest, share) and (method is None or procedure_for(method).uses_area):
        yield row.found(GeometryKind.FAULT, "lift_in", say("bevel-unlike-others", widest=100 * widest, **figures))
    else:
        yield row.found(GeometryKind.WARNING, "lift_in", say("bevel-short-of-throat", **figures))


def _open_share(size: Size) -> float:
    """How much of the throat's area the seat opens. It is all of it where a figure is missing."""
    throat = throat_in(size)
    if not (throat and size.lift_in and size.seat_angle_deg):
        return 1
    return min(1, curtain_in2(throat, size.lift_in, size.seat_angle_deg) / float(circle_area_in2(throat)))


def _other_seat(row: Row) -> Iterator[GeometryFinding]:
    """For a seat that the Code has no formula for."""
    area = row.size.area_in2
    opened = opened_area_in2(row.size, row.basis)
    if not (area and opened) or dimensioned_area_in2(row.size, row.basis):
        return
    percent = row.limits.area_tolerance_pct if area > opened else row.limits.other_seat_tolerance_pct
    if exceeds(abs(area / opened - 1), percent / 100):
        cause = say("area-contradicts-lift", area=area, percent=percent, dimensioned=opened)
        yield row.found(GeometryKind.FAULT, "area_in2", cause)
