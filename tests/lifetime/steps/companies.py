"""Acceptances, authorizations, calibrations, people and imports."""

from datetime import timedelta

from django.utils import timezone

from certification.evidence.actions import take_back_withdrawal
from certification.files.documents import Document
from certification.organizations.actions import admission, grants, instruments, invitations, withdrawals
from certification.organizations.actions.people import remove_member
from certification.organizations.models import Instrument, Membership, Organization, valid_on
from certification.organizations.queries import accepted_observers
from certification.organizations.roles import people_of
from tests.factories.organizations import PASSWORD, PDF
from tests.lifetime.importing import imported
from tests.lifetime.steps.designing import VALVE, companies
from tests.lifetime.steps.step import people, reviewers, step

KINDS = {model: kind for kind, (model, _) in withdrawals.KINDS.items()}
SCOPE = {fluid: grants.Limits(4000, 1e6) for fluid in ("steam", "air", "gas", "water")}
LONG_AGO = (0, 0, 30, 400, 2500)


def _body():
    return Organization.objects.filter(kind="body")


def _administrators(company):
    return people(company, is_administrator=True)


def _validities(*, withdrawn):
    found = [
        one for model in KINDS for one in model.objects.filter(withdrawn_from__isnull=not withdrawn).order_by("pk")
    ]
    return [one for one in found if getattr(one, "designator", "UV") == "UV"]


def _who_withdraws(validity):
    return people(validity.instrument.laboratory) if KINDS[type(validity)] == "calibration" else people(*_body())


@step(1.5, lambda: _validities(withdrawn=False), _who_withdraws, reaches_back=True)
def withdraw_validity(walk, validity, by, days=None):
    day = max(walk.days_ago(*days or LONG_AGO), validity.valid_from)
    walk.remark = f"from {day}"
    withdrawals.withdraw(KINDS[type(validity)], validity.pk, withdrawn_from=day, reason="An audit", by=by)


@step(2, lambda: _validities(withdrawn=True), reviewers, reaches_back=True)
def take_back_validity(walk, validity, by):
    take_back_withdrawal(KINDS[type(validity)], validity.pk, reason="It was another's", by=by)


def _lacking(owners, relation, **conditions):
    holding = valid_on(timezone.localdate())
    return [one for one in owners if not getattr(one, relation).filter(holding, **conditions).exists()]


@step(4, lambda: _lacking(companies("laboratory"), "acceptances"), reviewers)
def accept_laboratory(walk, laboratory, by):
    grants.accept_laboratory(laboratory.pk, scope=SCOPE, valid_from=timezone.localdate(), by=by)


def _short_of_observers():
    return [one for one in companies("laboratory") if not accepted_observers(one, timezone.localdate()).exists()]


@step(4, _short_of_observers, reviewers)
def accept_observer(walk, laboratory, by):
    today = timezone.localdate()
    person = walk.one_of(people(laboratory).reverse())
    grants.accept_observer(
        laboratory.pk, user_id=person.pk, valid_from=today, valid_until=today + timedelta(1500), by=by
    )


@step(4, lambda: _lacking(Instrument.objects.order_by("pk"), "calibrations"), lambda one: people(one.laboratory))
def calibrate(walk, instrument, by):
    today = timezone.localdate()
    period = {"valid_from": today, "valid_until": today + timedelta(700)}
    instruments.record_calibration(instrument.pk, certificate=Document(PDF, "calibration.pdf"), by=by, **period)


def _unauthorized():
    stampers = [*companies("manufacturer"), *companies("assembler")]
    return _lacking([one for one in stampers if people_of(one).exists()], "authorizations", designator="UV")


@step(3, _unauthorized, lambda _: people(*_body()), reaches_back=True)
def grant_authorization(walk, company, by):
    about = {"designator": "UV", "number": walk.fresh_name("UV-10"), "plant": "Plant"}
    grants.grant_authorization(company.pk, valid_from=walk.days_ago(0, 0, 30), by=by, **about)


def _leavers():
    return Membership.objects.filter(ended_at=None, is_administrator=False).order_by("pk")


@step(0.2, lambda: Instrument.objects.filter(retired_on=None).order_by("pk"), lambda one: people(one.laboratory))
def retire_instrument(walk, instrument, by):
    instruments.retire_instrument(instrument.pk, by=by)


@step(0.7, _leavers, lambda membership: [membership.user])
def leave(walk, membership, by):
    remove_member(membership.pk, by=by)


def _short_of_people():
    staffed = Organization.objects.filter(kind__in=["body", "laboratory"], status="approved").order_by("pk")
    return [one for one in staffed if 0 < people_of(one).count() < (3 if one.kind == "body" else 2)]


@step(3, _short_of_people, _administrators)
def invite(walk, company, by):
    name = walk.fresh_name("Newcomer")
    invited = invitations.invite(
        company.pk, email=f"{name}@example.org", name=name, is_signer=company.kind == "body", by=by
    )
    invitations.accept_invitation(invited.token, name=name, password=PASSWORD)


def _without_people():
    return [one for one in [*companies("manufacturer"), *companies("assembler")] if not people_of(one).exists()]


@step(1, _without_people, reviewers)
def invite_first_administrator(walk, company, by):
    name, roles = walk.fresh_name("Newcomer"), {"is_administrator": True, "is_signer": True}
    invited = invitations.invite(company.pk, email=f"{name}@example.org", name=name, by=by, **roles)
    invitations.accept_invitation(invited.token, name=name, password=PASSWORD)


@step(0.3, _body, _administrators)
def add_company(walk, body, by, kind=None):
    kind = kind or walk.one_of(["manufacturer", "assembler"])
    admission.add_organization(kind=kind, name=walk.fresh_name("Example Works "), by=by)


@step(0.3, _body, lambda body: _administrators(body)[:1])
def import_entry(walk, body, by, holder=None):
    holder = holder or walk.one_of(companies("manufacturer"))
    imported(walk.world, walk.fresh_name("M-"), VALVE, holder=holder, by=by)
