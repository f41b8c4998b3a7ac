"""No permission from before a transfer comes back without tests."""

from datetime import date
from importlib import import_module

import pytest
from django.apps import apps

from calculations.errors import Refusal
from certification.designs.actions import authorize_assembler
from certification.register.actions import standing
from certification.register.annotations import certifications_on, permissions_on
from certification.register.models import Term
from certification.renewals.models import ProductionTest
from tests.factories import register
from tests.factories.renewals import decided, flowed, passed, scheduled, status


@pytest.fixture
def assembled(world):
    certification = register.certification(world, term=register.LONG_TERM)
    register.permission(certification, world.assembler_company)
    return certification


def sell(world, certification, to):
    standing.transfer(certification.pk, to=to.pk, reason="Sold", by=world.reviewer)
    certification.refresh_from_db()


def authorize(world, certification):
    authorize_assembler(certification.design_id, assembler_id=world.assembler_company.pk, by=world.rival)


def agreed(certification, company, day):
    """By Python and by SQL."""
    row = permissions_on(date.fromisoformat(day)).get(certification=certification, holder=company)
    assert row.status == status(certification, company, day)
    return row.status, row.expires_on and str(row.expires_on)


def test_an_assembler_whom_the_new_holder_authorizes_begins_anew(world, assembled, clock):
    sell(world, assembled, world.rival_company)
    clock("2030-02-01")
    authorize(world, assembled)
    clock("2030-03-01")
    passed(world, assembled, world.assembler_company, decide=decided)
    days = ["2030-01-09", "2030-01-10", "2030-02-01", "2030-03-01", "2035-03-02"]
    assert [agreed(assembled, world.assembler_company, day) for day in days] == [
        ("current", "2098-02-01"),
        ("unauthorized", "2098-02-01"),
        ("pending", None),
        ("current", "2035-03-01"),
        ("lapsed", "2035-03-01"),
    ]


def test_so_does_a_holder_that_buys_the_type_back(world, assembled, clock):
    sell(world, assembled, world.rival_company)
    clock("2030-02-01")
    sell(world, assembled, world.maker)
    assert (status(assembled), certifications_on().get().status) == ("pending", "pending")


def test_samples_picked_before_the_transfer_earn_nothing_after_it(world, assembled):
    test = flowed(world, scheduled(world, assembled, world.assembler_company))
    sell(world, assembled, world.rival_company)
    authorize(world, assembled)
    with pytest.raises(Refusal, match="no longer lists"):
        decided(world, test)


def test_an_upgrade_ends_a_permission_that_had_come_back_and_keeps_one_earned_since(world, assembled, clock):
    sell(world, assembled, world.rival_company)
    authorize(world, assembled)
    passed(world, assembled, decide=decided)
    Term.objects.update(void_from=None)
    ProductionTest.objects.update(listing=None)

    clock("2030-06-01")
    migration = import_module("certification.renewals.migrations.0004_facts_of_stored_tests")
    migration.pass_picks_down(apps, None)
    migration.void_terms_of_before_a_transfer(apps, None)
    assert [status(assembled, world.assembler_company, day) for day in ("2030-05-31", "2030-06-01")] == [
        "current",
        "pending",
    ]
    assert status(assembled) == "current"
