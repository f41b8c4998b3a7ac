"""The Celery app as workers and the scheduler run it. Its two tasks carry no data: the work is in the database."""

from celery import signals
from django.conf import settings

from certification.jobs import doorbell, worker
from certification.jobs.celery_app import app

SWEEP = "reliefcert.sweep"

app.conf.beat_schedule = {"sweep": {"task": SWEEP, "schedule": settings.JOB_SWEEP_SECONDS, "options": {"expires": 60}}}


@signals.setup_logging.connect
def keep_djangos_logging(**details: object) -> None:
    """With any receiver of this signal, Celery leaves the log's set-up alone."""


@app.task(name=doorbell.WORK)
def work() -> None:
    worker.work()


@app.task(name=SWEEP)
def sweep() -> None:
    worker.sweep()
