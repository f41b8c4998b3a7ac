"""The table of sizes."""

from collections.abc import Iterator
from dataclasses import replace

from calculations.arrays import exceeds
from calculations.editions import Edition, get_edition
from calculations.flow import SEAT_FACTORS, circle_area_in2, seat_area_in2
from calculations.pressure import overpressure_rule
from calculations.rounding import readable
from calculations.units import for_display
from calculations.vocabulary import AreaBasis, DeviceKind, Section, Service
from certification.designs.entries import FIGURES, Details, SizeEntry, size_place
from certification.designs.models import Design

MAX_SIZES = 80
AREA_TOLERANCE = 0.02
"""Leaves room for dimensions that were rounded for a catalogue."""
_PLAUSIBLE = (0.00001, 200_000)
_NEEDED_FOR_AREA = {
    AreaBasis.NOZZLE: "Give it, or the throat diameter.",
    AreaBasis.LIFT: "Give it, or a seat angle of 45 or 90 (flat) degrees.",
    AreaBasis.NET_AREA: "Give the minimum net flow area.",
}


def size_problems(design: Design, details: Details, edition: str | None = None) -> Iterator[str]:
    if not 1 <= len(details.sizes) <= MAX_SIZES:
        yield f"Sizes: give at least one and at most {MAX_SIZES}."
        return
    basis, names = AreaBasis(details.area_basis), set()
    for row, size in enumerate(details.sizes, start=1):
        name = "".join(size.name.casefold().split())
        problems = list(_figure_problems(size, basis)) or [
            *_area_problems(size, basis),
            *_range_problems(size, design, get_edition(edition)),
        ]
        if not name or name in names:
            problems.insert(0, "name: another size has this name." if name else "name: give the size a name.")
        names.add(name)
        yield from (f"{size_place(size.name, row)}, {problem}" for problem in problems)


def completed(size: SizeEntry, basis: str) -> SizeEntry:
    """A size that has passed the checks, as it is stored."""
    return replace(size, name=" ".join(size.name.split()), area_in2=size.area_in2 or _geometric_area(size, basis))


def _figure_problems(size: SizeEntry, basis: AreaBasis) -> Iterator[str]:
    needed = ["min_pressure_psig", "max_pressure_psig", *(["diameter_in", "lift_in"] * (basis == AreaBasis.LIFT))]
    for field, (label, unit) in FIGURES.items():
        value = getattr(size, field)
        if value is None:
            if field in needed:
                yield f"{label}: give this figure."
        elif not value > 0:
            yield f"{label}: it must be a number over zero."
        elif unit == "deg" and value > 90:
            yield f"{label}: it is at most 90 degrees, which is a flat seat."
        elif not _PLAUSIBLE[0] <= value <= _PLAUSIBLE[1]:
            yield f"{label}: no device has such a figure. Check it and its unit."


def _geometric_area(size: SizeEntry, basis: str) -> float | None:
    if basis == AreaBasis.NOZZLE and size.diameter_in:
        return float(circle_area_in2(size.diameter_in))
    if basis == AreaBasis.LIFT and size.diameter_in and size.lift_in and size.seat_angle_deg in SEAT_FACTORS:
        return float(seat_area_in2(size.diameter_in, size.lift_in, size.seat_angle_deg))
    return None


def _area_problems(size: SizeEntry, basis: AreaBasis) -> Iterator[str]:
    geometric = _geometric_area(size, basis)
    if not (area := size.area_in2 or geometric):
        yield f"flow area: it is missing. {_NEEDED_FOR_AREA[basis]}"
        return
    stated = f"flow area: {_both(area, 'in²')}"
    if geometric and abs(area / geometric - 1) > AREA_TOLERANCE:
        source = "the throat diameter gives" if basis == AreaBasis.NOZZLE else "seat and lift give"
        yield f"{stated} is not within {AREA_TOLERANCE:.0%} of the {_both(geometric, 'in²')} that {source}."
        return
    for opening, most in _openings(size, basis).items():
        if area > most * (1 + AREA_TOLERANCE):
            yield f"{stated} is more than the {_both(most, 'in²')} of {opening}."


def _openings(size: SizeEntry, basis: AreaBasis) -> dict[str, float]:
    """The areas that the flow must pass, none of which the flow area can exceed."""
    bores = {"the inlet bore": size.inlet_diameter_in, "the throat or seat bore": size.diameter_in}
    areas = {name: float(circle_area_in2(diameter)) for name, diameter in bores.items() if diameter}
    if basis == AreaBasis.LIFT and size.diameter_in and size.lift_in:
        areas["a flat seat at this lift"] = float(seat_area_in2(size.diameter_in, size.lift_in, 90))
    return areas


def _range_problems(size: SizeEntry, design: Design, edition: Edition) -> Iterator[str]:
    low, high = size.min_pressure_psig, size.max_pressure_psig
    if low > high:
        yield "lowest set pressure: it is above the highest."
    rule = overpressure_rule(Section(design.section), Service(design.service), edition.key)
    if rule.max_set_psig and exceeds(high, rule.max_set_psig):
        yield f"highest set pressure: this service ends at {_both(rule.max_set_psig, 'psig')} ({rule.clause})."
    pins = edition.breaking_pin_psig
    if design.device_kind == DeviceKind.BREAKING_PIN and (exceeds(pins.low, low) or exceeds(high, pins.high)):
        span = f"{_both(pins.low, 'psig')} to {_both(pins.high, 'psig')}"
        yield f"set pressures: a breaking pin is rated from {span} ({pins.clause})."


def _both(value: float, unit: str) -> str:
    metric, metric_unit = for_display(value, unit, metric=True)
    return f"{readable(value, 4)} {unit} ({readable(metric, 4)} {metric_unit})"
