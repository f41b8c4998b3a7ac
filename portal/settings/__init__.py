"""Settings. Everything that an operator may change comes from the environment."""

from pathlib import Path

import environ

from calculations.editions import CURRENT_EDITION, get_edition
from certification.signing.formats import ROOTS_FILE
from portal.settings.accounts import *  # noqa: F403
from portal.settings.api import *  # noqa: F403
from portal.settings.secrets import stored_secret
from portal.settings.web import *  # noqa: F403
from portal.settings.work import *  # noqa: F403

env = environ.Env()

_package = Path(__file__).resolve().parent.parent
ASSETS = _package if (_package / "templates").is_dir() else _package.parent
"""The wheel carries templates and static files inside ``portal``; a checkout has them beside it."""

HOME = Path(env.str("RELIEFCERT_HOME", default="var")).resolve()
FILES_ROOT = HOME / "files"
DEMO = env.bool("RELIEFCERT_DEMO", default=False)
SECRET_KEY = env.str("RELIEFCERT_SECRET_KEY", default="") or stored_secret(HOME / "secret.key")
DEBUG = False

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
    "drf_spectacular",
    "drf_spectacular_sidecar",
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
    "certification.intake",
    "certification.reports",
    "certification.register",
    "certification.renewals",
    "certification.reviews",
    "certification.reminders",
    "certification.calculators",
    "certification.moving_in",
    "certification.directory",
    "certification.verification",
    "certification.operations",
    "certification.api",
    "certification.home",
    "certification.demo",
]

MIDDLEWARE = [
    "certification.api.core.errors.ErrorShape",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "certification.operations.middleware.RequestGuard",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "certification.organizations.logins.middleware.TwoFactorMiddleware",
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
    _database = env.db("DATABASE_URL")
else:
    _database = {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "reliefcert.sqlite3"}
if _database["ENGINE"].endswith("sqlite3"):
    # SQLite ignores select_for_update, so each transaction takes the write lock at its start.
    _database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
else:
    # PostgreSQL would spend seconds compiling a query that runs in milliseconds, and would plan for a spinning disk.
    _planning = "-c jit=off -c random_page_cost=1.1"
    _database["OPTIONS"] = {"connect_timeout": 5, "options": _planning} | _database.get("OPTIONS", {})
DATABASES = {"default": {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True} | _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

BROKER_FILE = HOME / "broker.sqlite3"
CELERY_BROKER_URL = env.str("REDIS_URL", default="") or f"sqla+sqlite:///{BROKER_FILE}"

TIME_ZONE = env.str("RELIEFCERT_TIME_ZONE", default="UTC")
"""The certifying body's. Every term starts and ends by its calendar."""
USE_TZ = True
USE_I18N = False

SIGNING_PASSPHRASE = env.str("RELIEFCERT_KEY_PASSPHRASE", default="") or stored_secret(HOME / "keys" / "passphrase")
SIGNING_ROOTS_FILE = HOME / ROOTS_FILE
SIGNING_KEY_BITS = 3072
TIME_STAMP_URL = env.str("RELIEFCERT_TSA_URL", default="")

_edition = get_edition(CURRENT_EDITION)
TERM_YEARS = env.int("RELIEFCERT_TERM_YEARS", default=_edition.term_years)
RENEWAL_WINDOW_MONTHS = env.int("RELIEFCERT_RENEWAL_MONTHS", default=_edition.renewal_window_months)

TWO_FACTOR_REQUIRED = not DEMO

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
