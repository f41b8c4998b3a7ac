"""``reliefcert beat``: Celery's scheduler, which calls for a sweep every few seconds."""

from argparse import ArgumentParser

from django.db import connection

from portal.startup import in_sentences, start_process


@in_sentences
def main(arguments: list[str]) -> int:
    about = "Run the scheduler, which starts the daily work and makes up for lost messages. One is enough."
    ArgumentParser(prog="reliefcert beat", description=about).parse_args(arguments)
    start_process()
    connection.close()

    from certification.jobs.celery import app

    app.Beat(scheduler="celery.beat:Scheduler", quiet=True, redirect_stdouts=False).run()
    return 0
