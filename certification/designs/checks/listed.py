"""Where a new description of a design says that what is listed is wrong."""

from collections.abc import Iterator, Mapping

from calculations.geometry import FIGURES
from certification.designs.checks.changes import differs
from certification.designs.checks.sizes import both_units
from certification.designs.entries import Details, SizeEntry

_DIMENSIONS = ("inlet_diameter_in", "diameter_in", "lift_in", "seat_angle_deg", "area_in2")


def contradictions(
    listed: Details, new: Details, *, is_disk: bool, names: Mapping[str, str] | None = None
) -> list[str]:
    """A phrase for each thing that a listed figure or rating rests on, and that ``new`` has otherwise.

    A further size or fluid, a wider range and another drawing take nothing from what is listed.
    ``names`` gives the new name of each size that was renamed.
    """
    found = [f"it is not for {fluid}" for fluid in listed.fluids if fluid not in new.fluids]
    if listed.blowdown != new.blowdown and not is_disk:
        found.append(f"the blowdown is {new.blowdown}")
    if listed.area_basis != new.area_basis:
        found.append("something else sets the flow area")
    if listed.set_pressure_definition not in ("", new.set_pressure_definition):
        found.append(f"set pressure is defined as “{new.set_pressure_definition}”")
    sizes = {size.name: size for size in new.sizes}
    for old in listed.sizes:
        if size := sizes.get((names or {}).get(old.name, old.name)):
            found += _of_size(old, size)
        else:
            found.append(f"there is no size {old.name}")
    return found


def shown(size: SizeEntry, field: str) -> str:
    """A figure or label of a size, as people read it."""
    value = getattr(size, field)
    if value in (None, ""):
        return "not given"
    if field not in FIGURES:
        return str(value)
    return f"{value:g}°" if field == "seat_angle_deg" else both_units(value, FIGURES[field][1])


def _of_size(old: SizeEntry, new: SizeEntry) -> Iterator[str]:
    fields = [field for field in ("inlet", "outlet") if getattr(old, field)]
    fields += _DIMENSIONS
    if new.min_pressure_psig > old.min_pressure_psig:
        fields.append("min_pressure_psig")
    if new.max_pressure_psig < old.max_pressure_psig:
        fields.append("max_pressure_psig")
    for field in fields:
        if differs(old, new, field):
            label = FIGURES[field][0] if field in FIGURES else field
            yield f"the {label} of size {old.name} is {shown(new, field)}, where the listing has {shown(old, field)}"
