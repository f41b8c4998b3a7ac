"""What the portal has itself recorded settles a plate, though the entry came without its history."""

from datetime import date

import pytest

from calculations.vocabulary import Fluid
from certification.designs.actions import end_assembler_authorization
from certification.directory.checking import Plate, check_plate
from certification.directory.rating import Conditions
from certification.organizations.actions.withdrawals import withdraw
from certification.register.actions import standing
from certification.register.models import Certification
from tests.certification.moving_in.test_import import imported

MAKER, RIVAL, ASSEMBLER = "Example Valve Works", "Rival Example Valves", "Fictional Assembly Co."


@pytest.fixture
def entry(world, clock):
    """Imported in January 2022. The clock is then at 1 June 2022."""
    imported(world)
    clock(2022, 6, 1)
    return Certification.objects.get(number="M-1001")


def permission(stamped_by, year, month):
    stamped = {"size": "1D2", "set_pressure_psig": 100, "conditions": Conditions(fluid=Fluid.STEAM)}
    (check,) = check_plate(Plate(identifier="M-1001", stamped_by=stamped_by, year=year, month=month, **stamped))
    return check.answers[0].outcome


def test_a_transfer_fails_the_plates_on_its_wrong_side(world, entry, clock):
    standing.transfer(entry.pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    clock(2022, 12, 1)
    assert [permission(name, 2022, 7) for name in (MAKER, RIVAL, ASSEMBLER, "Unknown Shop", "")] == ["failed"] * 5
    assert [permission(name, 2022, 3) for name in (MAKER, RIVAL, ASSEMBLER)] == ["passed", "failed", "passed"]
    assert [permission(name, 2010, 3) for name in (MAKER, RIVAL, "Unknown Shop")] == ["unsettled"] * 3


def test_a_withdrawn_authorization_fails_later_plates(world, entry, clock):
    held = entry.permissions.get(holder__name=ASSEMBLER).holder.authorizations.get()
    withdraw("authorization", held.pk, by=world.reviewer, withdrawn_from=date(2022, 5, 1), reason="Audit")
    clock(2023, 12, 1)
    months = [(2019, 1), (2022, 4), (2022, 5), (2023, 6)]
    assert [permission(ASSEMBLER, *month) for month in months] == ["unsettled", "passed", "failed", "failed"]


def test_an_authorization_that_may_only_be_missing_from_the_import_settles_nothing(entry, clock):
    clock(2023, 12, 1)
    assert permission(ASSEMBLER, 2023, 6) == "unsettled"


def test_an_assembler_whom_the_maker_has_dropped_fails(world, entry, clock):
    end_assembler_authorization(entry.design.assembler_authorizations.get().pk, by=world.engineer, reason="Ended")
    clock(2022, 12, 1)
    assert [permission(ASSEMBLER, 2022, month) for month in (5, 7)] == ["passed", "failed"]


def test_nobody_stamps_under_a_withdrawn_certification(world, entry, clock):
    standing.withdraw(entry.pk, reason="Unsafe", by=world.reviewer)
    clock(2022, 12, 1)
    assert [permission("Unknown Shop", 2022, month) for month in (5, 7)] == ["unsettled", "failed"]
