"""Void runs, remarks and pops, from the record to the signed report."""

from dataclasses import replace
from datetime import date

import pytest

from certification.jobs import queue
from certification.reports.actions import explain_runs
from certification.reports.notices import notices_for
from certification.testruns.readiness import blockers
from tests.certification.reports.test_document import text_of
from tests.factories import reports, testruns


@pytest.mark.real_documents
def test_a_report_with_void_runs_is_signed_once_they_are_explained(world, client_of):
    runs = testruns.nine_runs()
    runs[0] = replace(runs[0], remarks="Seat <b>lapped</b>", pops_psig=(49.5, 50.5))
    bare = {"capacity": None, "capacity_unit": None, "opening_pressure_psig": None, "test_date": date(1999, 1, 4)}
    runs += [testruns.steam_run("V-102", void="VOID", **bare), testruns.steam_run("V-200", kd=0.8, void="struck")]
    series = testruns.evaluated(world, runs)
    page = client_of(world.observer).get(series.get_absolute_url()).text
    assert "would have been outside the band" in page.partition("Runs that do not count")[2].partition("</section>")[0]
    assert "Seat &lt;b&gt;lapped" in page
    assert series.evaluation.provisional and not blockers(series)

    explain_runs(series.pk, {10: "The rig tripped.", 11: "The meter stuck."}, by=world.observer)
    queue.drain()
    series.refresh_from_db()
    report = reports.submitted(world, series)
    assert any("If the void runs counted (V-200)" in notice.text for notice in notices_for(report, world.reviewer))
    text = text_of(report)
    for words in ("Seat <b>lapped</b>", "49.5 psig, 50.5 psig", "marked void (“struck”)", "The meter stuck."):
        assert words in text
