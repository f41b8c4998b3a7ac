"""The table of sizes by which a series is judged after its design was corrected.

A correction takes no run out of a series. So a size that was removed stays in the table of each series that tested
it. A disk is tested at its lowest burst pressure, so one that was tested under a limit since raised keeps that limit.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from calculations import devices
from calculations.evaluation import inputs
from certification.designs.lineage import names_in
from certification.designs.models import Revision
from certification.designs.queries import revisions_that_stand_for


def sizes_so_far(revision: Revision) -> list[devices.Size]:
    """Of this revision and those whose tests stand for it, newest first, under the names that this one uses."""
    found = []
    for one in revisions_that_stand_for(revision).prefetch_related("sizes").order_by("-number"):
        names = names_in(revision, of=one)
        found += [replace(size, name=names.get(size.name, size.name)) for size in one.as_design().sizes]
    return found


def tested_table(
    table: devices.Design, earlier: Sequence[devices.Size], runs: Collection[inputs.Run], *, is_disk: bool
) -> devices.Design:
    """``earlier`` are as ``sizes_so_far`` gives them."""
    sizes = {size.name: size for size in table.sizes}
    for old in earlier:
        pressures = [run.set_pressure_psig for run in runs if run.size == old.name]
        if not pressures:
            continue
        size = sizes.setdefault(old.name, old)
        if is_disk and max(old.min_pressure_psig, min(pressures)) < size.min_pressure_psig:
            sizes[old.name] = replace(size, min_pressure_psig=old.min_pressure_psig)
    return replace(table, sizes=tuple(sizes.values()))
