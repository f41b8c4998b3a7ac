"""The directory as rows and as JSON, in US units."""

import json
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from certification.directory.entries import Entry
from certification.register.figures import name_of, unit_of

HEADER = (
    "Certification number", "Holder", "Type", "Device", "Section", "Service", "Designator", "Method", "Test fluid",
    "Certified for", "Status", "Certified on", "Permission expires", "Imported", "Size", "Inlet", "Outlet", "Orifice",
    "Area (in2)", "Lowest set pressure (psig)", "Highest set pressure (psig)", "Figure", "Value", "Unit", "Exponent",
    "Edition", "Valve", "Disk", "In doubt",
)  # fmt: skip


def rows(entries: Iterable[Entry]) -> Iterator[list[Any]]:
    """One for each figure of each size."""
    for entry in entries:
        design = entry.design
        start: list[Any] = [entry.number, entry.holder_name, design.type_number, entry.kind.label]
        start += [design.section, design.service, design.designator, entry.method.value, entry.test_fluid]
        start += [", ".join(entry.listing.fluids), entry.status.label, entry.certified_on, entry.expires_on]
        start += ["yes" if entry.imported else "no"]
        end = [entry.listing.edition, *(str(entry.parts.get(role, "")) for role in ("valve", "disk"))]
        end.append("yes" if entry.doubt else "no")
        if not entry.sizes:
            yield [*start, *[None] * (len(HEADER) - len(start) - len(end)), *end]
        for size, one, span in entry.ranges:
            measures = [size.name, size.inlet, size.outlet, size.orifice_letter, size.area_in2]
            yield [*start, *measures, *span, name_of(one), one.value, unit_of(one), one.exponent, *end]


def json_text(entries: Iterable[Entry], day: date) -> Iterator[str]:
    yield f'{{"format": "reliefcert-directory", "version": 1, "as_of": "{day}", "results": ['
    for index, entry in enumerate(entries):
        yield ("," if index else "") + "\n" + json.dumps(entry.as_json(), ensure_ascii=False)
    yield "\n]}\n"
