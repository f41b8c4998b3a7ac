import socket
from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from certification.jobs.models import Heartbeat
from certification.operations.management.base import OperatorCommand
from certification.operations.queries import heartbeats


class Command(OperatorCommand):
    help = "Exit with status 0 if a worker on this machine, or the scheduler, has shown a sign of life lately."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("role", choices=Heartbeat.Role.values)

    def handle(self, *args: Any, **options: Any) -> None:
        role = options["role"]
        here = f"{socket.gethostname()}:" if role == Heartbeat.Role.WORKER else ""
        if not any(beat.alive and beat.name.startswith(here) for beat in heartbeats(role)):
            raise CommandError(f"No {role} has shown a sign of life lately.")
