"""Each method from its planned workbook, through upload, verdict and plot, to its report."""

import io
import subprocess

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from certification.files.store import location
from certification.jobs import queue
from certification.reports.readiness import obstacles
from tests.factories import designs, reports, testruns

SECTION_I = {"section": "I", "designator": "V"}
DISK = {"device_kind": "rupture-disk", "designator": "UD"}
RIG = {
    "Capacity (lb/hr)": 3895.25, "Base pressure (psia)": 30.775, "Base temperature (R)": 537.3,
    "Rig diameter (in)": 2.067, "Length A-B (ft)": 5.1675, "Length B-C (ft)": 2.4115, "Length C-D (ft)": 5.1675,
    "Tap B pressure (psia)": 27.946, "Drop A-B (psi)": 0.8328, "Drop B-C (psi)": 1.99315, "Drop C-D (psi)": 0.95,
}  # fmt: skip
"""Synthetic readings of a disk whose K_R is a little over 0.82."""


def psia(row):
    marked = row["Set pressure (psig)"]
    return max(1.1 * marked, marked + 3) + 14.7


def steam(row):
    return {"Capacity (lb/hr)": 0.8 * 51.5 * designs.SIZES[row["Size"]][2] * psia(row)}


def usual(row):
    """What a laboratory records of any run, where the workbook has a column for it."""
    marked = row["Set pressure (psig)"]
    is_disk = "Flow resistance" in row
    return {
        "Opening pressure (psig)": marked,
        "Reseat pressure (psig)": marked - 2,
        "Flow pressure (psig)": 1.05 * marked if is_disk else psia(row) - 14.7,
        "Steam quality (%)": 100,
        "Temperature (F)": 70,
    }


def weighed(row):
    collected = {"Test length (min)": 6, "Collected mass (lb)": steam(row)["Capacity (lb/hr)"] / 10}
    return collected | {"Superheat (F)": 0, "Condenser leakage (lb/hr)": 0}


def water(row):
    return {"Capacity (gpm)": 4 * (psia(row) - 14.7) ** 0.5}


def powered(row):
    marked = row["Set pressure (psig)"]
    pressures = {"Flow pressure (psig)": marked, "Reseat pressure (psig)": marked - max(2, 0.03 * marked)}
    return pressures | {"Serial": row["Size"], "Capacity (lb/hr)": 5 * (marked + 14.7)}


def combined(row):
    with_disk = row["Configuration"] == "with disk"
    return {"Capacity (lb/hr)": 152 if with_disk else 160, "Marked burst pressure (psig)": 15 if with_disk else None}


def filled(workbook, readings):
    book = openpyxl.load_workbook(io.BytesIO(workbook))
    headings, *planned = book["Runs"].values
    for number, cells in enumerate(planned, 2):
        row = dict(zip(headings, cells, strict=True))
        row |= {"Serial": f"V-{number}", "Test date": timezone.localdate(), "Lot": "L-1"}
        row |= usual(row)
        read = readings(row)
        assert set(read) <= set(headings)
        for column, heading in enumerate(headings, 1):
            book["Runs"].cell(number, column, (row | read)[heading])
    book.save(content := io.BytesIO())
    return SimpleUploadedFile("runs.xlsx", content.getvalue())


@pytest.mark.real_documents
@pytest.mark.parametrize(
    ("method", "fluid", "design", "readings", "certified", "steps"),
    [
        ("coefficient", "steam", {}, weighed, 0.72, (18, 19, 20)),
        ("slope", "steam", {}, steam, 4.66, ()),  # 0.72 × 51.5 × 0.1257 = 4.66096
        ("three-valve", "steam", {}, steam, 152, ()),  # and × 32.7 psia
        ("flow-factor", "water", {}, water, 3.6, ()),
        ("log-line", "water", {}, water, 3.6, ()),
        ("power-actuated", "steam", SECTION_I | {"device_kind": "power-actuated"}, powered, 4.5, ()),
        ("one-size", "air", DISK, lambda _: RIG, 0.83, range(17, 36)),
        ("three-size", "air", DISK, lambda _: {"Flow resistance": 0.501}, 0.51, ()),
        ("combination", "steam", {"device_kind": "disk-combination"}, combined, 0.95, ()),
    ],
)
def test_from_plan_to_report(world, client_of, method, fluid, design, readings, certified, steps):
    revision = designs.revision(world, fluids=[fluid], **design)
    if method not in ("coefficient", "three-size"):
        revision.sizes.exclude(name="2J3" if method == "one-size" else "1D2").delete()  # the rig is of 2 in. pipe
    series, client = testruns.opened(world, revision, method, fluid), client_of(world.observer)
    plan = client.get(reverse("intake:plan", args=[series.pk]), {"format": "xlsx"}).content
    page = client.post(reverse("intake:upload", args=[series.pk]), {"sheet": filled(plan, readings)}, follow=True)
    shown = {field.name: field.initial or "" for field in page.context["form"]}
    client.post(page.request["PATH_INFO"], shown | {"step": "record", "version": page.context["pending"].version})
    queue.drain()

    series.refresh_from_db()
    outcome = series.current_evaluation.outcome
    assert [result.certified for result in outcome.results] == [certified], [one.message for one in outcome.findings]
    assert f'role="img" aria-label="{outcome.results[0].label}. ' in client.get(series.get_absolute_url()).text

    report = reports.rendered(world, series)
    assert obstacles(report) == []
    command = ["pdftotext", location(report.file), "-"]
    text = " ".join(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert outcome.summary.split(":")[1].strip().replace("K_R", "KR") in text  # the R is set as a subscript
    assert ("The valve alone, and with" if method == "combination" else "The band is") in text
    assert [step for step in steps if text.count(f"({step})") < len(outcome.runs)] == []
