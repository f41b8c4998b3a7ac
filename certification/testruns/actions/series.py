from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations.editions import current_edition
from calculations.errors import Refusal
from calculations.evaluation import methods_for, validate_basis
from calculations.gases import named_gas
from calculations.methods import procedure_for
from calculations.vocabulary import DeviceKind, Fluid, Method, Section, Service
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import required
from certification.common.records import lock, save_valid
from certification.designs.actions import refuse_closed
from certification.designs.checks.kinds import identity_problems
from certification.designs.models import Design, Revision
from certification.jobs.mail import send_mail
from certification.organizations.models import Instrument, Organization
from certification.organizations.queries import accepted_laboratories, accepted_observers, approved
from certification.organizations.roles import belongs_to, people_of, require
from certification.testruns.actions.state import changed, lock_editable
from certification.testruns.models import Series
from certification.testruns.queries import acting_for, laboratories_for, workable_series


def certifying_methods(design: Design) -> list[Method]:
    """Production samples are left out: a reviewer picks those."""
    kind = DeviceKind(design.device_kind)
    methods = methods_for(Section(design.section), kind, Service(design.service), current_edition().key)
    return [method for method in methods if procedure_for(method).certifies]


@transaction.atomic
def open_series(
    revision_id: int,
    *,
    laboratory_id: int,
    observer_id: int,
    method: str,
    fluid: str,
    by: User,
    instrument_ids: Iterable[int] = (),
    tested_without_pilot: bool = False,
    gas: str = "",
) -> Series:
    """By the manufacturer, or by a laboratory that has its order. ``gas`` names the gas, where the fluid is one."""
    revision = get_object_or_404(Revision, pk=revision_id)
    owner = revision.design.manufacturer
    if not belongs_to(by, owner) and not laboratories_for(by, revision).filter(pk=laboratory_id).exists():
        raise Http404
    refuse_closed(revision)
    if method not in (methods := certifying_methods(revision.design)):
        raise Refusal(f"Method: this design can be certified by {', '.join(methods) or 'no method of this edition'}.")
    if problems := list(identity_problems(revision.design)):
        cause = f"New tests follow the edition {current_edition().key}, which has no place for {revision.design}."
        raise Refusal(f"{cause} Register it as a new type.", *problems)
    if tested_without_pilot and revision.design.device_kind != DeviceKind.PILOT_OPERATED:
        raise Refusal("Only a pilot-operated valve can be tested without its pilot.")
    fields = {"method": str(method), "fluid": str(fluid), "tested_without_pilot": tested_without_pilot}
    if gas:
        if fluid != Fluid.GAS:
            raise Refusal(f"Test gas: a series on {fluid} has none. For a series on “{gas}”, the test fluid is gas.")
        fields["gas"] = named_gas(gas).name
    return start_series(revision, owner, laboratory_id, observer_id, by=by, instrument_ids=instrument_ids, **fields)


def start_series(
    revision: Revision,
    owner: Organization,
    laboratory_id: int,
    observer_id: int,
    *,
    by: User,
    instrument_ids: Iterable[int] = (),
    **fields: Any,
) -> Series:
    """For actions that have checked who asks, inside their transaction. ``fields`` are those of ``Series``."""
    laboratory = accepted_laboratories(timezone.localdate()).filter(pk=laboratory_id).first()
    if laboratory is None:
        raise Refusal("Laboratory: choose one that is accepted today.")
    series = Series(revision=revision, owner=owner, laboratory=laboratory, opened_by=by, edition=current_edition().key)
    for name, value in fields.items():
        setattr(series, name, value)
    series.observer = _observer(series, observer_id)
    validate_basis(save_valid(series).as_basis())
    series.instruments.set(_instruments(series, instrument_ids))
    trail.record("series.opened", series, by=by, laboratory=laboratory.name, observer=series.observer.name)
    tell_observer(series)
    return series


@transaction.atomic
def change_setup(
    series_id: int, *, observer_id: int, instrument_ids: Iterable[int], by: User, pilot_statement: str | None = None
) -> Series:
    """Name the observer and the instruments. Only the laboratory takes an instrument off."""
    series = lock_editable(series_id, by)
    instruments = _instruments(series, instrument_ids)
    if set(series.instruments.all()) - set(instruments) and acting_for(by, series) != series.laboratory:
        raise Refusal("Instruments: only the laboratory can take an instrument off a series.")
    if observer_id != series.observer_id:
        series.observer, series.pilot_statement = _observer(series, observer_id), ""
        tell_observer(series)
    if pilot_statement is not None and pilot_statement.strip() != series.pilot_statement:
        if by != series.observer:
            raise Refusal("Only the Authorized Observer of this series can make the statement about the pilot.")
        series.pilot_statement = pilot_statement.strip()
    series.instruments.set(instruments)
    changed(series)
    details = {"observer": series.observer.name, "instruments": ", ".join(map(str, instruments))}
    trail.record("series.setup_changed", series, by=by, pilot_statement=series.pilot_statement, **details)
    return series


@transaction.atomic
def share_series(series_id: int, *, partner_id: int | None, by: User) -> Series:
    """Let the other maker of a combination read its series, or with None stop that."""
    series = lock(workable_series(by), series_id)
    require(belongs_to(by, series.owner), "the owner of the series")
    if not series.procedure.is_factor:
        raise Refusal("Only a combination series can be shared.")
    series.partner = possible_partners(series).filter(pk=partner_id).first() if partner_id else None
    if partner_id and not series.partner:
        raise Refusal("Choose another approved manufacturer.")
    series.save()
    trail.record("series.sharing_changed", series, by=by, shared_with=str(series.partner or "nobody"))
    if series.partner:
        body = f"{series.owner} has shared the combination tests of {series.revision} with {series.partner}."
        subject = f"{series} is shared with you"
        send_mail(people_of(series.partner), subject=subject, body=body, link=series.get_absolute_url())
    return series


def possible_partners(series: Series) -> QuerySet[Organization]:
    return approved(Organization.Kind.MANUFACTURER).exclude(pk=series.owner_id)


@transaction.atomic
def abandon_series(series_id: int, *, reason: str, by: User) -> Series:
    """Give a series up. It stays on record, and the reviewer sees it beside any later one."""
    series = lock_editable(series_id, by)
    require(belongs_to(by, series.owner), "the owner of the series")
    if not series.procedure.certifies:
        raise Refusal("Production samples are the reviewer's choice, so their series cannot be abandoned.")
    series.abandoned_at, series.abandon_reason = timezone.now(), required(reason)
    series.save()
    trail.record("series.abandoned", series, by=by, reason=series.abandon_reason)
    return series


def _observer(series: Series, observer_id: int) -> User:
    observer = accepted_observers(series.laboratory, timezone.localdate()).filter(pk=observer_id).first()
    if observer is None:
        raise Refusal(f"Authorized Observer: choose someone who is accepted for {series.laboratory} today.")
    return observer


def _instruments(series: Series, instrument_ids: Iterable[int]) -> list[Instrument]:
    wanted = set(instrument_ids)
    found = list(series.laboratory.instruments.filter(pk__in=wanted))
    if len(found) != len(wanted):
        raise Refusal(f"Instruments: choose only those of {series.laboratory}.")
    return found


def tell_observer(series: Series) -> None:
    send_mail(
        [series.observer],
        subject=f"You are the Authorized Observer of {series}",
        body=f"You are named to observe the tests of {series.revision} for {series.owner} at {series.laboratory}.",
        link=series.get_absolute_url(),
    )
