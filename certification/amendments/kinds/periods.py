"""The dates or details of a calibration, an acceptance or a Certificate of Authorization are mistyped."""

from abc import abstractmethod
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import TypeVar

from django import forms
from django.db.models import QuerySet
from django.utils import timezone

from calculations.editions import current_edition
from calculations.errors import Refusal
from calculations.flow import USUAL_UNIT
from calculations.vocabulary import Fluid
from certification.accounts.models import User
from certification.amendments.kind import Change, Kind, Values
from certification.amendments.models import Amendment
from certification.amendments.queries import own_or_body
from certification.amendments.registry import register
from certification.audit import trail
from certification.common.doubts import resting_on
from certification.common.forms import DateField
from certification.common.records import lock, save_valid
from certification.organizations.actions.periods import last_day, period, plausible
from certification.organizations.models import (
    Authorization,
    Calibration,
    LaboratoryAcceptance,
    ObserverAcceptance,
    Organization,
    Scope,
    Validity,
)
from certification.testruns.actions.state import outdate_unsigned
from certification.testruns.models import Run, Series
from certification.testruns.scope import outside_scopes

V = TypeVar("V", bound=Validity)


class Period(Kind[V]):
    """What the four kinds share. The record's page is that of its company."""

    proposers = "the company or a member of the designated organization"
    body_reads = True
    labels = {"valid_from": "First day", "valid_until": "Last day"}
    """The record's own fields that can be corrected."""

    @abstractmethod
    def siblings(self, record: V, values: Values) -> QuerySet[V]:
        """The records for the same thing."""

    def tested(self, record: V) -> QuerySet[Series]:
        """The series that it may cover."""
        return Series.objects.none()

    def covers(self, record: V, values: Values, run: Run) -> bool:
        """Whether it would cover the run once corrected."""
        return self.corrected(record, values).covers(run.test_date)

    def corrected(self, record: V, values: Values) -> V:
        """A copy that is not saved."""
        changed = copy(record)
        for name in self.labels:
            setattr(changed, name, values[name])
        return changed

    def records(self, user: User) -> QuerySet[V]:
        return own_or_body(user, self.model, self.within)

    def parties(self, record: V, values: Values) -> list[Organization]:
        return [self.page_record(record)]

    def name(self, record: V) -> str:
        return f"{record}, {period(record)['period']}"

    def lock(self, pk: int) -> V:
        lock(Organization.objects.all(), self.page_record(self.model._default_manager.get(pk=pk)).pk)
        return super().lock(pk)

    def fields(self, record: V) -> dict[str, forms.Field]:
        return {
            name: DateField(label=self.labels[name], initial=getattr(record, name))
            for name in ("valid_from", "valid_until")
        }

    def changes(self, record: V, values: Values) -> list[Change]:
        return [Change(label, str(getattr(record, name)), str(values[name])) for name, label in self.labels.items()]

    def check(self, record: V, values: Values) -> None:
        first, last = values["valid_from"], values["valid_until"]
        for name in ("valid_from", "valid_until"):
            if values[name] != getattr(record, name):
                plausible(values[name], self.labels[name])
        if last < first:
            raise Refusal("The last day is before the first.")
        others = self.siblings(record, values).exclude(pk=record.pk)
        if others.filter(withdrawn_from=None, valid_from=first, valid_until=last).exists():
            raise Refusal("Another is already on record for these dates. Withdraw this one instead.")

    def signed_depends(self, record: V, values: Values) -> bool:
        """The designated organization granted it, so no company can widen it alone."""
        return True

    def uncovered(self, record: V, values: Values) -> list[Run]:
        """The runs that it covers now, and would not cover once corrected."""
        runs = Run.objects.filter(series__in=self.tested(record), origin=None).select_related("series")
        present = {name: field.initial for name, field in self.fields(record).items()}
        return [run for run in runs if self.covers(record, present, run) and not self.covers(record, values, run)]

    def undermines(self, record: V, values: Values) -> list[Series]:
        return list(dict.fromkeys(run.series for run in self.uncovered(record, values)))

    def consequences(self, record: V, values: Values) -> Iterator[str]:
        yield "It holds as corrected for past days too. Signed reports keep what they say."
        if record.withdrawn_from:
            yield f"It stays withdrawn from {record.withdrawn_from}."
        for series in self.undermines(record, values):
            yield f"It no longer covers all the runs of {series}."

    def apply(self, record: V, values: Values, amendment: Amendment, by: User) -> None:
        save_valid(self.corrected(record, values))
        details = {"what": str(record), "changes": amendment.changes_in_words, "amendment": amendment.pk}
        trail.record("record.corrected", self.page_record(record), by=by, **details)


