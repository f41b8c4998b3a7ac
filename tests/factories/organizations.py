from dataclasses import dataclass
from datetime import date

from certification.accounts.models import User
from certification.files.store import store
from certification.organizations.models import (
    Authorization,
    Calibration,
    Instrument,
    LaboratoryAcceptance,
    Membership,
    ObserverAcceptance,
    Organization,
    Scope,
)

PASSWORD = "a password for tests only"
ALWAYS = {"valid_from": date(2000, 1, 1), "valid_until": date(2099, 12, 31)}
PDF = b"%PDF-1.4\n% a fictional document\n%%EOF\n"


def organization(kind, name):
    return Organization.objects.create(kind=kind, name=name, address="1 Example Road", status="approved")


def person(handle, member_of=None, **flags):
    user = User.objects.create_user(f"{handle}@example.org", f"Test {handle.capitalize()}", PASSWORD)
    if member_of:
        Membership.objects.create(organization=member_of, user=user, **flags)
    return user


def accepted_laboratory(name):
    laboratory = organization("laboratory", name)
    acceptance = LaboratoryAcceptance.objects.create(laboratory=laboratory, **ALWAYS)
    for fluid in ("steam", "air", "gas", "water"):
        Scope.objects.create(acceptance=acceptance, fluid=fluid, max_pressure_psig=4000, max_flow=1e6)
    return laboratory


def observer(handle, laboratory):
    user = person(handle, laboratory)
    ObserverAcceptance.objects.create(laboratory=laboratory, user=user, **ALWAYS)
    return user


def instrument(laboratory, serial="PG-1"):
    gauge = Instrument.objects.create(laboratory=laboratory, name="Pressure gauge", serial=serial)
    Calibration.objects.create(instrument=gauge, certificate=store(PDF, "calibration.pdf"), **ALWAYS)
    return gauge


def authorize(holder):
    for designator in ("V", "HV", "UV", "UD"):
        number = f"{designator}-{holder.pk}"
        Authorization.objects.create(organization=holder, designator=designator, number=number, plant="Plant", **ALWAYS)


@dataclass
class World:
    """One of each organization and role, all in good standing, and a rival manufacturer."""

    body: Organization
    maker: Organization
    assembler_company: Organization
    laboratory: Organization
    rival_company: Organization
    administrator: User
    reviewer: User
    engineer: User
    assembler: User
    observer: User
    technician: User
    rival: User
    gauge: Instrument


def make_world():
    body = organization("body", "Example Certifying Body")
    maker = organization("manufacturer", "Example Valve Works")
    assembler = organization("assembler", "Example Assembly Shop")
    rival = organization("manufacturer", "Rival Example Valves")
    laboratory = accepted_laboratory("Example Flow Laboratory")
    for holder in (maker, assembler, rival):
        authorize(holder)
    in_charge = {"is_signer": True, "is_administrator": True}
    return World(
        body=body,
        maker=maker,
        assembler_company=assembler,
        laboratory=laboratory,
        rival_company=rival,
        administrator=person("administrator", body, is_administrator=True),
        reviewer=person("reviewer", body, is_signer=True),
        engineer=person("engineer", maker, **in_charge),
        assembler=person("assembler", assembler, **in_charge),
        observer=observer("observer", laboratory),
        technician=person("technician", laboratory, is_administrator=True),
        rival=person("rival", rival, **in_charge),
        gauge=instrument(laboratory),
    )
