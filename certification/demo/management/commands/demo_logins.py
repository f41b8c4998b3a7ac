from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from certification.demo import logins


class Command(BaseCommand):
    help = "Print the demo's logins."

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError("Only the demo has these logins. “reliefcert demo” prints them.")
        for handle, role in logins.LOGINS.items():
            self.stdout.write(f"  {logins.email(handle):<28}{role}")
        self.stdout.write(f"\nThe password of each is {logins.password()}")
        self.stdout.write(f"To try an upload, give the series of SV-110 this sheet: {logins.example_sheet()}")
        self.stdout.write(f"To try an import, give the administrator this one: {logins.example_register()}")
