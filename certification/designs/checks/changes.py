"""Whether a change is of the kind that it is declared as."""

import math
from collections.abc import Iterator
from dataclasses import replace

from calculations.editions import current_edition
from calculations.geometry import FIGURES
from certification.designs.checks.sizes import completed
from certification.designs.entries import Details, SizeEntry
from certification.designs.models import Design, Revision

Change = Revision.Change
_DISK_CHANGES = (Change.FURTHER_SIZES, Change.DISK_MATERIAL, Change.COATING)
_SIZE_FIELDS = {"inlet": "inlet", "outlet": "outlet", "orifice_letter": "orifice letter"} | {
    field: label for field, (label, _) in FIGURES.items()
}


def changes_open_to(design: Design) -> list[Revision.Change]:
    closed = [Change.ORIGINAL, Change.CORRECTION, *([Change.LIFT] if design.is_disk else _DISK_CHANGES)]
    return [change for change in Change if change not in closed]


def declaration_problems(design: Design, change: str, *, has_drawing: bool, has_burst_record: bool) -> Iterator[str]:
    if change not in (allowed := changes_open_to(design)):
        hint = (
            "Further sizes, disk material and coating are for rupture disks only. " if change in _DISK_CHANGES else ""
        )
        yield f"Kind of change: {hint}Choose one of {', '.join(allowed)}."
    elif change == Change.COATING and not has_burst_record:
        clause = current_edition().procedure_clauses.coating
        yield f"Verification burst: a coating needs the record of its verification burst ({clause})."
    elif change != Change.COATING and has_burst_record:
        yield "Verification burst: this record goes only with a change of coating."
    if change in (Change.FLOW_PATH, Change.LIFT, Change.FURTHER_SIZES) and not has_drawing:
        yield "Drawing: a change of flow path, lift or sizes needs the drawing that shows it."


def further_size_problems(before: Details, after: Details) -> Iterator[str]:
    """Sizes are only added, so that the tests of the others still stand (UG-131(o)(1)(c))."""
    known = {size.name for size in before.sizes}
    kept = [size for size in after.sizes if completed(size, after.area_basis).name in known]
    if altered := differences(before, replace(after, sizes=kept)):
        yield f"Kind of change: adding sizes cannot alter {'; '.join(altered)}."
        yield "Put that back, or declare a change of flow path or performance."
    elif len(kept) == len(after.sizes):
        yield "Kind of change: no size was added."


def differences(before: Details, after: Details) -> list[str]:
    """What differs in all that the tests of ``before`` stand for."""
    compared = {
        "the fluids": set(before.fluids) == set(after.fluids),
        "the blowdown": before.blowdown == after.blowdown,
        "what sets the flow area": before.area_basis == after.area_basis,
        "the definition of set pressure": before.set_pressure_definition in ("", after.set_pressure_definition.strip()),
    }
    found = [what for what, same in compared.items() if not same]
    old, new = _by_name(before), _by_name(after)
    found += [f"size {name} (removed)" for name in old if name not in new]
    found += [f"size {name} (added)" for name in new if name not in old]
    for name in (name for name in old if name in new):
        changed = (label for field, label in _SIZE_FIELDS.items() if differs(old[name], new[name], field))
        found += [f"the {label} of size {name}" for label in changed]
    return found


def _by_name(details: Details) -> dict[str, SizeEntry]:
    sizes = (completed(size, details.area_basis) for size in details.sizes)
    return {size.name: size for size in sizes}


def differs(old: SizeEntry, new: SizeEntry, field: str) -> bool:
    """A figure that went to a form and back, perhaps in other units, is still the same figure."""
    first, second = getattr(old, field), getattr(new, field)
    if field in FIGURES and first and second:
        return not math.isclose(first, second, rel_tol=1e-7)
    return bool(first != second)
