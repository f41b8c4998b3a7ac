"""``reliefcert prepare``: the step before ``web``, ``worker`` and ``beat``."""

from argparse import ArgumentParser

import django

from portal.startup import in_sentences


@in_sentences
def main(arguments: list[str]) -> int:
    about = "Make or upgrade the database's tables, and make or check the signing key."
    ArgumentParser(prog="reliefcert prepare", description=about).parse_args(arguments)
    django.setup()

    from certification.operations import installation

    installation.prepare()
    print("The installation is ready.")
    return 0
