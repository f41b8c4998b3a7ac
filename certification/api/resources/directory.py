"""The public directory. Nothing here may hold more than ``directory.entries`` and ``directory.history`` give."""

from functools import partial
from typing import Any

from django.http import Http404
from django.urls import reverse
from django.utils import timezone
from rest_framework import serializers

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.vocabulary import DeviceKind, Fluid, Method, Section, Service
from certification.api.core import paging
from certification.api.core.forms import Units, is_metric, valid_form
from certification.api.core.inputs import Choice, Text
from certification.api.core.operations import Call
from certification.api.core.outputs import Output, Record, of_dataclass, texts
from certification.api.core.routes import Routes
from certification.designs.models import Size
from certification.designs.pairings import Part
from certification.directory import actions, queries
from certification.directory.capacities import capacities
from certification.directory.entries import SIZE_FIELDS, entries
from certification.directory.forms import CapacitiesForm, DayForm, SearchForm
from certification.directory.history import Assembler, NameChange, history
from certification.directory.models import Book
from certification.register.models import Listing
from certification.register.status import Period, Status

routes = Routes("Directory", public=True)


class ListedFigure(of_dataclass(CertifiedFigure)):  # type: ignore[misc]
    name = serializers.CharField()
    unit = serializers.CharField()


class ListedSize(Record):
    class Meta:
        model = Size
        fields = SIZE_FIELDS


class DirectoryEntry(Output):
    number = serializers.CharField()
    holder = serializers.CharField()
    type_number = serializers.CharField()
    device_kind = Choice(DeviceKind)
    section = Choice(Section)
    service = Choice(Service)
    designator = serializers.CharField()
    edition = serializers.CharField(help_text="The edition of the Code by which its figures are rated.")
    method = Choice(Method)
    test_fluid = Choice(Fluid, allow_null=True)
    fluids = serializers.ListField(child=Choice(Fluid))
    status = Choice(Status)
    status_label = serializers.CharField()
    in_doubt = serializers.BooleanField(help_text="Its evidence is in doubt, and a reviewer has yet to decide.")
    certified_on = serializers.DateField()
    expires_on = serializers.DateField(allow_null=True)
    imported = serializers.BooleanField()
    figures = ListedFigure(many=True)
    sizes = ListedSize(many=True)
    valve = of_dataclass(Part)(allow_null=True, help_text="Of a combination. While it is null, that rates nothing.")
    disk = of_dataclass(Part)(allow_null=True)


class ListingOut(Record):
    holder = serializers.CharField(source="holder_name", help_text="Its name on the listing's first day.")
    certificate_url = serializers.SerializerMethodField(help_text="The signed certificate, which needs no token.")

    class Meta:
        model = Listing
        fields = ["uid", "cause", "holder", "edition", "starts_on", "ended_on", "certificate_url"]

    def get_certificate_url(self, listing: Listing) -> str | None:
        return reverse("api:download_certificate", args=[listing.uid]) if listing.certificate_id else None


class DirectoryDetail(DirectoryEntry):
    periods = of_dataclass(Period)(many=True)
    listings = ListingOut(many=True)
    assemblers = of_dataclass(Assembler)(many=True)
    import_corrected_on = serializers.DateField(
        allow_null=True, help_text="Set if the imported entry was later found wrong. Then rate from today's entry."
    )
    former_names = of_dataclass(NameChange)(many=True, help_text="Its holders' changes of name, up to that day.")


class DirectoryPaging(paging.Limit, Units):
    after = Text(100, required=False, help_text="The last number of the page before. `next` sets it.")


class CapacityRow(Output):
    set_pressure = serializers.FloatField()
    capacities = serializers.ListField(child=serializers.FloatField(allow_null=True), help_text="One for each size.")


class CapacityTable(Output):
    sizes = texts()
    rows = CapacityRow(many=True)
    pressure_unit = serializers.CharField()
    unit = serializers.CharField()
    notes = texts()


class BookOut(Output):
    as_of = serializers.DateField(allow_null=True, help_text="Of the newest book that has been built.")
    is_current = serializers.BooleanField()


class _Search(SearchForm):
    sort = None  # type: ignore[assignment]  # pages follow one another by number


class _Capacities(CapacitiesForm, DayForm):
    pass


@routes.get("directory/", paging.page_of(DirectoryEntry), query=DirectoryPaging, form=_Search)
def search_directory(call: Call) -> dict[str, Any]:
    """Search the certifications, in the order of their numbers."""
    rows, limit = queries.search(valid_form(call, _Search, strict=False).search()), call.query["limit"]
    if after := call.query.get("after"):
        rows = rows.filter(number__gt=after)
    page = paging.page(call.request, list(rows[: limit + 1]), limit, lambda row: row.number)
    return page | {"results": [entry.as_json() for entry in entries(page["results"])]}


@routes.get("directory/<path:number>/", DirectoryDetail, form=DayForm)
def get_directory_entry(call: Call, number: str) -> dict[str, Any]:
    """One certification, with its history and its assemblers."""
    day = valid_form(call, DayForm).cleaned_data["as_of"] or timezone.localdate()
    if not (entry := queries.entry(number, day)):
        raise Http404
    return entry.as_json() | vars(history(number, day))


@routes.get(
    "capacities/<path:number>/", CapacityTable, query=Units, form=partial(_Capacities, {}, fluids=[], metric=False)
)
def get_capacity_table(call: Call, number: str) -> dict[str, Any]:
    """A certification's capacities over its sizes and pressures.

    They are rounded down, in the system of `units`. The fluid is the first that is certified, unless you name one.
    """
    day = valid_form(call, DayForm, strict=False).cleaned_data["as_of"]
    if not (entry := queries.entry(number, day)):
        raise Http404
    if entry.procedure.is_resistance:
        raise Refusal(f"{number} certifies no capacity of its own, so it has no table.")
    form = valid_form(call, partial(_Capacities, fluids=entry.listing.fluids))
    table = capacities(entry, form.conditions(), metric=is_metric(call), day=day)
    return vars(table) | {"rows": [{"set_pressure": pressure, "capacities": row} for pressure, row in table.rows]}


@routes.file("certificates/<uuid:uid>/")
def download_certificate(call: Call, uid: Any) -> Any:
    """The signed certificate of a listing."""
    listing = Listing.objects.filter(uid=uid).first()
    return listing and listing.certificate


@routes.get("book/", BookOut)
def get_book(call: Call) -> dict[str, Any]:
    """How new the directory's PDF book is."""
    built = _built_book()
    return {"as_of": built and built.as_of, "is_current": actions.is_current(built)}


@routes.post("book/", BookOut, status=202)
def request_book(call: Call) -> dict[str, Any]:
    """Have the book built, unless it is current or under way."""
    actions.request_book()
    return get_book(call)


@routes.file("book/file/")
def download_book(call: Call) -> Any:
    """The newest book."""
    built = _built_book()
    return built and built.file


def _built_book() -> Book | None:
    return Book.objects.exclude(file=None).first()
