"""Runs in and out."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from calculations.evaluation import inputs
from certification.api.core.inputs import Input, Reason, Text
from certification.api.core.operations import Call
from certification.api.core.outputs import FileOut, Named, Output, Record, of_dataclass, texts
from certification.api.core.routes import Routes
from certification.api.core.sheets import Answered, content_of, options_of
from certification.api.models import Scope
from certification.api.resources.series import visible, workable
from certification.intake import actions
from certification.intake.queries import size_names
from certification.reports.actions import explain_runs
from certification.sheets import limits, read_runs
from certification.testruns.actions import unseen_runs
from certification.testruns.models import Correction, Explanation, Run, Upload
from certification.testruns.queries import runs_in_full, visible_runs, visible_series

routes = Routes("Runs", Scope.TESTS)
Readings = type("Readings", (of_dataclass(inputs.Run),), {})
_ENTERED = "Each figure as it was entered, with its unit."


class CorrectionOut(Record):
    changes = serializers.DictField(help_text="By field: `old` and `new` in US units, and both as people read them.")
    corrected_by = Named()
    corrected_for = Named()

    class Meta:
        model = Correction
        fields = ["changes", "reason", "corrected_by", "corrected_for", "corrected_at"]


class ExplanationOut(Record):
    given_by = Named()

    class Meta:
        model = Explanation
        fields = ["text", "given_by", "given_at"]


class RunOut(Record):
    readings = Readings(source="as_run", help_text="In US units, corrections included.")
    entered = serializers.DictField(child=serializers.CharField(), help_text=_ENTERED)
    entered_by = Named()
    entered_for = Named()
    sheet_id = serializers.IntegerField(source="upload_id", allow_null=True)
    corrections = CorrectionOut(many=True)
    explanations = ExplanationOut(many=True, help_text="The observer's, of why it does not count. The newest is last.")

    class Meta:
        model = Run
        fields = [
            *("id", "series_id", "number", "readings", "entered", "entered_by", "entered_for", "entered_at"),
            *("sheet_id", "corrections", "explanations"),
        ]


class RecordedRuns(Output):
    added = RunOut(many=True)
    already_on_record = serializers.IntegerField()
    notes = texts(help_text="Among them, each column that was not understood.")


class ReadRun(Output):
    readings = Readings(source="run")
    entered = serializers.DictField(child=serializers.CharField(), help_text=_ENTERED)


class ReadColumn(Output):
    heading = serializers.CharField()
    field = serializers.CharField(source="column.field", allow_null=True, help_text="Null if it was not read.")
    unit = serializers.CharField()


class RunsPreview(Output):
    to_add = ReadRun(many=True)
    already_on_record = serializers.IntegerField()
    columns = ReadColumn(many=True)
    notes = texts()


class SheetOut(Record):
    file = FileOut()
    uploaded_by = Named()

    class Meta:
        model = Upload
        fields = ["id", "file", "uploaded_by", "uploaded_at"]


class NewRuns(Answered):
    rows = serializers.ListField(
        child=serializers.DictField(),
        max_length=limits.MOST_ROWS,
        required=False,
        help_text='Keyed as a sheet is headed, such as `{"Serial": "V-101", "Set pressure (barg)": 6.9}`.',
    )
    file = serializers.FileField(required=False, help_text="In place of `rows`: CSV, TSV, xlsx, xls or ods.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("rows" in attrs) == ("file" in attrs):
            raise serializers.ValidationError("Send either rows or a file.")
        if "rows" in attrs:
            return attrs | {"source": attrs["rows"], "name": ""}
        return attrs | {"source": content_of(attrs["file"]), "name": attrs["file"].name}


class NewExplanation(Input):
    text = Text()


class NewCorrection(Reason, Answered):
    row = serializers.DictField(help_text="The whole run as it should have been entered. What is left out is erased.")


@routes.rows("series/<int:pk>/runs/", RunOut, {"serial": Text(200, source="data__serial__iexact")})
def list_runs(call: Call, pk: int) -> Any:
    """The runs of a series."""
    return runs_in_full(visible(call, pk))


@routes.post("series/<int:pk>/runs/", RecordedRuns, NewRuns)
def add_runs(call: Call, pk: int) -> dict[str, Any]:
    """Put runs on record, from rows or from a file: all or none.

    Runs that are there already are passed over. The series is then evaluated in the background.
    """
    data = call.data
    recorded = actions.record_runs(pk, data["source"], by=call.user, name=data["name"], options=options_of(data))
    return vars(recorded) | {"added": list_runs(call, pk).filter(pk__in=[run.pk for run in recorded.added])}


@routes.post("series/<int:pk>/runs/preview/", RunsPreview, NewRuns)
def preview_runs(call: Call, pk: int) -> dict[str, Any]:
    """See how rows or a file would be read. Nothing is stored, and no verdict is given."""
    series = workable(call, pk)
    sheet = read_runs(call.data["source"], options_of(call.data), size_names(series))
    fresh = unseen_runs(series, actions.new_runs(sheet))
    return vars(sheet) | {"to_add": fresh, "already_on_record": len(sheet.runs) - len(fresh)}


@routes.get("runs/<int:pk>/", RunOut)
def get_run(call: Call, pk: int) -> Run:
    """One run, with its corrections."""
    return get_object_or_404(visible_runs(call.user), pk=pk)


@routes.post("runs/<int:pk>/correct/", RunOut, NewCorrection)
def correct_run(call: Call, pk: int) -> Run:
    """Correct a run. The report shows the old figure, the new one and the reason."""
    data = call.data
    actions.correct_from_row(pk, data["row"], reason=data["reason"], by=call.user, options=options_of(data))
    return get_run(call, pk)


@routes.post("runs/<int:pk>/explain/", RunOut, NewExplanation)
def explain_run(call: Call, pk: int) -> Run:
    """As the Authorized Observer, explain a run that does not count, or correct that explanation."""
    run = get_run(call, pk)
    explain_runs(run.series_id, {run.number: call.data["text"]}, by=call.user)
    return get_run(call, pk)


@routes.rows("series/<int:pk>/sheets/", SheetOut)
def list_sheets(call: Call, pk: int) -> Any:
    """The files that runs were taken from."""
    return visible(call, pk).uploads.select_related("file", "uploaded_by")


@routes.file("sheets/<int:pk>/file/")
def download_sheet(call: Call, pk: int) -> Any:
    """A file as it was sent."""
    return get_object_or_404(Upload, pk=pk, series__in=visible_series(call.user)).file
