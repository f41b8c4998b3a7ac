"""The valves of heating boilers go by heat: 1000 Btu for each pound of steam."""

import pytest
from django.template.loader import render_to_string

from calculations.evaluation.inputs import Run
from certification.reports import document
from tests.factories import designs, reports, testruns

HOT_WATER = {"section": "IV", "service": "hot-water", "designator": "HV", "device_kind": "safety-relief-valve"}


def three_valves() -> list[Run]:
    return [testruns.steam_run(f"V-{flow}", opening_pressure_psig=100, capacity=flow) for flow in (686.0, 700.0, 714.0)]


@pytest.mark.django_db
def test_the_page_and_the_report_show_btu_an_hour(client, world, monkeypatch):
    series = testruns.opened(world, designs.revision(world, **HOT_WATER), method="three-valve")
    series = testruns.evaluated(world, three_valves(), series)
    client.force_login(world.engineer)
    page = client.get(series.get_absolute_url()).text
    report = reports.rendered(world, series)
    monkeypatch.setattr(document, "render_pdf", lambda template, context, *_, **__: render_to_string(template, context))
    for text in (page, document.render(report)):
        assert all(f"{heat},000\N{NO-BREAK SPACE}Btu/hr" in text for heat in (686, 700, 714))
        assert "630,000 Btu/hr, or 630 lb/hr" in text