@register
class CalibrationDates(Period[Calibration]):
    key = "calibration-dates"
    label = "Correct the dates of a calibration"
    title = "Correction of a calibration"
    help = "For a typing error. If the certificate is the wrong one, withdraw the calibration and record another."
    model = Calibration
    within = "instrument__laboratory"
    labels = {"valid_from": "Calibrated on", "valid_until": "Last day"}

    def siblings(self, record: Calibration, values: Values) -> QuerySet[Calibration]:
        return record.instrument.calibrations.all()

    def tested(self, record: Calibration) -> QuerySet[Series]:
        return record.instrument.series.all()

    def check(self, record: Calibration, values: Values) -> None:
        super().check(record, values)
        if values["valid_from"] > timezone.localdate():
            raise Refusal("Calibrated on: this day has not come yet.")

    def signed_depends(self, record: Calibration, values: Values) -> bool:
        """A withdrawn one counts too: the reports that used it before are still signed."""
        return bool(resting_on(record, since=record.valid_from))

    def apply(self, record: Calibration, values: Values, amendment: Amendment, by: User) -> None:
        super().apply(record, values, amendment, by)
        outdate_unsigned(self.tested(record))


@register
class ObserverDates(Period[ObserverAcceptance]):
    key = "observer-dates"
    label = "Correct the dates of an observer's acceptance"
    title = "Correction of an observer's acceptance"
    help = "For a typing error. If the wrong person was accepted, withdraw the acceptance from its first day."
    model = ObserverAcceptance
    within = "laboratory"

    def siblings(self, record: ObserverAcceptance, values: Values) -> QuerySet[ObserverAcceptance]:
        return record.laboratory.observer_acceptances.filter(user=record.user_id)

    def tested(self, record: ObserverAcceptance) -> QuerySet[Series]:
        return record.laboratory.hosted_series.filter(observer=record.user_id)


