"""Settings. Everything that an operator may change comes from the environment."""

from pathlib import Path
from urllib.parse import urlsplit

import environ

from portal.settings.secrets import stored_secret

env = environ.Env()

_package = Path(__file__).resolve().parent.parent
ASSETS = _package if (_package / "templates").is_dir() else _package.parent
"""The wheel carries templates and static files inside ``portal``; a checkout has them beside it."""

HOME = Path(env.str("RELIEFCERT_HOME", default="var")).resolve()
FILES_ROOT = HOME / "files"
DEMO = env.bool("RELIEFCERT_DEMO", default=False)
SITE_URL = env.str("RELIEFCERT_URL", default=f"http://127.0.0.1:{env.int('PORT', default=8000)}").rstrip("/")
SECRET_KEY = env.str("RELIEFCERT_SECRET_KEY", default="") or stored_secret(HOME / "secret.key")
DEBUG = False
ALLOWED_HOSTS = ["127.0.0.1", "localhost"]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "django_htmx",
    "django_include_bootstrap",
    "certification.common",
    "certification.accounts",
    "certification.files",
    "certification.audit",
    "certification.jobs",
    "certification.organizations",
    "certification.signing",
    "certification.designs",
    "certification.testruns",
    "certification.reports",
    "certification.register",
    "certification.calculators",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]

ROOT_URLCONF = "portal.urls"
FORM_RENDERER = "certification.common.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["certification.common.templatetags.ui"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "certification.common.context.site",
                "certification.organizations.context.roles",
            ],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True

if env.str("DATABASE_URL", default=""):
    DATABASES = {"default": env.db("DATABASE_URL")}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": HOME / "reliefcert.sqlite3",
            # SQLite ignores select_for_update, so each transaction takes the write lock at its start.
            "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"},
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

JOB_LEASE_SECONDS = env.float("RELIEFCERT_JOB_LEASE", default=30)
JOB_RETRY_SECONDS = env.float("RELIEFCERT_JOB_RETRY", default=5)
JOB_LIMIT_SECONDS = env.float("RELIEFCERT_JOB_LIMIT", default=900)
JOB_SWEEP_SECONDS = env.float("RELIEFCERT_JOB_SWEEP", default=5)
REDIS_URL = env.str("REDIS_URL", default="")
BROKER_FILE = HOME / "broker.sqlite3"
CELERY_BROKER_URL = REDIS_URL or f"sqla+sqlite:///{BROKER_FILE}"
CELERY_TASK_DEFAULT_QUEUE = env.str("RELIEFCERT_QUEUE", default="reliefcert")

EMAIL_BACKEND = "certification.jobs.backend.OutboxBackend"
_mail = env.email_url("EMAIL_URL") if env.str("EMAIL_URL", default="") and not DEMO else {}
MAIL_DELIVERY_BACKEND = _mail.get("EMAIL_BACKEND", "")
EMAIL_HOST = _mail.get("EMAIL_HOST") or ""
EMAIL_HOST_USER = _mail.get("EMAIL_HOST_USER") or ""
EMAIL_HOST_PASSWORD = _mail.get("EMAIL_HOST_PASSWORD") or ""
EMAIL_USE_TLS = _mail.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _mail.get("EMAIL_USE_SSL", False)
EMAIL_PORT = _mail.get("EMAIL_PORT") or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = env.str("RELIEFCERT_MAIL_FROM", default=f"ReliefCert <reliefcert@{urlsplit(SITE_URL).hostname}>")

TIME_ZONE = env.str("RELIEFCERT_TIME_ZONE", default="UTC")
"""The certifying body's. Every term starts and ends by its calendar."""
USE_TZ = True
USE_I18N = False

SIGNING_PASSPHRASE = env.str("RELIEFCERT_KEY_PASSPHRASE", default="") or stored_secret(HOME / "keys" / "passphrase")
SIGNING_ROOTS_FILE = HOME / "keys" / "roots.pem"
SIGNING_KEY_BITS = 3072
TIME_STAMP_URL = env.str("RELIEFCERT_TSA_URL", default="")

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*", "password2*"]
ACCOUNT_EMAIL_VERIFICATION = "none"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
