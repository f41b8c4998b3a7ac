from collections.abc import Iterable
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import OperationalError

from calculations.errors import Refusal


class OperatorCommand(BaseCommand):
    """Exit status 1 when the records have a fault, and 2, with a sentence, when the command could not do its work."""

    requires_system_checks = []

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except OperationalError as error:
            raise CommandError(f"The database cannot be used: {' '.join(str(error).split())}", returncode=2) from error
        except (Refusal, OSError) as error:
            raise CommandError(str(error), returncode=2) from error

    def fail_on(self, problems: Iterable[str]) -> None:
        count = 0
        for problem in problems:
            self.stdout.write(problem)
            count += 1
        if count:
            raise CommandError(f"The records have {count} fault{'s' * (count > 1)}.")
