"""The demo's organizations and people."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.utils import timezone

from certification.accounts.models import User
from certification.demo import logins
from certification.demo.papers import paper
from certification.organizations.actions import admission, grants, instruments, invitations
from certification.organizations.models import Organization

ADDRESS = "1 Example Road\nNowhere (a fictional address)"
SCOPE = {
    "steam": grants.Limits(1500, 100_000),
    "air": grants.Limits(2000, 30_000),
    "gas": grants.Limits(2000, 130_000),
    "water": grants.Limits(600, 1000),
}


@dataclass(frozen=True)
class Cast:
    maker: Organization
    shop: Organization
    laboratory: Organization
    other_maker: Organization
    administrator: User
    reviewer: User
    engineer: User
    assembler: User
    technician: User
    observer: User
    competitor: User
    instrument_ids: list[int]


def day(offset: int) -> date:
    return timezone.localdate() + timedelta(days=offset)


def make_cast() -> Cast:
    first = {"email": logins.email("administrator"), "name": "Demo Administrator"}
    administrator = _join(admission.create_administrator(body_name="Example Certifying Body (fictional)", **first))
    reviewer = _invite(administrator.memberships.get().organization, "reviewer", administrator, is_signer=True)
    maker, engineer = _company("manufacturer", "Example Valve Works", "engineer", administrator)
    other_maker, competitor = _company("manufacturer", "Sample Safety Devices", "competitor", administrator)
    shop, assembler = _company("assembler", "Example Assembly Shop", "assembler", administrator)
    laboratory, technician = _company("laboratory", "Example Flow Laboratory", "technician", administrator)
    observer = _invite(laboratory, "observer", technician)
    _authorize(maker, ("V", "HV", "UV", "UD"), reviewer)
    _authorize(other_maker, ("UV",), reviewer)
    _authorize(shop, ("UV",), reviewer)
    grants.accept_laboratory(laboratory.pk, by=reviewer, scope=SCOPE, valid_from=day(-900))
    grants.accept_observer(laboratory.pk, by=reviewer, user_id=observer.pk, valid_from=day(-900), valid_until=day(900))
    applicant = {"contact_name": "Demo Applicant", "email": logins.email("applicant"), "address": ADDRESS}
    admission.confirm_application(admission.apply(kind="manufacturer", name="Specimen Disks (fictional)", **applicant))
    people = administrator, reviewer, engineer, assembler, technician, observer, competitor
    return Cast(maker, shop, laboratory, other_maker, *people, _instruments(laboratory, technician))


def _company(kind: str, name: str, handle: str, by: User) -> tuple[Organization, User]:
    company = admission.add_organization(by=by, kind=kind, name=f"{name} (fictional)", address=ADDRESS)
    return company, _invite(company, handle, by, is_administrator=True, is_signer=kind != "laboratory")


def _invite(organization: Organization, handle: str, by: User, **roles: bool) -> User:
    name = f"Demo {handle.capitalize()}"
    return _join(invitations.invite(organization.pk, by=by, email=logins.email(handle), name=name, **roles))


def _join(invited: invitations.Invited) -> User:
    return invitations.accept_invitation(invited.token, password=logins.password()).user


def _authorize(company: Organization, designators: tuple[str, ...], by: User) -> None:
    for designator in designators:
        certificate = {"designator": designator, "number": f"DEMO-{designator}-{company.pk}", "plant": "Example plant"}
        for first in (-2950, -1855, -760):
            last = day(first + 1094)
            grants.grant_authorization(company.pk, by=by, valid_from=day(first), valid_until=last, **certificate)


def _instruments(laboratory: Organization, by: User) -> list[int]:
    """The ids of those used in the tests. The thermometer is there to fall due."""
    ids = []
    for name, serial, due in (("Pressure gauge", "PG-7", 700), ("Flow meter", "FM-2", 500), ("Thermometer", "T-4", 45)):
        ids.append(instruments.add_instrument(laboratory.pk, by=by, name=name, serial=serial).pk)
        certificate = paper(f"Calibration of {serial}")
        instruments.record_calibration(
            ids[-1], by=by, certificate=certificate, valid_from=day(-900), valid_until=day(due)
        )
    return ids[:2]
