"""Verify a report or a certificate."""

from typing import Any

from rest_framework import serializers

from calculations.vocabulary import Verdict
from certification.api.core.inputs import Choice, Input
from certification.api.core.operations import Call
from certification.api.core.outputs import Output, texts
from certification.api.core.routes import Routes
from certification.verification import since
from certification.verification.checking import Outcome
from certification.verification.uploads import check_upload

routes = Routes("Verification", public=True)


class Document(Input):
    file = serializers.FileField(help_text="The PDF as you received it.")


class VerifiedSignature(Output):
    name = serializers.CharField()
    role = serializers.CharField(source="statement.role")
    meaning = serializers.CharField(source="statement.meaning")
    signed_at = serializers.DateTimeField()
    time_stamp = serializers.DateTimeField(allow_null=True)
    fingerprint = serializers.CharField()


class NoticeOut(Output):
    text = serializers.CharField()
    alarming = serializers.BooleanField()
    number = serializers.CharField(source="certification.number", allow_null=True)


class Verification(Output):
    reliable = serializers.BooleanField(help_text="The file is `valid` with no cautions, and no notice is alarming.")
    outcome = Choice(Outcome, source="check.outcome", help_text="Of the file alone.")
    summary = serializers.CharField(source="check.outcome.label")
    title = serializers.CharField(source="check.title")
    verdict = Choice(Verdict, source="check.verdict", allow_null=True)
    problems = texts(source="check.problems")
    cautions = texts(source="check.cautions", help_text="What would stop the signatures under today's rules.")
    signatures = VerifiedSignature(many=True, source="check.signatures")
    missing_signatures = texts(source="check.missing")
    recomputes = serializers.BooleanField(source="check.recomputes", allow_null=True)
    notices = NoticeOut(many=True, help_text="What has become of the document since it was signed.")


@routes.post("verify/", Verification, Document, cost=30)
def verify_document(call: Call) -> dict[str, Any]:
    """Who signed a file, whether it is untouched, and whether it still stands. The file is not kept."""
    check = check_upload(call.data["file"])
    notices = since.notices(check)
    reliable = check.outcome == Outcome.VALID and not check.cautions and not any(one.alarming for one in notices)
    return {"reliable": reliable, "check": check, "notices": notices}
