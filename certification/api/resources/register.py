"""The private side of the register. What a certification says is in the directory."""

from functools import partial
from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from calculations.vocabulary import Fluid, Section
from certification.api.core import paging
from certification.api.core.forms import Units, is_metric, valid_form
from certification.api.core.inputs import Choice, Id, Reason, Text
from certification.api.core.operations import Call
from certification.api.core.outputs import HistoryEntry, JobOut, Named, Output, Record, texts
from certification.api.core.routes import Routes
from certification.api.models import Scope
from certification.api.resources.directory import ListingOut
from certification.api.resources.nameplates import RatingOut
from certification.directory.forms import NameplateForm
from certification.directory.nameplates import nameplate_sheet, stamping_company
from certification.evidence.public import Doubted
from certification.evidence.queries import in_doubt
from certification.jobs import queue
from certification.register import archive
from certification.register.actions import certificates, standing
from certification.register.actions.listings import ISSUE
from certification.register.annotations import certifications_on, permissions_on
from certification.register.models import Certification, Permission, Term
from certification.register.presentation import shown_permissions
from certification.register.queries import visible_certifications, visible_history, visible_permissions, with_history
from certification.register.status import Status

routes = Routes("Register", Scope.REGISTER)


class CertificationOut(Record):
    holder = Named()
    type_number = serializers.CharField(source="design.type_number")
    test_fluid = Choice(Fluid, source="fluid", allow_blank=True)
    status = Choice(Status, help_text="Of the holder's permission, today.")
    in_doubt = serializers.BooleanField(help_text="Its evidence is in doubt, and a reviewer has yet to decide.")
    expires_on = serializers.DateField(allow_null=True)

    class Meta:
        model = Certification
        fields = [
            *("id", "number", "holder", "design_id", "type_number", "method", "test_fluid"),
            *("status", "in_doubt", "certified_on", "expires_on", "imported"),
        ]


class TermOut(Record):
    class Meta:
        model = Term
        fields = ["starts_on", "expires_on", "edition"]


class CompanyStanding(Output):
    company = Named()
    role = serializers.CharField()
    status = Choice(Status, allow_null=True)
    expires_on = serializers.DateField(allow_null=True)
    terms = TermOut(many=True, source="standing.terms")
    next_step = serializers.CharField()


class CertificationDetail(CertificationOut):
    listings = ListingOut(many=True)
    companies = CompanyStanding(many=True)
    report_ids = serializers.ListField(child=serializers.IntegerField())
    issuing = JobOut(allow_null=True, help_text="While the newest certificate is not there yet.")

    class Meta(CertificationOut.Meta):
        fields = [*CertificationOut.Meta.fields, "listings", "companies", "report_ids", "issuing"]


class PermissionOut(Record):
    holder = Named()
    number = serializers.CharField(source="certification.number")
    status = Choice(Status)
    in_doubt = serializers.BooleanField(help_text="Its evidence is in doubt, and a reviewer has yet to decide.")
    expires_on = serializers.DateField(allow_null=True)

    class Meta:
        model = Permission
        fields = ["id", "certification_id", "number", "holder", "status", "in_doubt", "expires_on"]


class Marking(Output):
    place = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    clause = serializers.CharField()
    text = serializers.CharField()


class NameplateData(Output):
    cautions = texts(help_text="Faults in the listed dimensions of this size. Read them before you stamp.")
    company = Named()
    markings = Marking(many=True)
    in_doubt = serializers.BooleanField(help_text="Its evidence is in doubt, and a reviewer has yet to decide.")
    rating = RatingOut(allow_null=True)


class Transfer(Reason):
    holder_id = Id(help_text="The manufacturer that takes the design over.")


class _AnyNameplate(NameplateForm):
    """For the schema: every input that some kind of device has."""

    def __init__(self) -> None:
        super(NameplateForm, self).__init__()
        for name, field in self.fields.items():
            field.required = name in ("size", "set_pressure")


@routes.rows(
    "certifications/",
    CertificationOut,
    {
        "number": Text(40),
        "holder_id": Id(),
        "design_id": Id(),
        "status": Choice(Status),
        "section": Choice(Section, source="design__section"),
    },
    search=["number", "holder__name", "design__type_number", "search_text"],
)
def list_certifications(call: Call) -> Any:
    """Those that you hold or assemble. The designated organization sees all."""
    rows = certifications_on(among=visible_certifications(call.user)).annotate(in_doubt=in_doubt())
    return rows.select_related("holder", "design")