@register
class LaboratoryScope(Period[LaboratoryAcceptance]):
    key = "laboratory-acceptance"
    label = "Correct the dates or scope of the laboratory's acceptance"
    title = "Correction of a laboratory's acceptance"
    help = "For a typing error. Leave both figures of a fluid empty if it is outside the scope."
    model = LaboratoryAcceptance
    within = "laboratory"

    def siblings(self, record: LaboratoryAcceptance, values: Values) -> QuerySet[LaboratoryAcceptance]:
        return record.laboratory.acceptances.all()

    def tested(self, record: LaboratoryAcceptance) -> QuerySet[Series]:
        return record.laboratory.hosted_series.all()

    def covers(self, record: LaboratoryAcceptance, values: Values, run: Run) -> bool:
        readings = run.as_run()
        readings = replace(
            readings, fluid=readings.fluid or Fluid(run.series.fluid), gas=readings.gas or run.series.gas or None
        )
        return super().covers(record, values, run) and not outside_scopes(readings, _scopes(values))

    def fields(self, record: LaboratoryAcceptance) -> dict[str, forms.Field]:
        fields = super().fields(record)
        scopes = {scope.fluid: scope for scope in record.scopes.all()}
        for fluid, flow_unit in USUAL_UNIT.items():
            scope = scopes.get(fluid)
            fields[f"{fluid}_pressure"] = _limit(
                f"{fluid.label}: highest pressure (psig)", scope and scope.max_pressure_psig
            )
            fields[f"{fluid}_flow"] = _limit(f"{fluid.label}: highest flow ({flow_unit})", scope and scope.max_flow)
        return fields

    def changes(self, record: LaboratoryAcceptance, values: Values) -> list[Change]:
        limits = [
            Change(str(field.label), _figure(field.initial), _figure(values[name]))
            for name, field in self.fields(record).items()
            if name not in self.labels
        ]
        return [*super().changes(record, values), *limits]

    def check(self, record: LaboratoryAcceptance, values: Values) -> None:
        super().check(record, values)
        _check_length(record, values, current_edition().laboratory_term_years)
        if not (scopes := _scopes(values)):
            raise Refusal("Give the limits of pressure and flow for at least one fluid.")
        if faulty := [one for one in scopes if min(one.max_pressure_psig, one.max_flow) <= 0]:
            raise Refusal(*(f"{one}: give both limits as numbers over zero, or neither." for one in faulty))

    def apply(self, record: LaboratoryAcceptance, values: Values, amendment: Amendment, by: User) -> None:
        super().apply(record, values, amendment, by)
        # The amendment keeps the earlier limits.
        record.scopes.all().delete()
        for scope in _scopes(values):
            scope.acceptance = record
            save_valid(scope)


@register
class AuthorizationDetails(Period[Authorization]):
    key = "authorization-details"
    label = "Correct a Certificate of Authorization"
    title = "Correction of a Certificate of Authorization"
    help = "For a typing error. If the designator or the company is wrong, withdraw it from its first day."
    model = Authorization
    within = "organization"
    labels = {**Period.labels, "number": "Certificate number", "plant": "Plant"}

    def siblings(self, record: Authorization, values: Values) -> QuerySet[Authorization]:
        return Authorization.objects.filter(designator=record.designator, number=values["number"], withdrawn_from=None)

    def fields(self, record: Authorization) -> dict[str, forms.Field]:
        return {
            "number": forms.CharField(label=self.labels["number"], max_length=50, initial=record.number),
            "plant": forms.CharField(max_length=300, initial=record.plant),
            **super().fields(record),
        }

    def check(self, record: Authorization, values: Values) -> None:
        if self.siblings(record, values).exclude(organization=record.organization_id).exists():
            raise Refusal("Certificate number: another company holds this number.")
        super().check(record, values)
        _check_length(record, values, current_edition().authorization_term_years)

    def consequences(self, record: Authorization, values: Values) -> Iterator[str]:
        yield from super().consequences(record, values)
        if _dates_differ(record, values):
            yield (
                f"The directory and the nameplate check follow the new dates for every {record.designator} type of "
                f"{record.organization}. Their answers for past days can change."
            )


def _dates_differ(record: Validity, values: Values) -> bool:
    return (record.valid_from, record.valid_until) != (values["valid_from"], values["valid_until"])


def _check_length(record: Validity, values: Values, years: int) -> None:
    """Dates that stay were granted under the edition of their day."""
    if _dates_differ(record, values):
        last_day(values["valid_from"], values["valid_until"], years)


def _limit(label: str, initial: object) -> forms.FloatField:
    return forms.FloatField(label=label, required=False, initial=initial)


def _figure(value: float | None) -> str:
    return "" if value is None else f"{value:,.10g}"


def _scopes(values: Values) -> list[Scope]:
    limits = {fluid: (values[f"{fluid}_pressure"], values[f"{fluid}_flow"]) for fluid in USUAL_UNIT}
    return [
        Scope(fluid=str(fluid), max_pressure_psig=pressure or 0, max_flow=flow or 0)
        for fluid, (pressure, flow) in limits.items()
        if pressure is not None or flow is not None
    ]
