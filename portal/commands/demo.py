"""``reliefcert demo``: the whole portal, with fictional example records."""

import os
from argparse import ArgumentParser
from io import StringIO

import django
from django.conf import settings
from django.core.management import call_command
from django.db import connection

from portal import launcher
from portal.startup import in_sentences


@in_sentences
def main(arguments: list[str]) -> int:
    parser = ArgumentParser(prog="reliefcert demo", description="Run the portal with fictional example records.")
    launcher.add_options(parser)
    options = parser.parse_args(arguments)
    launcher.require_free(options.host, options.port)
    os.environ.update(RELIEFCERT_DEMO="1", PORT=str(options.port))
    os.environ.setdefault("RELIEFCERT_LOG_LEVEL", "WARNING")
    django.setup()
    logins = _prepare()
    return launcher.run(options, f"\nThe ReliefCert demo is at {settings.SITE_URL}/\n\n{logins}\nCtrl-C stops it.")


def _prepare() -> str:
    from certification.operations import installation

    installation.prepare()
    if not installation.has_examples():
        print(f"Making the example records in {settings.HOME}. This happens only once.", flush=True)
        installation.load_examples()
    call_command("demo_logins", stdout=(logins := StringIO()))
    connection.close()
    return logins.getvalue()
