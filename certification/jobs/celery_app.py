"""The Celery app, without its tasks. Whoever only sends messages needs no more than this."""

import os

from celery import Celery
from kombu.transport import sqlalchemy

os.environ.setdefault("CELERY_SKIP_CHECKS", "1")  # CI runs Django's checks; a worker need not
sqlalchemy.Transport.polling_interval = 0.1  # as a transport option it would be passed on to SQLAlchemy, and refused

app = Celery("reliefcert")
app.config_from_object("django.conf:settings", namespace="CELERY")
