"""The plan of a series, its blank workbook and its export."""

from typing import Any

from django.http import HttpResponse
from rest_framework import serializers

from calculations.evaluation.planning import Plan
from certification.api.core.forms import is_metric
from certification.api.core.inputs import Choice, Input
from certification.api.core.operations import Call
from certification.api.core.outputs import of_dataclass
from certification.api.core.routes import Routes
from certification.api.resources.series import visible, workable
from certification.common.exports import spreadsheet
from certification.intake.queries import plan_for
from certification.sheets import XLSX_TYPE
from certification.sheets.blanks import blank_workbook, plan_workbook
from certification.sheets.export import runs_table

routes = Routes("Runs")


class PlanOut(of_dataclass(Plan)):  # type: ignore[misc]
    feasible = serializers.BooleanField(help_text="Whether these runs, if they pass, make the series acceptable.")


class WorkbookUnits(Input):
    units = Choice(["us", "metric"], default="us")


class Export(Input):
    format = Choice(["csv", "xlsx"], default="csv")


@routes.get("series/<int:pk>/plan/", PlanOut)
def get_plan(call: Call, pk: int) -> Plan:
    """Which devices to test, within the laboratory's limits."""
    return plan_for(workable(call, pk))


@routes.get("series/<int:pk>/plan/workbook/", None, query=WorkbookUnits, media_types=(XLSX_TYPE,))
def download_plan(call: Call, pk: int) -> HttpResponse:
    """A test sheet with the planned runs filled in."""
    series = workable(call, pk)
    return HttpResponse(plan_workbook(series.as_basis(), plan_for(series), metric=is_metric(call)), XLSX_TYPE)


@routes.get("series/<int:pk>/workbook/", None, query=WorkbookUnits, media_types=(XLSX_TYPE,))
def download_blank_workbook(call: Call, pk: int) -> HttpResponse:
    """A blank test sheet for the method, with the design's sizes."""
    return HttpResponse(blank_workbook(workable(call, pk).as_basis(), metric=is_metric(call)), XLSX_TYPE)


@routes.get("series/<int:pk>/runs/export/", None, query=Export, media_types=("text/csv", XLSX_TYPE))
def export_runs(call: Call, pk: int) -> Any:
    """The runs as a sheet that can be read in again."""
    table = runs_table([row.as_run() for row in visible(call, pk).runs.all()])
    return spreadsheet(f"series-{pk}-runs", call.query["format"], *table)
