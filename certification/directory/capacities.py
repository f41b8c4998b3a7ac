"""A certification's capacities over its sizes and pressures, as a table and a chart."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from calculations.errors import Refusal
from calculations.flow import USUAL_UNIT
from calculations.rating import Rating
from calculations.units import for_display, in_section, to_us
from certification.common.charts import Chart, linear_axis, logarithmic_axis
from certification.directory.entries import Entry
from certification.directory.rating import Conditions, rate_listed
from certification.register.combinations import valve_listing


@dataclass(frozen=True)
class Capacities:
    """In the units shown, rounded down. None where a size is not certified at a pressure."""

    sizes: list[str]
    rows: list[tuple[float, list[float | None]]]
    pressure_unit: str
    unit: str
    notes: list[str]
    chart: Chart | None


def capacities(entry: Entry, conditions: Conditions, *, metric: bool, day: date | None = None) -> Capacities:
    """Refuses, with the reason, if nothing at all can be rated. A combination takes its valve's figure of ``day``."""
    sizes, pressures = [size.name for size in entry.sizes], _pressures_psig(entry, metric)
    if not pressures:
        raise Refusal("No figure is certified.")
    valve = valve_listing(entry.listing, day) if entry.procedure.is_factor else None
    ratings: dict[tuple[float, str], Rating] = {}
    for pressure in pressures:
        for size in sizes:
            with suppress(Refusal):
                ratings[pressure, size] = rate_listed(entry.listing, size, pressure, conditions, valve)
    if not ratings:
        rate_listed(entry.listing, sizes[0], max(pressures[0], entry.sizes[0].min_pressure_psig), conditions, valve)
    section = "" if metric else entry.design.section
    shown = {key: in_section(*rating.stamped_for_display(metric), section)[0] for key, rating in ratings.items()}
    rows = [(for_display(psig, "psig", metric)[0], [shown.get((psig, size)) for size in sizes]) for psig in pressures]
    units = (
        for_display(1, "psig", metric)[1],
        in_section(*for_display(1, USUAL_UNIT[conditions.fluid], metric), section)[1],
    )
    notes = list(dict.fromkeys(finding.message for rating in ratings.values() for finding in rating.findings))
    return Capacities(sizes, rows, *units, notes[:3], _chart(sizes, rows, *units))


def _pressures_psig(entry: Entry, metric: bool) -> list[float]:
    """The ends of each size's range, and round figures between them."""
    listed = {figure.set_pressure_psig for figure in entry.listing.figures if figure.set_pressure_psig}
    if listed and not entry.procedure.is_factor:  # whose factor holds from its pressure up
        return sorted(listed)
    ends = listed | {end for size in entry.sizes for end in (size.min_pressure_psig, size.max_pressure_psig)}
    if not ends:
        return []
    (low, unit), (high, _) = for_display(min(ends), "psig", metric), for_display(max(ends), "psig", metric)
    round_ones = [to_us(tick, unit, "psig") for tick, _ in linear_axis("", (low, high)).ticks if low < tick < high]
    return sorted(ends | {psig for psig in round_ones if all(abs(psig - end) > 1e-6 for end in ends)})


def _chart(
    sizes: list[str], rows: list[tuple[float, list[float | None]]], pressure_unit: str, unit: str
) -> Chart | None:
    lines = {size: [(x, y) for x, ys in rows if (y := ys[index])] for index, size in enumerate(sizes)}
    points = [point for line in lines.values() for point in line]
    if len(rows) < 2 or not points:
        return None
    x_axis = logarithmic_axis(f"Set pressure ({pressure_unit})", (x for x, _ in points))
    y_axis = logarithmic_axis(f"Capacity ({unit})", (y for _, y in points))
    chart = Chart("Capacity of each size", "The figures of the table, on logarithmic scales.", x_axis, y_axis)
    for size, line in lines.items():
        if line:
            chart.add_line(line, size[:14])
    return chart
