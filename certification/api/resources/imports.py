"""The import of an earlier register. A worker reads the sheet, and after a confirmation writes it."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from certification.api.core.errors import QuestionSerializer, question_body
from certification.api.core.inputs import Input
from certification.api.core.operations import Call
from certification.api.core.outputs import FileOut, JobOut, Named, Output, Record, texts
from certification.api.core.routes import Routes
from certification.api.core.sheets import Answered, content_of
from certification.api.models import Scope
from certification.jobs import queue
from certification.moving_in import actions
from certification.moving_in.models import Import
from certification.sheets import Question

routes = Routes("Import", Scope.REGISTER)


class ImportPreview(Output):
    new = serializers.IntegerField(help_text="Certifications that would be added.")
    unchanged = serializers.IntegerField()
    companies = texts(help_text="Those that would be added.")
    near_duplicates = texts(default=list, help_text="Warnings of new companies whose names are like another's.")
    problems = texts()
    problem_count = serializers.IntegerField()
    questions = serializers.SerializerMethodField()
    notes = texts()

    @extend_schema_field(QuestionSerializer(many=True))
    def get_questions(self, preview: dict[str, Any]) -> Any:
        return [question_body(Question(**one)) for one in preview["questions"]]


class ImportOut(Record):
    file = FileOut()
    confirmed_by = Named(allow_null=True)

    class Meta:
        model = Import
        fields = ["id", "file", "uploaded_at", "confirmed_by", "imported_at"]


class ImportDetail(ImportOut):
    preview = ImportPreview(allow_null=True, help_text="Null while the sheet is being read.")
    job = serializers.SerializerMethodField(help_text="The reading or, once confirmed, the writing.")

    class Meta(ImportOut.Meta):
        fields = [*ImportOut.Meta.fields, "preview", "job"]

    @extend_schema_field(JobOut(allow_null=True))
    def get_job(self, sent: Import) -> Any:
        job = queue.latest(actions.WRITE if sent.confirmed_by else actions.PREVIEW, sent)
        return job and JobOut(job).data


class NewImport(Input):
    file = serializers.FileField()


@routes.rows("imports/", ImportOut)
def list_imports(call: Call) -> Any:
    """The sheets that have been sent."""
    actions.require_administrator(call.user)
    return Import.objects.select_related("file", "confirmed_by").defer("preview")


@routes.post("imports/", ImportDetail, NewImport, status=202)
def send_import(call: Call) -> Import:
    """Send a sheet of certifications, for a preview."""
    return actions.send_sheet(call.data["file"].name, content_of(call.data["file"]), by=call.user)


@routes.get("imports/<int:pk>/", ImportDetail)
def get_import(call: Call, pk: int) -> Import:
    """What an import would do, or has done."""
    return get_object_or_404(list_imports(call), pk=pk)


@routes.post("imports/<int:pk>/answers/", ImportDetail, Answered, status=202)
def answer_import(call: Call, pk: int) -> Import:
    """Settle what the sheet leaves open. It is then read again."""
    return actions.answer(pk, call.data.get("answers", {}), by=call.user)


@routes.post("imports/<int:pk>/confirm/", ImportDetail, status=202)
def confirm_import(call: Call, pk: int) -> Import:
    """Write what the preview shows into the register: all of it or nothing."""
    return actions.confirm(pk, by=call.user)


@routes.history("imports/<int:pk>/history/")
def import_history(call: Call, pk: int) -> list[Any]:
    """The history of an import."""
    return [get_import(call, pk)]
