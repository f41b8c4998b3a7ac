import re

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command
from django.http import Http404
from django.urls import reverse

from calculations.errors import Refusal
from certification.common.errors import Conflict
from certification.jobs.models import Mail
from certification.organizations import roles
from certification.organizations.actions import admission, invitations
from certification.organizations.models import Application, Organization
from tests.factories.organizations import PASSWORD

APPLICATION = {"kind": "manufacturer", "name": "New Example Valves", "address": "2 Example Road"}
APPLICATION |= {"contact_name": "Test Founder", "email": "Founder@Example.org"}


def applied(**changes):
    return admission.confirm_application(admission.apply(**APPLICATION | changes))


def test_the_body_hears_of_an_application_only_once_its_address_is_confirmed(world):
    token = admission.apply(**APPLICATION)
    assert [(mail.recipient, token in mail.body) for mail in Mail.objects.all()] == [("founder@example.org", True)]
    assert not Organization.objects.filter(status="applied").exists()
    assert admission.confirm_application(token).status == "applied"
    assert Mail.objects.filter(recipient=world.administrator.email, subject__contains="applies").exists()
    with pytest.raises(Conflict):
        admission.confirm_application(token)


@pytest.mark.parametrize("changes", [{"kind": "body"}, {"email": "nobody"}, {"name": " "}])
def test_a_bad_application_is_refused(db, changes):
    with pytest.raises(Refusal):
        admission.apply(**APPLICATION | changes)


def test_approval_invites_the_applicant_and_is_final(world):
    company = applied()
    with pytest.raises(Http404):
        admission.approve(company.pk, by=world.rival)
    membership = invitations.accept_invitation(
        admission.approve(company.pk, by=world.administrator).token, password=PASSWORD
    )
    assert roles.belongs_to(membership.user, company, is_administrator=True, is_signer=True)
    with pytest.raises(Conflict, match="already been approved"):
        admission.decline(company.pk, by=world.reviewer, reason="Too late")


def test_a_namesake_cannot_be_approved_and_is_told_why_it_was_declined(world):
    company = applied(name=world.maker.name.upper())
    with pytest.raises(Conflict, match="already named"):
        admission.approve(company.pk, by=world.administrator)
    assert admission.decline(company.pk, by=world.administrator, reason="Already a member").status == "declined"
    assert "Already a member" in Mail.objects.latest("pk").body
    with pytest.raises(PermissionDenied):
        invitations.invite(company.pk, by=world.administrator, email="a@example.org", name="A", is_administrator=True)


def test_the_body_invites_only_a_first_administrator(world):
    with pytest.raises(PermissionDenied):
        admission.add_organization(by=world.engineer, kind="laboratory", name="Our Own Laboratory")
    company = admission.add_organization(by=world.administrator, kind="assembler", name="Added Example")
    first = {"by": world.administrator, "name": "Test First", "is_administrator": True}
    mistyped = invitations.invite(company.pk, email="frist@example.org", **first)
    invitations.accept_invitation(
        invitations.invite(company.pk, email="first@example.org", **first).token, password=PASSWORD
    )
    with pytest.raises(Conflict):
        invitations.accept_invitation(mistyped.token, password=PASSWORD)
    with pytest.raises(PermissionDenied):
        invitations.invite(company.pk, email="second@example.org", **first)


def test_a_company_changes_its_address_but_not_its_name(world):
    assert (
        admission.change_details(world.maker.pk, by=world.engineer, name=world.maker.name, address="Moved").address
        == "Moved"
    )
    with pytest.raises(PermissionDenied):
        admission.change_details(world.maker.pk, by=world.engineer, name="Other", address="Moved")
    assert (
        admission.change_details(world.maker.pk, by=world.administrator, name="Other", address="Moved").name == "Other"
    )


def test_applications_are_limited_by_address_and_by_origin(client, db):
    for _ in range(3):
        last = client.post(reverse("organizations:apply"), APPLICATION)
    assert "Too many applications" in last.text
    assert Application.objects.count() == 2
    for number in range(6):
        client.post(
            reverse("organizations:apply"), APPLICATION | {"email": f"{number}@example.org"}, REMOTE_ADDR="192.0.2.1"
        )
    assert Application.objects.count() == 2 + 5


def test_the_command_founds_the_body_and_prints_a_link_that_works_once(client, db, capsys, monkeypatch):
    monkeypatch.setattr("builtins.input", lambda question: "Test Chief")
    call_command("create_administrator", "--body", "Example Body", "--email", "chief@example.org")
    link = re.search(r"/organizations/join/\S+", capsys.readouterr().out)[0]
    assert "Test Chief" in client.get(link).text
    client.post(link, {"name": "Test Chief", "password": PASSWORD, "again": PASSWORD})
    assert roles.is_body_administrator(roles.people_of(Organization.objects.get()).get())
    assert client.get(link).status_code == 404
    with pytest.raises(CommandError, match="only one"):
        call_command("create_administrator", "--body", "Another Body", "--email", "other@example.org")


def test_the_operator_can_give_a_company_a_new_administrator(world):
    call_command("create_administrator", "--company", world.maker.pk, "--email", "heir@example.org", "--name", "Heir")
    assert world.maker.invitations.get().is_administrator
    assert "heir@example.org" in Mail.objects.get(recipient=world.engineer.email).body
