"""An instrument's name or serial is misspelt, or it was retired by mistake."""

from collections.abc import Iterator

from django import forms
from django.db.models import Q, QuerySet

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.amendments.kind import Change, Kind, Values
from certification.amendments.models import Amendment
from certification.amendments.queries import own_or_body
from certification.amendments.registry import register
from certification.audit import trail
from certification.common.records import lock, save_valid
from certification.organizations.models import Instrument, Organization
from certification.reports.models import Signature
from certification.testruns.actions.state import outdate_unsigned


class OfInstrument(Kind[Instrument]):
    model = Instrument
    within = "laboratory"
    proposers = "the laboratory or a member of the designated organization"
    body_reads = True

    def records(self, user: User) -> QuerySet[Instrument]:
        return own_or_body(user, Instrument, "laboratory")

    def parties(self, record: Instrument, values: Values) -> list[Organization]:
        return [record.laboratory]

    def lock(self, pk: int) -> Instrument:
        lock(Organization.objects.all(), Instrument.objects.get(pk=pk).laboratory_id)
        return super().lock(pk)


@register
class InstrumentDetails(OfInstrument):
    key = "instrument-details"
    label = "Correct an instrument's name or serial"
    title = "Correction of an instrument"
    help = "For a typing error. If another instrument was used, add that one and name it in the series."

    def fields(self, record: Instrument) -> dict[str, forms.Field]:
        return {
            "name": forms.CharField(max_length=200, initial=record.name),
            "serial": forms.CharField(max_length=100, initial=record.serial),
        }

    def changes(self, record: Instrument, values: Values) -> list[Change]:
        return [Change("Name", record.name, values["name"]), Change("Serial", record.serial, values["serial"])]

    def check(self, record: Instrument, values: Values) -> None:
        others = record.laboratory.instruments.exclude(pk=record.pk)
        if same := others.filter(serial__iexact=values["serial"]).first():
            raise Refusal(f"Serial: {same} already has this serial.")

    def signed_depends(self, record: Instrument, values: Values) -> bool:
        return Signature.objects.filter(report__series__instruments=record).exists()

    def consequences(self, record: Instrument, values: Values) -> Iterator[str]:
        yield "The instrument keeps its calibrations, and new reports name it as corrected."
        if record.series.filter(frozen=False, abandoned_at=None).exists():
            yield "An unsigned report that names it must be prepared again."
        if self.signed_depends(record, values):
            yield "Signed reports keep what they say."

    def apply(self, record: Instrument, values: Values, amendment: Amendment, by: User) -> None:
        was = str(record)
        record.name = values["name"]
        record.serial = values["serial"]
        save_valid(record)
        outdate_unsigned(record.series.all())
        details = {"was": was, "instrument": str(record), "amendment": amendment.pk}
        trail.record("instrument.corrected", record.laboratory, by=by, **details)


@register
class InstrumentInUse(OfInstrument):
    key = "instrument-in-use"
    label = "Put a retired instrument back into use"
    title = "Return of an instrument to use"
    help = "For an instrument that was retired by mistake."
    offered = Q(retired_on__isnull=False)

    def obstacle(self, record: Instrument) -> str:
        return "" if record.retired_on else f"{record} is in use."

    def changes(self, record: Instrument, values: Values) -> list[Change]:
        return [Change("Instrument", f"Retired on {record.retired_on}", "In use")]

    def signed_depends(self, record: Instrument, values: Values) -> bool:
        return False

    def consequences(self, record: Instrument, values: Values) -> Iterator[str]:
        yield "A series can name it again. Each test still needs a calibration that covers its day."

    def apply(self, record: Instrument, values: Values, amendment: Amendment, by: User) -> None:
        record.retired_on = None
        record.save()
        details = {"instrument": str(record), "amendment": amendment.pk}
        trail.record("instrument.returned_to_use", record.laboratory, by=by, **details)
