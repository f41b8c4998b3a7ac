import io
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from certification.sheets import ReadOptions, SheetError, read_runs

SAMPLES = Path(__file__).parents[1] / "certification" / "sheets" / "samples"
HEADER = "Serial,Size,Set pressure (psig),Capacity (lb/hr)"


def csv(*lines):
    return "\n".join(lines).encode()


def xlsx(**worksheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in worksheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def with_part(data, name, change):
    """A zipped workbook with one of its parts changed."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return packed.getvalue()


def with_column(heading, *cells, **options):
    """The runs of a small tab-separated sheet that has this column too."""
    lines = [f"Serial\tSize\tSet pressure (psig)\t{heading}"]
    lines += [f"V-{number}\t1E2\t100\t{cell}" for number, cell in enumerate(cells, 1)]
    return read_runs(csv(*lines), ReadOptions(**options)).runs


def refusal(data, **options):
    with pytest.raises(SheetError) as caught:
        read_runs(data, ReadOptions(**options))
    return caught.value


def unplaced(runs):
    return [replace(run, place="") for run in runs]


def steam_sheet(rows=3, set_heading="Set pressure (psig)", flow_heading="Flow pressure (psig)", day="2025-03-14"):
    """Runs of the size 1D2 of ``designs.revision`` with a K_D of 0.95."""
    lines = [f"Serial,Size,Test date,{set_heading},{flow_heading},Capacity (lb/hr),Remarks"]
    for number in range(1, rows + 1):
        capacity = 0.95 * 51.5 * 0.1257 * (55 * number + 14.7)
        lines.append(f"V-{number},1D2,{day},{50 * number},{55 * number},{capacity:.1f},lapped")
    return csv(*lines)
