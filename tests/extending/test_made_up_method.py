"""A made-up method, defined here and nowhere else, from a sheet to a public listing.

Four valves give G = 6.0, 6.1, 5.9 and 6.0 lb/hr for each psi of gauge pressure. Nine tenths of the mean is 5.4.
A valve set at 100 psig is rated at 110 psig, and so at 5.4 × 110 = 594 lb/hr.
"""

import io
import json
from dataclasses import replace

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from calculations.editions import get_edition
from calculations.editions.model import MethodRule
from calculations.methods import Procedure, procedure_for, register, unregister
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid, Section
from certification.files.store import read
from certification.jobs import queue
from certification.signing import authority
from certification.verification import checking
from portal.commands import evaluate, rate
from tests.factories import design_entries, renewals, reviews, testruns
from tests.factories.api import Api


class GaugeSlope(Procedure):
    key = "gauge-slope"
    label = "Gauge slope"
    name = "G"
    noun = "gauge slope"
    symbol = "G"
    per = "psig"
    fluids = (Fluid.STEAM,)
    option = "--gauge-slope"

    def value(self, trial, rules):
        gauge_psig = trial.pressure_psia - ATMOSPHERE_PSIA
        wording = {"label": "Gauge slope", "formula": "W/p", "unit": self.result_unit(Fluid.STEAM)}
        return trial.show("formula", trial.flow / gauge_psig, rules.clause, W=trial.amount, p=gauge_psig, **wording)

    def compressible_terms(self, relief):
        return {"G": relief.figure.value, "p": relief.pressure_psia - ATMOSPHERE_PSIA}


@pytest.fixture(autouse=True)
def gauge_slope(add_edition):
    register(GaugeSlope)
    known = get_edition()
    row = {(Section.VIII, procedure_for("gauge-slope").method): MethodRule("ZZ-1", runs=4)}
    add_edition(replace(known, key="1998-G", methods={**known.methods, **row}), current=True)
    yield
    unregister("gauge-slope")


def sheet(slopes=(6.0, 6.1, 5.9, 6.0)):
    lines = [
        "Serial,Size,Test date,Set pressure (psig),Opening pressure (psig),Reseat pressure (psig),"
        "Flow pressure (psig),Steam quality (%),Capacity (lb/hr)"
    ]
    for psig, slope in zip((50, 100, 200, 250), slopes, strict=True):
        flowing = psig * 11 // 10
        lines.append(f"G-{psig},1D2,{timezone.localdate()},{psig},{psig},{psig - 2},{flowing},99,{slope * flowing:.1f}")
    return "\n".join(lines).encode()


@pytest.mark.real_documents
def test_from_a_sheet_to_a_listing_that_rates_and_is_found(world, client_of, client):
    revision = design_entries.register(world, size={"min_pressure_psig": 50, "max_pressure_psig": 250})
    engineer = client_of(world.engineer)
    assert "Gauge slope" in engineer.get(reverse("testruns:open", args=[revision.pk, world.laboratory.pk])).text
    series = testruns.opened(world, revision, "gauge-slope")
    blank = openpyxl.load_workbook(io.BytesIO(engineer.get(reverse("intake:blank", args=[series.pk])).content))
    headings, *rows = blank["Runs"].values
    assert len(rows) == 4
    assert {"Capacity (lb/hr)", "Steam quality (%)"} <= set(headings)

    upload = {"sheet": SimpleUploadedFile("runs.csv", sheet())}
    page = engineer.post(reverse("intake:upload", args=[series.pk]), upload, follow=True)
    shown = {field.name: field.initial or "" for field in page.context["form"]}
    engineer.post(page.request["PATH_INFO"], shown | {"step": "record", "version": page.context["pending"].version})
    queue.drain()
    series.refresh_from_db()
    assert series.evaluation.verdict == "acceptable"
    page = engineer.get(series.get_absolute_url()).text
    for words in ("a gauge slope of 5.4 lb/hr per psig", "G (lb/hr per psig)", "The band is ±5% of the mean.", "ZZ-1"):
        assert words in page
    # The bare client, since Api holds answers against a schema that earlier tests have cached without this method.
    listed = Api(world.engineer).client.get("/api/v1/series/", {"method": "gauge-slope"}).json()
    assert [one["id"] for one in listed["results"]] == [series.pk]

    certification = reviews.certified(world, series)
    listing = certification.current
    for file, words in ((listing.reports.get().file, "Gauge slope"), (listing.certificate, "G = 5.4 lb/hr/psig")):
        assert checking.check(read(file), authority.roots_pem()).outcome == "valid"
        assert words in " ".join(one.extract_text() for one in PdfReader(io.BytesIO(read(file))).pages)

    renewals.passed(world, certification)
    assert renewals.status(certification) == "current"
    assert "G = 5.4 lb/hr/psig" in client.get(f"/directory/{certification}/").text
    for capacity, expected in ((594, [(certification.number, 594)]), (595, [])):
        found = client.get("/api/v1/find/", {"fluid": "steam", "set_pressure": 100, "capacity": capacity}).json()
        assert [(one["number"], one["rating"]["stamped"]) for one in found["results"]] == expected
    assert "594 lb/hr" in engineer.get(f"/nameplates/{certification}/", {"size": "1D2", "set_pressure": 100}).text


def test_the_commands_take_it(tmp_path, capsys):
    (tmp_path / "good.csv").write_bytes(sheet())
    (tmp_path / "bad.csv").write_bytes(sheet((6.0, 6.0, 6.0, 5.4)))  # 7.7% under the mean of 5.85
    duty = ["--section", "VIII", "--fluid", "steam", "--json"]
    evaluate.main([str(tmp_path / "good.csv"), str(tmp_path / "bad.csv"), "--method", "gauge-slope", *duty])
    rate.main(["--gauge-slope", "5.4", "--set-pressure", "100", *duty])
    good, bad, rated = map(json.loads, capsys.readouterr().out.splitlines())
    assert (good["verdict"], good["results"][0]["certified"]) == ("acceptable", 5.4)
    assert (bad["verdict"], bad["outliers"]) == ("refused", ["G-250"])
    assert rated["stamped"] == 594


def test_it_needs_no_migration(db):
    call_command("makemigrations", "register", "testruns", check=True, dry_run=True, verbosity=0)
