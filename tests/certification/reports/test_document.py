import hashlib
import json
import re
import subprocess
from dataclasses import replace

import pytest
from django.utils import timezone

from calculations.evaluation.inputs import Run
from calculations.vocabulary import CapacityUnit, Configuration
from certification.files.store import location
from certification.jobs import queue
from certification.testruns import actions
from tests.factories import designs, testruns
from tests.factories.organizations import PDF
from tests.factories.reports import rendered

pytestmark = pytest.mark.real_documents


def poppler(tool, *arguments):
    return subprocess.run([tool, *arguments], capture_output=True, text=True, check=True).stdout


def text_of(report):
    return " ".join(poppler("pdftotext", "-layout", location(report.file), "-").split())


def test_the_report_shows_and_carries_its_sources(world, tmp_path):
    series, sheet = testruns.opened(world), b"a fictional sheet"
    runs = [actions.NewRun(run) for run in testruns.nine_runs()]
    actions.add_runs(series.pk, runs, by=world.technician, sheet=("runs.csv", sheet))
    corrected = actions.NewRun(replace(runs[0].run, steam_quality_pct=99.5))
    actions.correct_run(series.runs.first().pk, corrected, reason="<b>Wrong</b> line", by=world.technician)
    queue.drain()
    report = rendered(world, series)

    text = text_of(report)
    for words in (
        "Mean KD = 0.95 0.855",
        "1998 edition with the 1999 addenda",
        f"SHA-256 {hashlib.sha256(PDF).hexdigest()}",
        hashlib.sha256(sheet).hexdigest(),
        "Pressure gauge PG-1",
        "entered by Test Technician for Example Flow Laboratory",
        "Reason: <b>Wrong</b> line",
        "51.5 × 0.1257 × 69.7",
        "Page 1 of",
    ):
        assert words in text
    poppler("pdfdetach", "-saveall", "-o", tmp_path, location(report.file))
    data = json.loads((tmp_path / "reliefcert.json").read_text())
    assert (data["format"], data["version"], data["uid"]) == ("reliefcert-report", 1, str(report.uid))
    assert data["corrections"][0]["changes"] == {"steam_quality_pct": {"old": 99.0, "new": 99.5}}
    assert data["audit"]["digest"] in text


def test_a_metric_report_of_a_failure_keeps_long_names_inside_the_margins(world):
    world.maker.name = "Βαλβίδες " + "Sicherheitsventilfabrik" * 8
    world.maker.save()
    runs = [testruns.steam_run("SERIAL" * 8), testruns.steam_run("V-2", steam_quality_pct=90.0)]
    series = testruns.evaluated(world, runs, testruns.opened(world, designs.revision(world, "X" * 90)))
    report = rendered(world, series, metric=True)

    text = text_of(report)
    for words in ("certifies nothing", "6.8948 barg", "Does not count", "Βαλβίδες"):
        assert words in text
    edges = re.findall(r'xMax="([\d.]+)"', poppler("pdftotext", "-bbox", location(report.file), "-"))
    assert max(map(float, edges)) < 612 - 44  # a Letter page, less 16 mm


def water_run(pressure):
    flowing = round(pressure * 1.1, 6)
    figures = {"opening_pressure_psig": pressure, "flow_pressure_psig": flowing, "temperature_f": 70.0}
    figures |= {
        "capacity": 4 * flowing**0.5,
        "capacity_unit": CapacityUnit.GPM,
        "reseat_pressure_psig": pressure * 0.95,
    }
    return Run(
        serial=f"W-{pressure}", size="1D2", set_pressure_psig=pressure, test_date=timezone.localdate(), **figures
    )


def combination_runs():
    disk = {"configuration": Configuration.WITH_DISK, "marked_burst_pressure_psig": 100.0}
    alone = testruns.steam_run("V-1", kd=0.95, configuration=Configuration.VALVE_ALONE)
    return [alone, *(testruns.steam_run(f"D-{number}", kd=0.95 * 0.9605, **disk) for number in range(3))]


@pytest.mark.parametrize(
    ("method", "fluid", "kind", "runs", "shown"),
    [
        ("log-line", "water", "relief-valve", lambda: list(map(water_run, (50, 100, 200, 300))), "Pressure drop (psi)"),
        ("combination", "steam", "disk-combination", combination_runs, "Figure to certify 0.960 "),
    ],
)
def test_a_method_has_its_own_plot_and_unit(world, method, fluid, kind, runs, shown):
    revision = designs.revision(world, fluids=[fluid], device_kind=kind)
    text = text_of(rendered(world, testruns.evaluated(world, runs(), testruns.opened(world, revision, method, fluid))))
    assert shown in text
    assert "0.96 lb/hr" not in text
