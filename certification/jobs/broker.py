"""Reach the broker: Redis, or else a SQLite file of its own."""

import sqlite3
from contextlib import closing

from django.conf import settings


def publish(task: str, times: int = 1) -> None:
    from certification.jobs.celery_app import app  # here, since most commands never need Celery

    with app.connection_for_write(settings.CELERY_BROKER_URL) as broker:
        broker.ensure_connection(max_retries=0)
        for _ in range(times):
            app.send_task(task, queue=settings.CELERY_TASK_DEFAULT_QUEUE, connection=broker, retry=False)


def is_reachable() -> bool:
    from certification.jobs.celery_app import app

    with app.connection_for_write(settings.CELERY_BROKER_URL) as broker:
        try:
            broker.ensure_connection(max_retries=0)
        except Exception:  # each transport has errors of its own
            return False
    return True


def prepare() -> None:
    """Make the SQLite broker's tables and queue before several processes race to do so."""
    from certification.jobs.celery_app import app

    if not settings.REDIS_URL:
        _in_file("PRAGMA journal_mode=WAL")
        with app.connection_for_write(settings.CELERY_BROKER_URL) as broker:
            broker.default_channel.queue_declare(settings.CELERY_TASK_DEFAULT_QUEUE)


def forget_delivered() -> None:
    """The SQLite transport only hides the messages that it has delivered."""
    if not settings.REDIS_URL:
        _in_file("DELETE FROM kombu_message WHERE NOT visible")


def _in_file(statement: str) -> None:
    with closing(sqlite3.connect(settings.BROKER_FILE, isolation_level=None)) as file:
        file.execute(statement)
