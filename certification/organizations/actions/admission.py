"""How an organization comes to be: by applying, by being added, or as the designated organization itself."""

from django.db import transaction
from django.urls import reverse

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.common.records import lock, save_valid
from certification.jobs.mail import send_mail, send_secret_link
from certification.organizations import links
from certification.organizations.actions import invitations, names
from certification.organizations.actions.access import lock_as_body, lock_open, require_administrator
from certification.organizations.models import Application, Invitation, Organization
from certification.organizations.roles import Kind, is_body, people_of, require

Status = Organization.Status


@transaction.atomic
def apply(*, kind: str, name: str, address: str, contact_name: str, email: str) -> str:
    """Returns the secret that is mailed. The mail repeats nothing that was typed, since anyone can send it."""
    application = Application(kind=kind, name=" ".join(name.split()), address=address.strip(), email=email)
    application.contact_name = contact_name.strip()
    token = links.issue(application)
    save_valid(application)
    body = "Someone gave this address in a company's application to ReliefCert. If it was you, confirm it within "
    body += f"{links.LINK_DAYS} days. If not, you need do nothing."
    link = reverse("organizations:confirm", args=[token])
    send_secret_link(application.email, subject="Confirm your application to ReliefCert", body=body, link=link)
    return token


@transaction.atomic
def confirm_application(token: str) -> Organization:
    application = links.use(Application.objects.all(), token)
    organization = Organization.objects.create(
        kind=application.kind, name=application.name, address=application.address
    )
    application.organization = organization
    application.save()
    trail.record("application.received", organization, contact=application.contact_name, email=application.email)
    send_mail(
        people_of(*Organization.objects.filter(kind=Kind.BODY)),
        subject=f"{organization} applies to join",
        body=f"{organization} ({organization.kind}) has applied and confirmed its address. Approve or decline it.",
        link=organization.get_absolute_url(),
    )
    return organization


@transaction.atomic
def approve(organization_id: int, *, by: User) -> invitations.Invited | None:
    """The applicant is invited as the company's first administrator and signer."""
    organization = _decide(organization_id, by, Status.APPROVED)
    _require_new_name(organization)
    trail.record("application.approved", organization, by=by)
    if not (application := Application.objects.filter(organization=organization).first()):
        return None
    contact = {"email": application.email, "name": application.contact_name}
    return invitations.invite(organization.pk, by=by, is_administrator=True, is_signer=True, **contact)


@transaction.atomic
def decline(organization_id: int, *, by: User, reason: str) -> Organization:
    reason = required(reason)
    organization = _decide(organization_id, by, Status.DECLINED)
    trail.record("application.declined", organization, by=by, reason=reason)
    applicants = Application.objects.filter(organization=organization).values_list("email", flat=True)
    body = f"The application of {organization} has been declined. You may apply again.\n\nReason: {reason}"
    send_mail(applicants, subject="Your application to ReliefCert was declined", body=body)
    return organization


@transaction.atomic
def add_organization(*, by: User, kind: str, name: str, address: str = "") -> Organization:
    """It is approved at once, and has no people until its first administrator is invited."""
    require(is_body(by), "the designated organization")
    if kind == Kind.BODY:
        raise Refusal("There is only one designated organization.")
    organization = Organization(kind=kind, name=" ".join(name.split()), address=address.strip(), status=Status.APPROVED)
    _require_new_name(organization)
    trail.record("organization.added", save_valid(organization), by=by, kind=kind)
    return organization


@transaction.atomic
def change_details(
    organization_id: int, *, by: User, name: str, address: str, misspelt: bool = False, reason: str = ""
) -> Organization:
    """A company keeps its own address. Its name is what the directory lists, so only the body changes that here.

    A new name holds from today, and is kept as an amendment. A new spelling may wait for a reviewer.
    """
    organization, name = lock_open(organization_id, by), " ".join(name.split())
    if not is_body(by):
        require_administrator(by, organization)
        require(name == organization.name, "the designated organization")
    former_address = organization.address
    if address.strip() != former_address:
        organization.address = address.strip()
        save_valid(organization)
        trail.record(
            "details.changed", organization, by=by, address=organization.address, former_address=former_address
        )
    if name != organization.name:
        names.propose_name(organization, name, misspelt=misspelt, reason=reason.strip() or "None was given.", by=by)
        organization.refresh_from_db()
    return organization


@transaction.atomic
def create_administrator(*, body_name: str, email: str, name: str) -> invitations.Invited:
    """For the operator: invite an administrator of the designated organization, which is made if there is none."""
    body_name = " ".join(required(body_name, "the name of the designated organization").split())
    if not (body := Organization.objects.filter(kind=Kind.BODY).first()):
        body = save_valid(Organization(kind=Kind.BODY, name=body_name, status=Status.APPROVED))
        trail.record("organization.added", body, kind=body.kind)
    if body.name.casefold() != body_name.casefold():
        raise Conflict(f"The designated organization here is “{body}”, and there is only one.")
    return appoint_administrator(body.pk, email=email, name=name)


@transaction.atomic
def appoint_administrator(organization_id: int, *, email: str, name: str) -> invitations.Invited:
    """For the operator, where none of an organization's administrators can be reached. Its people are told."""
    organization = lock(Organization.objects.filter(status=Status.APPROVED), organization_id)
    invitations.require_one_side(email, organization)
    invited = invitations.issue(
        Invitation(organization=organization, email=email, name=name.strip(), is_administrator=True)
    )
    body = f"The portal's operator has invited {invited.invitation.email} as an administrator of {organization}."
    send_mail(people_of(organization), subject="A new administrator", body=body, link=organization.get_absolute_url())
    return invited


def _decide(organization_id: int, by: User, status: str) -> Organization:
    organization = lock_as_body(organization_id, by)
    if organization.status != Status.APPLIED:
        raise Conflict(f"The application of {organization} has already been {organization.status}.")
    organization.status = status
    organization.save()
    return organization


def _require_new_name(organization: Organization) -> None:
    names.lock_names()
    names.require_new_name(organization)
