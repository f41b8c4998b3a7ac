"""A series was opened with the wrong method, fluid or laboratory, or was abandoned by mistake."""

from collections.abc import Iterator
from copy import copy

from django import forms
from django.db.models import QuerySet
from django.utils import timezone

from calculations.errors import Refusal
from calculations.evaluation import validate_basis
from calculations.gas_names import GAS_NAMES, gas_label
from calculations.gases import fluid_and_gas
from calculations.vocabulary import DeviceKind, Fluid
from certification.accounts.models import User
from certification.amendments.kind import Change, Kind, Values
from certification.amendments.models import Amendment
from certification.amendments.registry import register
from certification.audit import trail
from certification.designs.actions import refuse_archived
from certification.designs.lineage import last_correction
from certification.organizations.models import Organization
from certification.organizations.queries import accepted_laboratories, accepted_observers
from certification.organizations.roles import memberships
from certification.reports.models import Signature
from certification.testruns.actions.series import certifying_methods, tell_observer
from certification.testruns.actions.state import outdate
from certification.testruns.models import Run, Series
from certification.testruns.queries import workable_series

_PICKED = "A reviewer picked these samples. The reviewer cancels the production test and picks again."


class OfSeries(Kind[Series]):
    """The owner's own business, since it is only offered where nothing signed changes."""

    model = Series
    proposers = "the owner of the series"

    def records(self, user: User) -> QuerySet[Series]:
        return Series.objects.filter(owner__in=memberships(user=user).values("organization"))

    def parties(self, record: Series, values: Values) -> list[Organization]:
        return [record.owner, record.laboratory]

    def signed_depends(self, record: Series, values: Values) -> bool:
        return False

    def obstacle(self, record: Series) -> str:
        if not record.procedure.certifies:
            return _PICKED
        if record.abandoned_at:
            return "This series was abandoned."
        if record.runs.exists() or _was_signed(record):
            return "This series has runs or a signed report. Abandon it and open another."
        return ""

    def note(self, action: str, record: Series, amendment: Amendment, by: User) -> None:
        trail.record(action, record, by=by, changes=amendment.changes_in_words, amendment=amendment.pk)


@register
class SeriesBasis(OfSeries):
    key = "series-basis"
    label = "Change the method or the test fluid"
    title = "Change of method or test fluid"
    help = "For a series that has no runs yet."
    proposers = "the owner of the series or its laboratory"

    def records(self, user: User) -> QuerySet[Series]:
        return workable_series(user)

    def fields(self, record: Series) -> dict[str, forms.Field]:
        design = record.revision.design
        fields: dict[str, forms.Field] = {
            "method": forms.ChoiceField(
                choices=[(one.value, one.label) for one in certifying_methods(design)], initial=record.method
            ),
            "fluid": forms.ChoiceField(label="Test fluid", choices=list(_media().items()), initial=record.test_medium),
        }
        if design.device_kind == DeviceKind.PILOT_OPERATED:
            fields["tested_without_pilot"] = forms.BooleanField(
                label="The valves are tested without their pilots", required=False, initial=record.tested_without_pilot
            )
        return fields

    def changes(self, record: Series, values: Values) -> list[Change]:
        new = _with_basis(copy(record), values)
        return [
            Change("Method", record.get_method_display(), new.get_method_display()),
            Change("Test fluid", _media().get(record.test_medium, record.test_medium), _media()[values["fluid"]]),
            Change("Tested without the pilot", _yes(record.tested_without_pilot), _yes(new.tested_without_pilot)),
        ]

    def check(self, record: Series, values: Values) -> None:
        validate_basis(_with_basis(copy(record), values).as_basis())

    def consequences(self, record: Series, values: Values) -> Iterator[str]:
        yield "The blank workbook and the test plan change with it. Download them again."
        if record.partner_id and not _with_basis(copy(record), values).procedure.is_factor:
            yield f"The series is no longer shared with {record.partner}."

    def apply(self, record: Series, values: Values, amendment: Amendment, by: User) -> None:
        _with_basis(record, values)
        if not record.procedure.is_factor:
            record.partner = None
        outdate(record)
        self.note("series.basis_changed", record, amendment, by)


