from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from calculations.errors import Refusal
from certification.organizations.actions.profile import reset_two_factor


class Command(BaseCommand):
    help = "Remove a person's authenticator and recovery codes, so that they can set up new ones."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            user = reset_two_factor(options["email"])
        except Refusal as refusal:
            raise CommandError(refusal, returncode=2) from refusal
        self.stdout.write(f"{user} can now log in with the password alone, and set up two-factor login again.")
        self.stdout.write("Their sessions, API tokens and calendar address have ended.")
