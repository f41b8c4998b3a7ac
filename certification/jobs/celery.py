"""The Celery app. Its two tasks carry no data: what is to be done is in the database."""

from celery import Celery
from kombu.transport import sqlalchemy

from certification.jobs import doorbell, worker

sqlalchemy.Transport.polling_interval = 0.1  # as a transport option it would be passed on to SQLAlchemy, and refused

app = Celery("reliefcert")
app.config_from_object("django.conf:settings", namespace="CELERY")


@app.task(name=doorbell.WORK)
def work() -> None:
    worker.work()


@app.task(name="reliefcert.sweep")
def sweep() -> None:
    worker.sweep()
