"""The Celery app. Its two tasks carry no data: what is to be done is in the database."""

import os

from celery import Celery, signals
from django.conf import settings
from kombu.transport import sqlalchemy

from certification.jobs import doorbell, worker

SWEEP = "reliefcert.sweep"

os.environ.setdefault("CELERY_SKIP_CHECKS", "1")  # CI runs Django's checks; a worker need not
sqlalchemy.Transport.polling_interval = 0.1  # as a transport option it would be passed on to SQLAlchemy, and refused

app = Celery("reliefcert")
app.config_from_object("django.conf:settings", namespace="CELERY")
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