class _PlaceField(forms.ChoiceField):
    """An observer at a laboratory, both accepted today."""

    def __init__(self, series: Series) -> None:
        today = timezone.localdate()
        places = {
            f"{laboratory.pk}:{observer.pk}": (laboratory, observer)
            for laboratory in accepted_laboratories(today).exclude(pk=series.laboratory_id)
            for observer in accepted_observers(laboratory, today).order_by("name")
        }
        choices = [(key, f"{laboratory}, observed by {observer}") for key, (laboratory, observer) in places.items()]
        super().__init__(label="Laboratory and Authorized Observer", choices=[("", "Choose…"), *choices])
        self.places = places

    def clean(self, value: object) -> tuple[Organization, User]:
        return self.places[super().clean(value)]


@register
class SeriesLaboratory(OfSeries):
    key = "series-laboratory"
    label = "Move the series to another laboratory"
    title = "Change of laboratory"
    help = "For a series that has no runs yet."

    def obstacle(self, record: Series) -> str:
        if Run.on_record.filter(series=record).exists():
            return "Runs of this laboratory are on record here. Abandon the series and open another."
        return super().obstacle(record)

    def fields(self, record: Series) -> dict[str, forms.Field]:
        return {"place": _PlaceField(record)}

    def parties(self, record: Series, values: Values) -> list[Organization]:
        return [*super().parties(record, values), values["place"][0]]

    def changes(self, record: Series, values: Values) -> list[Change]:
        laboratory, observer = values["place"]
        return [
            Change("Laboratory", str(record.laboratory), str(laboratory)),
            Change("Authorized Observer", str(record.observer), str(observer)),
        ]

    def consequences(self, record: Series, values: Values) -> Iterator[str]:
        yield f"{record.laboratory} no longer sees the series. {values['place'][0]} sees it, with the drawing."
        yield "The instruments must be named again."

    def apply(self, record: Series, values: Values, amendment: Amendment, by: User) -> None:
        record.laboratory, record.observer = values["place"]
        record.pilot_statement = ""
        record.instruments.clear()
        outdate(record)
        self.note("series.moved", record, amendment, by)
        tell_observer(record)


@register
class ResumeSeries(OfSeries):
    key = "series-resume"
    label = "Take the series up again"
    title = "Resumption of an abandoned series"
    help = "For a series that was abandoned by mistake."

    def obstacle(self, record: Series) -> str:
        if not record.procedure.certifies:
            return _PICKED
        return "" if record.abandoned_at else "This series is not abandoned."

    def check(self, record: Series, values: Values) -> None:
        refuse_archived(record.revision.design)
        if record.revision.set_aside or last_correction(record.revision):
            raise Refusal(f"{record.revision} has since been corrected or set aside. Test the latest revision instead.")

    def changes(self, record: Series, values: Values) -> list[Change]:
        return [Change("Series", "Abandoned", "Open")]

    def consequences(self, record: Series, values: Values) -> Iterator[str]:
        yield "It keeps all its runs, and they are judged again. Its history still shows that it was abandoned."

    def signed_depends(self, record: Series, values: Values) -> bool:
        return _was_signed(record)

    def apply(self, record: Series, values: Values, amendment: Amendment, by: User) -> None:
        record.abandoned_at = None
        record.abandon_reason = ""
        # What changed around it meanwhile has passed it by, such as a corrected calibration.
        outdate(record)
        self.note("series.resumed", record, amendment, by)


def _was_signed(series: Series) -> bool:
    return Signature.objects.filter(report__series=series).exists()


def _media() -> dict[str, str]:
    return dict(Fluid.choices()) | {name: gas_label(name) for name in GAS_NAMES}


def _with_basis(series: Series, values: Values) -> Series:
    fluid, gas = fluid_and_gas(values["fluid"])
    series.method = values["method"]
    series.fluid = str(fluid)
    series.gas = gas or ""
    series.tested_without_pilot = values.get("tested_without_pilot", False)
    if not series.tested_without_pilot:
        series.pilot_statement = ""
    return series


def _yes(value: bool) -> str:
    return "Yes" if value else "No"
