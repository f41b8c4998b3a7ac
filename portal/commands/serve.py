"""``reliefcert serve``: the whole portal on one machine, for real records."""

import os
import sys
from argparse import ArgumentParser, Namespace

import django
from django.conf import settings
from django.core.management import call_command
from django.db import connection

from portal import launcher
from portal.startup import in_sentences

QUESTIONS = {
    "body": "The certifying body's name",
    "name": "The first administrator's name",
    "email": "The first administrator's email address",
}


@in_sentences
def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    launcher.require_free(options.host, options.port)
    os.environ.update(RELIEFCERT_DEMO="0", PORT=str(options.port))
    django.setup()
    _prepare(options)
    connection.close()
    return launcher.run(options, f"ReliefCert is at {settings.SITE_URL}/\nCtrl-C stops it.")


def _parser() -> ArgumentParser:
    parser = ArgumentParser(prog="reliefcert serve", description="Run the portal, its workers and its scheduler.")
    launcher.add_options(parser)
    first = parser.add_argument_group("the first start", "On a terminal, whatever is missing is asked for.")
    for name, question in QUESTIONS.items():
        first.add_argument(f"--{name}", default="", help=question[0].lower() + question[1:])
    return parser


def _prepare(options: Namespace) -> None:
    from certification.accounts.models import User
    from certification.operations import installation

    installation.prepare()
    if not User.objects.filter(memberships__organization__kind="body").exists():
        _create_administrator({name: getattr(options, name) or _ask(name) for name in QUESTIONS})
    if not settings.MAIL_DELIVERY_BACKEND:
        print("EMAIL_URL is not set, so mail waits in the outbox until it is.", flush=True)


def _ask(name: str) -> str:
    return input(f"{QUESTIONS[name]}: ").strip() if sys.stdin and sys.stdin.isatty() else ""


def _create_administrator(answers: dict[str, str]) -> None:
    if any(answers.values()):
        call_command("create_administrator", *(f"--{name}={answer}" for name, answer in answers.items()))
    else:
        print("There is no administrator yet. Make one with:")
        print("    reliefcert create_administrator --body NAME --name NAME --email ADDRESS")
