"""Jobs, Celery, mail and the log."""

from environ import Env

from portal import environment
from portal.settings.web import SITE_HOST

JOB_LEASE_SECONDS = environment.number("RELIEFCERT_JOB_LEASE", default=30)
JOB_RETRY_SECONDS = environment.number("RELIEFCERT_JOB_RETRY", default=5)
JOB_LIMIT_SECONDS = environment.number("RELIEFCERT_JOB_LIMIT", default=900)
JOB_SWEEP_SECONDS = environment.number("RELIEFCERT_JOB_SWEEP", default=5)

REDIS_URL = environment.address("REDIS_URL", "redis://HOST:6379/0")
CELERY_TASK_DEFAULT_QUEUE = environment.text("RELIEFCERT_QUEUE", default="reliefcert")
_sockets = {"socket_connect_timeout": 2, "socket_timeout": 10, "socket_keepalive": True}
CELERY_BROKER_TRANSPORT_OPTIONS = _sockets if REDIS_URL else {}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True
# A solo worker fetches nothing while it is busy, so it needs no limit. With one, a single acknowledgement that
# is lost when Redis stops would keep it from ever fetching again.
CELERY_WORKER_PREFETCH_MULTIPLIER = 0
CELERY_WORKER_ENABLE_PREFETCH_COUNT_REDUCTION = False
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False

EMAIL_BACKEND = "certification.jobs.backend.OutboxBackend"
_mail_url = environment.address("EMAIL_URL", "smtp+tls://USER:PASSWORD@HOST:587", Env.EMAIL_SCHEMES)
_mail = Env.email_url_config(_mail_url) if _mail_url else {}
MAIL_DELIVERY_BACKEND = "" if environment.flag("RELIEFCERT_DEMO") else _mail.get("EMAIL_BACKEND", "")
EMAIL_HOST = _mail.get("EMAIL_HOST") or ""
EMAIL_HOST_USER = _mail.get("EMAIL_HOST_USER") or ""
EMAIL_HOST_PASSWORD = _mail.get("EMAIL_HOST_PASSWORD") or ""
EMAIL_USE_TLS = _mail.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _mail.get("EMAIL_USE_SSL", False)
EMAIL_PORT = _mail.get("EMAIL_PORT") or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = environment.text("RELIEFCERT_MAIL_FROM") or f"ReliefCert <reliefcert@{SITE_HOST}>"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "portal.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "certification": {"level": environment.text("RELIEFCERT_LOG_LEVEL", default="INFO").upper()},
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "gunicorn.error": {"handlers": [], "level": "WARNING", "propagate": True},
        "gunicorn.access": {"handlers": [], "level": "WARNING"},
    },
}
