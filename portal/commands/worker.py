"""``reliefcert worker``: one Celery worker, which does one job at a time."""

import os
import signal
import socket
import sys
import warnings
from argparse import ArgumentParser
from contextlib import suppress

from django.db import Error
from django.urls import get_resolver

from portal.startup import in_sentences, settle, start_process

HEARTBEAT_SECONDS = 20


@in_sentences
def main(arguments: list[str]) -> int:
    about = "Evaluate, render and send mail, one job at a time. Start one for each core that you can spare."
    ArgumentParser(prog="reliefcert worker", description=about).parse_args(arguments)
    start_process()
    _warm_up()
    settle()
    _work(f"{socket.gethostname()}:{os.getpid()}")
    return 0


def _warm_up() -> None:
    """Load the libraries and fonts now, so that the first report is as quick as the rest."""
    from weasyprint import HTML

    get_resolver().check()
    HTML(string="<p>ReliefCert</p>").write_pdf()


def _work(name: str) -> None:
    from certification.jobs import doorbell, worker
    from certification.jobs.celery import app
    from certification.jobs.models import Heartbeat
    from certification.jobs.pulse import every

    warnings.filterwarnings("ignore", module="celery.platforms")  # its warning about root concerns pickled messages
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # until Celery sets its own, so that the heartbeat goes
    try:
        worker.beat(Heartbeat.Role.WORKER, name)
        doorbell.ring()
        with every(HEARTBEAT_SECONDS, lambda: worker.beat(Heartbeat.Role.WORKER, name)):
            alone = {"without_gossip": True, "without_mingle": True, "without_heartbeat": True}
            app.Worker(pool_cls="solo", concurrency=1, quiet=True, redirect_stdouts=False, **alone).start()
    finally:
        with suppress(Error):
            Heartbeat.objects.filter(role=Heartbeat.Role.WORKER, name=name).delete()
