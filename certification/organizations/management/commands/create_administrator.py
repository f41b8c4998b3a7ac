from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser

from calculations.errors import Refusal
from certification.organizations.actions import admission
from certification.organizations.actions.invitations import Invited
from certification.organizations.links import LINK_DAYS
from certification.organizations.models import Organization


class Command(BaseCommand):
    help = "Invite an administrator of the designated organization, which is made if missing, and print the link."

    def add_arguments(self, parser: CommandParser) -> None:
        whose = parser.add_mutually_exclusive_group()
        whose.add_argument("--body", help="the name of the designated organization")
        whose.add_argument("--company", type=int, help="instead: the number in the address of a company's page")
        parser.add_argument("--email", help="the administrator's mail address")
        parser.add_argument("--name", help="the administrator's name")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            invited = self._invite(options)
        except Refusal as refusal:
            raise CommandError(refusal, returncode=2) from refusal
        whom = f"{invited.invitation.email} can join {invited.invitation.organization}"
        self.stdout.write(f"{whom} and set a password here, once, within {LINK_DAYS} days:")
        self.stdout.write(settings.SITE_URL + invited.path)

    def _invite(self, options: dict[str, Any]) -> Invited:
        approved = Organization.objects.filter(status=Organization.Status.APPROVED)
        if (company := options["company"]) is not None:
            if not approved.filter(pk=company).exists():
                raise Refusal(f"No approved organization has the number {company}.")
            return admission.appoint_administrator(company, **_person(options))
        body = options["body"] or approved.filter(kind=Organization.Kind.BODY).first()
        body_name = str(body or _ask("body", "Name of the designated organization"))
        return admission.create_administrator(body_name=body_name, **_person(options))


def _person(options: dict[str, Any]) -> dict[str, str]:
    questions = {"email": "Administrator's mail address", "name": "Administrator's name"}
    return {option: options[option] or _ask(option, question) for option, question in questions.items()}


def _ask(option: str, question: str) -> str:
    try:
        return input(f"{question}: ")
    except EOFError as error:
        raise Refusal(f"Give --{option}.") from error
