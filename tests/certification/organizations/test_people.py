from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from calculations.errors import Refusal
from certification.common.errors import Conflict
from certification.organizations import roles
from certification.organizations.actions import invitations, people
from certification.organizations.models import Invitation
from tests.factories import designs
from tests.factories.organizations import PASSWORD, organization, person


def invite(world, email="new@example.org", by=None, **flags):
    return invitations.invite(world.maker.pk, by=by or world.engineer, email=email, name="Test Newcomer", **flags)


def test_an_invitation_is_hashed_and_works_once(world):
    invited = invite(world, is_signer=True)
    assert invited.token not in str(Invitation.objects.values().get())
    membership = invitations.accept_invitation(invited.token, password=PASSWORD)
    assert (membership.is_signer, membership.is_administrator) == (True, False)
    assert membership.user.check_password(PASSWORD)
    with pytest.raises(Conflict):
        invitations.accept_invitation(invited.token, by=membership.user)


def test_a_weak_password_does_not_use_up_the_invitation(world):
    invited = invite(world)
    for weak in ("", "short", "123456789012345", "Test Newcomer"):
        with pytest.raises(Refusal, match="password"):
            invitations.accept_invitation(invited.token, password=weak)
    assert invitations.accept_invitation(invited.token, password=PASSWORD).organization == world.maker


def test_an_expired_replaced_or_revoked_invitation_is_dead(world):
    replaced, latest, revoked = invite(world), invite(world), invite(world, "other@example.org")
    invitations.revoke_invitation(revoked.invitation.pk, by=world.engineer)
    for dead in (replaced, revoked):
        with pytest.raises(Conflict):
            invitations.accept_invitation(dead.token, password=PASSWORD)
    with time_machine.travel(timezone.now() + timedelta(days=7, minutes=1)), pytest.raises(Conflict):
        invitations.accept_invitation(latest.token, password=PASSWORD)


def test_someone_with_an_account_joins_only_from_that_account(world, client):
    invited = invite(world, world.technician.email.upper())
    assert client.get(invited.path).url.startswith(reverse("account_login"))
    for by in (None, world.rival):
        with pytest.raises(Refusal, match="Log in with that address"):
            invitations.accept_invitation(invited.token, by=by, password="a new password of mine")
    invitations.accept_invitation(invited.token, by=world.technician)
    assert set(roles.organizations_of(world.technician)) == {world.maker, world.laboratory}


def test_only_its_own_administrator_manages_a_company(world):
    clerk = person("clerk", world.maker)
    engineer, invitation = world.engineer.memberships.get().pk, invite(world).invitation
    for by, refusal in ((world.rival, Http404), (clerk, PermissionDenied), (world.administrator, PermissionDenied)):
        with pytest.raises(refusal):
            invite(world, by=by)
        with pytest.raises(refusal):
            invitations.revoke_invitation(invitation.pk, by=by)
        with pytest.raises(refusal):
            people.remove_member(engineer, by=by)
        with pytest.raises(refusal):
            people.set_roles(clerk.memberships.get().pk, by=by, is_administrator=True, is_signer=True)
    with pytest.raises(Conflict, match="already belongs"):
        invite(world, clerk.email)


def test_removal_ends_access_at_once_and_kills_the_leavers_invitations(world, client_of):
    deputy = person("deputy", world.maker, is_administrator=True)
    session, page = client_of(deputy), designs.revision(world).get_absolute_url()
    way_back = invite(world, "deputy.private@example.org", by=deputy)
    assert session.get(page).status_code == 200
    people.remove_member(deputy.memberships.get().pk, by=world.engineer)
    assert session.get(page).status_code == 404
    with pytest.raises(Conflict):
        invitations.accept_invitation(way_back.token, password=PASSWORD)
    assert invitations.accept_invitation(invite(world, deputy.email).token, by=deputy).ended_at is None


def test_the_last_administrator_stays(world):
    own = world.engineer.memberships.get().pk
    with pytest.raises(Refusal, match="last administrator"):
        people.remove_member(own, by=world.engineer)
    with pytest.raises(Refusal, match="last administrator"):
        people.set_roles(own, by=world.engineer, is_administrator=False, is_signer=True)
    heir = person("heir", world.maker).memberships.get()
    people.set_roles(heir.pk, by=world.engineer, is_administrator=True, is_signer=False)
    assert people.remove_member(own, by=world.engineer).ended_at


def test_of_two_administrators_who_leave_at_once_one_stays(transactional_db):
    company = organization("manufacturer", "Example Valve Works")
    pair = [person(handle, company, is_administrator=True) for handle in ("first", "second")]
    together = Barrier(2)

    def leave(user):
        try:
            membership = user.memberships.get()
            together.wait()
            people.remove_member(membership.pk, by=user)
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        errors = [attempt.exception() for attempt in [pool.submit(leave, user) for user in pair]]
    assert [type(error) for error in errors if error] == [Refusal]
    assert roles.people_of(company, is_administrator=True).count() == 1
