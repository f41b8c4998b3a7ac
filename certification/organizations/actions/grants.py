"""What the designated organization grants: Certificates of Authorization, and its acceptances."""

import math
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from django.db import transaction

from calculations.editions import current_edition
from calculations.errors import Refusal
from calculations.rounding import readable
from calculations.vocabulary import Fluid
from certification.accounts.models import User
from certification.audit import trail
from certification.common.records import save_valid
from certification.jobs.mail import send_mail
from certification.organizations.actions.access import lock_as_body
from certification.organizations.actions.periods import last_day, period, save_period
from certification.organizations.designators import assembled_designators, known_designators
from certification.organizations.models import (
    Authorization,
    LaboratoryAcceptance,
    ObserverAcceptance,
    Organization,
    Scope,
    Validity,
)
from certification.organizations.roles import Kind, people_of


class Limits(NamedTuple):
    max_pressure_psig: float
    max_flow: float
    """In lb/hr of steam or gas, SCFM of air, or gpm of water."""


def designators_of(holder: Organization) -> list[str]:
    return assembled_designators() if holder.kind == Kind.ASSEMBLER else list(known_designators())


@transaction.atomic
def grant_authorization(
    organization_id: int,
    *,
    by: User,
    designator: str,
    number: str,
    plant: str,
    valid_from: date,
    valid_until: date | None = None,
) -> Authorization:
    """A Certificate of Authorization, for one plant and at most the edition's term (PG-105)."""
    holder = _lock_approved(organization_id, by, Kind.MANUFACTURER, Kind.ASSEMBLER)
    if designator not in designators_of(holder):
        raise Refusal(f"Designator: this {holder.kind} can hold {', '.join(designators_of(holder))}.")
    named = {"designator": designator, "number": number.strip(), "plant": plant.strip()}
    same_number = Authorization.objects.filter(designator=designator, number=named["number"], withdrawn_from=None)
    if other := same_number.exclude(organization=holder).first():
        raise Refusal(f"Number: {other} belongs to {other.organization}.")
    until = last_day(valid_from, valid_until, current_edition().authorization_term_years)
    granted = save_period(
        Authorization(organization=holder, valid_from=valid_from, valid_until=until, **named), same_number
    )
    _announce("authorization.granted", granted, holder, by, **named)
    return granted


@transaction.atomic
def accept_laboratory(
    laboratory_id: int, *, by: User, scope: Mapping[str, Limits], valid_from: date, valid_until: date | None = None
) -> LaboratoryAcceptance:
    """``scope`` holds the limits for each fluid. Each review leads to a new acceptance (UG-131(f))."""
    laboratory = _lock_approved(laboratory_id, by, Kind.LABORATORY)
    if not scope:
        raise Refusal("Give the limits of pressure and flow for at least one fluid.")
    until = last_day(valid_from, valid_until, current_edition().laboratory_term_years)
    acceptance = LaboratoryAcceptance(laboratory=laboratory, valid_from=valid_from, valid_until=until)
    save_period(acceptance, laboratory.acceptances.all())
    rows = [_save_scope(acceptance, fluid, Limits(*limits)) for fluid, limits in scope.items()]
    words = [
        f"{row.fluid} to {readable(row.max_pressure_psig)} psig and {readable(row.max_flow)} {row.flow_unit}"
        for row in rows
    ]
    _announce("laboratory.accepted", acceptance, laboratory, by, scope="; ".join(words))
    return acceptance


@transaction.atomic
def accept_observer(
    laboratory_id: int, *, by: User, user_id: int, valid_from: date, valid_until: date
) -> ObserverAcceptance:
    laboratory = _lock_approved(laboratory_id, by, Kind.LABORATORY)
    if not (observer := people_of(laboratory).filter(pk=user_id).first()):
        raise Refusal("An Authorized Observer is one of the laboratory's people. Its administrator invites them first.")
    acceptance = ObserverAcceptance(
        laboratory=laboratory, user=observer, valid_from=valid_from, valid_until=valid_until
    )
    save_period(acceptance, laboratory.observer_acceptances.filter(user=observer))
    _announce("observer.accepted", acceptance, laboratory, by, observer=observer.name)
    return acceptance


def _lock_approved(organization_id: int, by: User, *kinds: str) -> Organization:
    organization = lock_as_body(organization_id, by)
    if organization.kind not in kinds or organization.status != Organization.Status.APPROVED:
        raise Refusal(f"This is only for an approved {' or '.join(kinds)}.")
    return organization


def _save_scope(acceptance: LaboratoryAcceptance, fluid: str, limits: Limits) -> Scope:
    if fluid not in list(Fluid):
        raise Refusal(f"“{fluid}” is not one of {', '.join(Fluid)}.")
    for label, limit in zip(("highest pressure", "highest flow"), limits, strict=True):
        if not (limit and 0 < limit < math.inf):
            raise Refusal(f"{Fluid(fluid).label}, {label}: give a number over zero.")
    return save_valid(Scope(acceptance=acceptance, fluid=str(fluid), **limits._asdict()))


def _announce(action: str, grant: Validity, organization: Organization, by: User, **facts: str) -> None:
    trail.record(action, organization, by=by, **facts, **period(grant))
    body = f"{grant} holds from {grant.valid_from} to {grant.valid_until}."
    send_mail(people_of(organization), subject=str(grant), body=body, link=organization.get_absolute_url())
