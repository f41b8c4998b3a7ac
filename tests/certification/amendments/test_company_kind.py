import pytest

from calculations.errors import Refusal
from certification.organizations import roles
from certification.organizations.actions import invitations, people
from tests.certification.moving_in.test_import import imported
from tests.factories import designs
from tests.factories.amendments import amended, proposed


def test_a_maker_becomes_an_assembler_with_the_authorizations_that_one_may_hold(world):
    amendment = proposed("company-kind", world.rival_company, world.administrator, kind_of_company="assembler")
    world.rival_company.refresh_from_db()
    assert (amendment.status, world.rival_company.kind) == ("in_effect", "assembler")
    held = {one.designator: one.status for one in world.rival_company.authorizations.all()}
    assert held == {"V": "current", "UV": "current", "HV": "withdrawn", "UD": "withdrawn"}
    assert not roles.roles_of(world.rival).is_manufacturer

    amended("company-kind", world.rival_company, world.rival, kind_of_company="manufacturer")
    assert roles.roles_of(world.rival).is_manufacturer


def test_a_laboratory_that_becomes_a_maker_loses_its_acceptances_and_takes_nobody_from_the_body(world):
    invited = invitations.invite(world.laboratory.pk, by=world.technician, email=world.reviewer.email, name="R")
    membership = invitations.accept_invitation(invited.token, by=world.reviewer)
    with pytest.raises(Refusal, match="Test Reviewer belongs to the designated organization too"):
        proposed("company-kind", world.laboratory, world.administrator, kind_of_company="manufacturer")
    people.remove_member(membership.pk, by=world.reviewer)
    amended("company-kind", world.laboratory, world.administrator, kind_of_company="manufacturer")
    assert {world.laboratory.acceptances.get().status, world.laboratory.observer_acceptances.get().status} == {
        "withdrawn"
    }


def test_a_company_that_has_worked_as_its_kind_keeps_it(world):
    designs.revision(world)
    with pytest.raises(Refusal, match="must archive type"):
        proposed("company-kind", world.maker, world.administrator, kind_of_company="assembler")
    imported(world)
    with pytest.raises(Refusal, match="so it stays one"):
        proposed("company-kind", world.maker, world.administrator, kind_of_company="assembler")
