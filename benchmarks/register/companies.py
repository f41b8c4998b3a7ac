"""The companies, their people, and their grants, whose last days are spread over the coming years."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import product
from random import Random
from typing import Any

from django.db import transaction
from django.utils import timezone

from benchmarks.register.rows import Rows
from certification.accounts.models import User
from certification.files.models import StoredFile
from certification.files.store import store
from certification.organizations import models
from certification.organizations.models import Organization
from tests.factories.organizations import PDF

_SYLLABLES = ("bar", "cel", "dun", "fen", "gor", "hal", "jas", "kel", "lom", "mir", "nor", "pel", "ros", "tav", "wyn")
_NAMES = ["".join(parts).capitalize() for parts in product(_SYLLABLES, repeat=3)]
_TRADES = ("Valve Works", "Safety Devices", "Controls", "Engineering", "Fittings")


@dataclass(frozen=True)
class Company:
    organization: Organization
    signer: User
    """In a laboratory, its observer."""
    instruments: list[models.Instrument] = field(default_factory=list)


@dataclass(frozen=True)
class Cast:
    makers: list[Company]
    assemblers: list[Company]
    laboratories: list[Company]
    reviewers: list[User]
    administrator: User
    paper: StoredFile
    """It stands for every drawing, certificate and report."""


@transaction.atomic
def add_companies(count: int) -> Cast:
    """Of every 20, 15 are manufacturers, 4 are assemblers and one is a laboratory. One more has applied."""
    founder, laboratories, assemblers = _Founder(), max(count // 20, 1), max(count // 5, 1)
    body = founder.rows.add(Organization(kind="body", name="Example Certifying Body", status="approved"))
    cast = Cast(
        makers=[founder.holder("manufacturer") for _ in range(count - laboratories - assemblers)],
        assemblers=[founder.holder("assembler") for _ in range(assemblers)],
        laboratories=[founder.laboratory() for _ in range(laboratories)],
        reviewers=[founder.person(body, is_signer=True) for _ in range(5)],
        administrator=founder.person(body, is_administrator=True),
        paper=founder.paper,
    )
    for _ in range(laboratories):
        founder.company("manufacturer", "Fittings", status="applied")
    founder.rows.write()
    return cast


class _Founder:
    def __init__(self) -> None:
        self.rows, self.random, self.paper = Rows(), Random(1), store(PDF, "paper.pdf")
        self.names = self.random.sample(_NAMES, len(_NAMES))

    def company(self, kind: str, trade: str, status: str = "approved") -> Organization:
        name = f"{self.names.pop()} Example {trade}"
        return self.rows.add(Organization(kind=kind, name=name, address="1 Example Road", status=status))

    def person(self, organization: Organization, **roles: bool) -> User:
        user = self.rows.add(User(password="!"))
        user.name, user.email = f"Example Person {user.pk}", f"person{user.pk}@example.org"
        self.rows.add(models.Membership(organization=organization, user=user, **roles))
        self.rows.audit(organization, user, "membership.started")
        return user

    def holder(self, kind: str) -> Company:
        company = self.company(kind, self.random.choice(_TRADES))
        for designator in ("V", "UV"):
            about = {"designator": designator, "number": f"{designator}-{company.pk}", "plant": "Example Plant"}
            self.rows.add(models.Authorization(organization=company, **about, **self._validity(years=3)))
        self.person(company)
        return Company(company, self.person(company, is_signer=True, is_administrator=True))

    def laboratory(self) -> Company:
        company = self.company("laboratory", "Flow Laboratory")
        acceptance = self.rows.add(models.LaboratoryAcceptance(laboratory=company, **self._validity(years=5)))
        for fluid in ("steam", "air", "gas", "water"):
            self.rows.add(models.Scope(acceptance=acceptance, fluid=fluid, max_pressure_psig=4000, max_flow=1e6))
        self.person(company, is_administrator=True)
        observer = self.person(company)
        self.rows.add(models.ObserverAcceptance(laboratory=company, user=observer, **self._validity(years=5)))
        return Company(company, observer, [self._instrument(company, number) for number in range(10)])

    def _instrument(self, laboratory: Organization, number: int) -> models.Instrument:
        gauge = self.rows.add(models.Instrument(laboratory=laboratory, name="Pressure gauge", serial=f"PG-{number}"))
        self.rows.add(models.Calibration(instrument=gauge, certificate=self.paper, **self._validity(years=1)))
        return gauge

    def _validity(self, years: int) -> dict[str, Any]:
        last = timezone.localdate() + timedelta(days=self.random.randint(2, 365 * years))
        return {"valid_from": date(2000, 1, 1), "valid_until": last}
