"""Runs in and out."""

import hashlib
from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from calculations.errors import Refusal
from calculations.evaluation import inputs
from calculations.wording.gathering import named_places
from certification.api.core.inputs import Choice, Input, Reason, Text
from certification.api.core.operations import Call
from certification.api.core.outputs import FileOut, Named, Output, Record, of_dataclass, texts
from certification.api.core.routes import Routes
from certification.api.core.sheets import Answered, content_of, options_of
from certification.api.models import Scope
from certification.api.resources.series import visible, workable
from certification.intake import actions, resending
from certification.intake.outlook import Outlook, outlook_for
from certification.intake.reading import rows_of, scan_for
from certification.reports.actions import explain_runs
from certification.sheets import limits
from certification.sheets.problems import quoted
from certification.sheets.table import Table
from certification.testruns.models import Correction, Explanation, Misfiling, Run, Upload
from certification.testruns.queries import runs_in_full, visible_runs, visible_series

routes = Routes("Runs", Scope.TESTS)
Readings = type("Readings", (of_dataclass(inputs.Run),), {})
_ENTERED = "Each figure as it was entered, with its unit."
_WARNINGS = "What does not stop the recording: dates outside an acceptance, serials seen elsewhere, missing readings."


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


class MisfilingOut(Record):
    class Meta:
        model = Misfiling
        fields = ["reason", "agreed_by", "voided_at"]


class RunOut(Record):
    misfiling = MisfilingOut(allow_null=True, help_text="Set if it was voided as misfiled, and so counts nowhere.")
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
            *("sheet_id", "corrections", "explanations", "misfiling"),
        ]


class RecordedRuns(Output):
    added = RunOut(many=True)
    corrected = RunOut(many=True, help_text="Empty unless `reason` was sent.")
    warnings = texts(help_text=_WARNINGS)
    already_on_record = serializers.IntegerField()
    notes = texts(help_text="Among them, each column that was not understood.")


class ReadRun(Output):
    readings = Readings(source="run")
    entered = serializers.DictField(child=serializers.CharField(), help_text=_ENTERED)
    origins = serializers.DictField(child=serializers.CharField(), help_text="Where in the file each value stood.")


class DifferenceOut(Output):
    field = serializers.CharField()
    old = serializers.CharField()
    new = serializers.CharField()


class ChangedRowOut(Output):
    place = serializers.CharField()
    run_id = serializers.IntegerField(source="record.pk")
    differences = DifferenceOut(many=True)
    choice = Choice(resending.Choice, help_text="What is done with the row if `reason` is sent.")


class ReadColumn(Output):
    heading = serializers.CharField()
    field = serializers.CharField(source="column.field", allow_null=True, help_text="Null if it was not read.")
    unit = serializers.CharField()


class RunsPreview(Output):
    to_add = ReadRun(many=True)
    changed = ChangedRowOut(many=True, help_text="The rows that differ from a run on record.")
    warnings = texts(help_text=_WARNINGS)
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
    reason = Text(500, required=False, help_text="With it, rows that differ from a run on record correct that run.")
    choices = serializers.DictField(
        child=Choice(resending.Choice),
        required=False,
        help_text="With `reason`: what to do with a changed row, by its place, if not what the preview suggests.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("choices") and "reason" not in attrs:
            raise serializers.ValidationError("Send a reason with the choices.")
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
    """The runs of a series, without the misfiled ones."""
    return runs_in_full(visible(call, pk))


@routes.rows("series/<int:pk>/misfiled-runs/", RunOut)
def list_misfiled_runs(call: Call, pk: int) -> Any:
    """The runs that an amendment has voided, since they belong to another job."""
    return Run.on_record.filter(series=visible(call, pk)).exclude(misfiling=None).select_related("misfiling")


@routes.post("series/<int:pk>/runs/", RecordedRuns, NewRuns)
def add_runs(call: Call, pk: int) -> dict[str, Any]:
    """Put runs on record, from rows or from a file: all or none.

    Runs that are there already are passed over. With a `reason`, changed rows correct their runs. The series is then
    evaluated in the background.
    """
    data = call.data
    _, outlook = _look_ahead(call, pk)
    sent = {"by": call.user, "name": data["name"], "options": options_of(data)}
    if "reason" in data:
        recorded = actions.record_again(pk, data["source"], reason=data["reason"], choices=_choices(data), **sent)
    else:
        recorded = actions.record_runs(pk, data["source"], **sent)
    runs = {name: [run.pk for run in getattr(recorded, name)] for name in ("added", "corrected")}
    shown = {name: list_runs(call, pk).filter(pk__in=ids) for name, ids in runs.items()}
    return vars(recorded) | shown | {"warnings": _warnings(outlook, data)}


@routes.post("series/<int:pk>/runs/preview/", RunsPreview, NewRuns)
def preview_runs(call: Call, pk: int) -> dict[str, Any]:
    """See how rows or a file would be read, and what speaks against them. Nothing is stored; no verdict is given."""
    table, outlook = _look_ahead(call, pk)
    if outlook.problems:
        raise Refusal(*outlook.problems, *_hints(outlook, call.data))
    origins = {record.place: record.origins for record in table.records}
    taken = [one for one in outlook.changed if one.choice != resending.Choice.ADD and "reason" in call.data]
    return {
        "to_add": [vars(new) | {"origins": origins[new.run.place]} for new in outlook.fresh],
        "changed": outlook.changed,
        "already_on_record": len(table.records) - len(outlook.fresh) - len(taken),
        "columns": table.columns,
        "notes": table.notes,
        "warnings": _warnings(outlook, call.data),
    }


def _look_ahead(call: Call, pk: int) -> tuple[Table, Outlook]:
    series, source = workable(call, pk), call.data["source"]
    table = scan_for(series, source, options_of(call.data)).checked()
    sha256 = hashlib.sha256(source).hexdigest() if isinstance(source, bytes) else ""
    choices = _choices(call.data)
    outlook = outlook_for(series, rows_of(table), call.user, choices, sha256)
    if unknown := sorted(set(choices or ()) - {one.place for one in outlook.changed}):
        raise Refusal(f"There is a choice for {quoted(unknown[0])}, but no such row differs from a run on record.")
    return table, outlook


def _choices(data: dict[str, Any]) -> dict[str, resending.Choice] | None:
    chosen = {place: resending.Choice(choice) for place, choice in data.get("choices", {}).items()}
    return chosen if "reason" in data else None


def _warnings(outlook: Outlook, data: dict[str, Any]) -> list[str]:
    return [*_hints(outlook, data), *outlook.warnings]


def _hints(outlook: Outlook, data: dict[str, Any]) -> list[str]:
    if "reason" in data or not outlook.corrections:
        return []
    places = named_places([one.place for one in outlook.corrections])
    return [f"{places}: this looks like a correction of a run on record. It is taken as one only with a `reason`."]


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
