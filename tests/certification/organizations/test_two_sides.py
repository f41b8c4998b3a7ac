"""Nobody acts for the designated organization while belonging to a manufacturer or assembler."""

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command
from django.http import Http404
from django.urls import reverse

from calculations.errors import Refusal
from certification.api.tokens.actions import create_token
from certification.jobs import queue
from certification.moving_in import actions as imports
from certification.organizations import roles
from certification.organizations.actions import admission, invitations, people
from certification.register.actions.standing import suspend
from certification.register.models import Certification
from certification.reminders.sweep import Audience
from tests.certification.moving_in.test_import import SHEET, imported, previewed


def in_both(user, company, **flags):
    """Only an earlier release let someone join both, so the row is written as it left it."""
    return company.memberships.create(user=user, **flags)


def join(organization, user, by):
    token = invitations.invite(organization.pk, by=by, email=user.email, name=user.name).token
    return invitations.accept_invitation(token, by=user)


def test_nobody_joins_both_sides_in_either_order(world):
    for organization, user, by in (
        (world.maker, world.reviewer, world.engineer),
        (world.assembler_company, world.administrator, world.assembler),
        (world.body, world.engineer, world.administrator),
    ):
        with pytest.raises(Refusal, match="Nobody may belong to both"):
            join(organization, user, by)
    with pytest.raises(CommandError, match="must leave Example Valve Works"):
        call_command("create_administrator", email=world.engineer.email, name="Test Engineer")
    join(world.laboratory, world.reviewer, world.technician)
    assert roles.is_reviewer(world.reviewer)


@pytest.mark.parametrize("company", ["rival_company", "assembler_company"])
def test_a_reviewer_in_a_company_neither_reads_nor_suspends_a_competitor_and_is_told_why(world, client_of, company):
    imported(world)
    certification, client = Certification.objects.get(number="S-4001"), client_of(world.reviewer)
    bearer = {"Authorization": f"Bearer {create_token(by=world.reviewer, name='Old')[1]}"}
    membership = in_both(world.reviewer, getattr(world, company))
    why = f"while you belong to {membership.organization}"

    assert client.get(certification.get_absolute_url()).status_code == 404
    assert client.get(certification.design.get_absolute_url()).status_code == 404
    with pytest.raises(Http404):
        suspend(certification.pk, reason="A competitor", by=world.reviewer)
    assert not roles.reviewers() and world.reviewer.pk not in Audience().body
    assert why in client.get("/").text
    assert why in client.get("/api/v1/me/", headers=bearer).json()["detail"]
    bearer = {"Authorization": f"Bearer {create_token(by=world.reviewer, name='New')[1]}"}
    assert why in client.get("/api/v1/me/", headers=bearer).json()["set_aside"]
    assert why in client.get(reverse("api:list_review_queue"), headers=bearer).json()["detail"]
    assert "set aside" in client_of(world.administrator).get(world.body.get_absolute_url()).text.lower()

    client.post(reverse("organizations:remove", args=[membership.pk]))
    assert client.get(certification.get_absolute_url()).status_code == 200
    assert why not in client.get("/").text


def test_an_administrator_in_a_company_imports_nothing_even_if_the_job_was_queued(world):
    sent = imports.confirm(previewed(world).pk, by=world.administrator)
    in_both(world.administrator, world.maker)
    queue.drain()
    assert "no longer acts as an administrator" in queue.latest(imports.WRITE, sent).error
    assert not Certification.objects.exists()
    with pytest.raises(PermissionDenied):
        imports.send_sheet("register.csv", SHEET, by=world.administrator)


def test_an_invitation_sent_for_the_body_lapses_with_its_sender(world):
    token = invitations.invite(world.body.pk, by=world.administrator, email="new@example.org", name="Test New").token
    in_both(world.administrator, world.maker)
    with pytest.raises(Refusal, match="Ask for a new invitation"):
        invitations.accept_invitation(token, password="a long enough pass phrase")


def test_the_only_administrator_of_both_has_a_way_back(world):
    company = admission.add_organization(by=world.administrator, kind="manufacturer", name="Fictional Forge")
    membership = in_both(world.administrator, company, is_administrator=True)
    with pytest.raises(Refusal, match="Leave the company instead"):
        people.remove_member(world.body.memberships.get(user=world.administrator).pk, by=world.administrator)
    people.remove_member(membership.pk, by=world.administrator)
    assert roles.is_body_administrator(world.administrator)
    assert invitations.may_invite_first_administrator(world.administrator, company)


def test_someone_in_both_can_leave_the_body_instead(world, client_of):
    in_both(world.reviewer, world.maker)
    client = client_of(world.reviewer)
    leave = reverse("organizations:remove", args=[world.body.memberships.get(user=world.reviewer).pk])
    assert leave in client.get(reverse("accounts:profile")).text
    client.post(leave)
    assert not roles.memberships_held(user=world.reviewer, organization=world.body)