@routes.get("certifications/<int:pk>/", CertificationDetail)
def get_certification(call: Call, pk: int) -> Any:
    """One certification, and who may stamp under it."""
    found: Any = get_object_or_404(with_history(list_certifications(call)), pk=pk)
    found.companies = shown_permissions(found, call.user)
    found.report_ids = [report.pk for report in archive.reports_of(found, call.user)]
    found.issuing = None if found.current.certificate_id else queue.latest(ISSUE, found.current)
    return found


@routes.rows(
    "permissions/",
    PermissionOut,
    {
        "certification_id": Id(),
        "holder_id": Id(),
        "status": Choice(Status),
        "expires_by": serializers.DateField(source="expires_on__lte"),
    },
)
def list_permissions(call: Call) -> Any:
    """Permissions to stamp, with the days on which they expire."""
    rows = permissions_on(among=visible_permissions(call.user)).annotate(in_doubt=in_doubt("certification"))
    return rows.select_related("holder", "certification")


@routes.post("certifications/<int:pk>/suspend/", CertificationDetail, Reason)
def suspend_certification(call: Call, pk: int) -> Any:
    """Stop all stamping under a certification until it is reinstated."""
    return get_certification(call, standing.suspend(pk, by=call.user, **call.data).pk)


@routes.post("certifications/<int:pk>/withdraw/", CertificationDetail, Reason)
def withdraw_certification(call: Call, pk: int) -> Any:
    """Withdraw a certification."""
    return get_certification(call, standing.withdraw(pk, by=call.user, **call.data).pk)


@routes.post("certifications/<int:pk>/reinstate/", CertificationDetail, Reason)
def reinstate_certification(call: Call, pk: int) -> Any:
    """End a suspension or a withdrawal."""
    return get_certification(call, standing.reinstate(pk, by=call.user, **call.data).pk)


@routes.post("certifications/<int:pk>/transfer/", CertificationDetail, Transfer)
def transfer_certification(call: Call, pk: int) -> Any:
    """Move the design, with all its certifications, to another manufacturer."""
    standing.transfer(pk, to=call.data["holder_id"], reason=call.data["reason"], by=call.user)
    return get_certification(call, pk)


@routes.post("certifications/<int:pk>/retry/", CertificationDetail, status=202)
def retry_certificate(call: Call, pk: int) -> Any:
    """Try again to issue a certificate that failed."""
    certificates.retry_certificate(pk, by=call.user)
    return get_certification(call, pk)


@routes.get("certifications/<int:pk>/archive/", None, media_types=("application/zip",))
def download_archive(call: Call, pk: int) -> FileResponse:
    """A certification's whole file, as far as you may see it."""
    found = _visible(call, pk)
    return FileResponse(archive.build(found, call.user), as_attachment=True, filename=f"{found}.zip")


@routes.get("certifications/<int:pk>/history/", paging.page_of(HistoryEntry), query=paging.Paging)
def certification_history(call: Call, pk: int) -> dict[str, Any]:
    """The history of a certification and its permissions, with the reasons that concern you."""
    return paging.by_id(call.request, visible_history(_visible(call, pk), call.user), **call.query)


@routes.get("certifications/<int:pk>/nameplate/", NameplateData, query=Units, form=_AnyNameplate)
def get_nameplate_data(call: Call, pk: int) -> dict[str, Any]:
    """The markings for a device that you are about to stamp.

    It needs a current permission. Which inputs apply depends on the kind of device; the errors name them.
    """
    found = _visible(call, pk)
    stamping_company(found, call.user)
    form = valid_form(call, partial(NameplateForm, certification=found))
    sheet = nameplate_sheet(found, by=call.user, **form.device())
    doubt = Doubted([found.pk]).note(found.pk, sheet.company.pk)
    return vars(sheet) | {"markings": sheet.markings(metric=is_metric(call)), "in_doubt": bool(doubt)}


def _visible(call: Call, pk: int) -> Certification:
    return get_object_or_404(with_history(visible_certifications(call.user)), pk=pk)
