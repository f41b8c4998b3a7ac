from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from certification.accounts.models import User
from certification.demo.story import tell_story


class Command(BaseCommand):
    help = "Make the demo's fictional records. “reliefcert demo” does this on its first run."

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.DEMO or User.objects.exists():
            raise CommandError("Example records go only into a new demo. Run “reliefcert demo”.")
        tell_story()
