"""Settings. Everything that an operator may change comes from the environment."""

from pathlib import Path

from calculations.editions import current_edition
from certification.operations import secrets as _secrets
from certification.renewals.unset import LeftToEdition
from certification.signing.formats import ROOTS_FILE
from portal import environment
from portal.databases import database_at, database_in
from portal.settings.accounts import *  # noqa: F403
from portal.settings.api import *  # noqa: F403
from portal.settings.home import read_home
from portal.settings.secrets import read_secret
from portal.settings.web import *  # noqa: F403
from portal.settings.work import *  # noqa: F403

_package = Path(__file__).resolve().parent.parent
ASSETS = _package if (_package / "templates").is_dir() else _package.parent
"""The wheel carries templates and static files inside ``portal``; a checkout has them beside it."""

HOME = read_home()
FILES_ROOT = HOME / "files"
DEMO = environment.flag("RELIEFCERT_DEMO")
DEBUG = False

SECRET_KEY, _key_source = read_secret(_secrets.SECRET_KEY, HOME)
SIGNING_PASSPHRASE, _passphrase_source = read_secret(_secrets.KEY_PASSPHRASE, HOME)
SECRET_SOURCES = {_secrets.KEY_PASSPHRASE: _passphrase_source, _secrets.SECRET_KEY: _key_source}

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
    "certification.evidence",
    "certification.renewals",
    "certification.reviews",
    "certification.supplements",
    "certification.reminders",
    "certification.calculators",
    "certification.moving_in",
    "certification.directory",
    "certification.verification",
    "certification.operations",
    "certification.amendments",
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

_database_url = environment.address("DATABASE_URL", "postgres://USER:PASSWORD@HOST/NAME")
_database = database_at(_database_url) if _database_url else database_in(HOME / "reliefcert.sqlite3")
DATABASES = {"default": {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True} | _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

BROKER_FILE = HOME / "broker.sqlite3"
CELERY_BROKER_URL = environment.text("REDIS_URL") or f"sqla+sqlite:///{BROKER_FILE}"

TIME_ZONE = environment.text("RELIEFCERT_TIME_ZONE", default="UTC")
"""The certifying body's. Every term starts and ends by its calendar."""
USE_TZ = True
USE_I18N = False

SIGNING_ROOTS_FILE = HOME / ROOTS_FILE
SIGNING_KEY_BITS = 3072
TIME_STAMP_URL = environment.address("RELIEFCERT_TSA_URL", "https://tsa.example.org")

_edition = current_edition()
TERM_YEARS = environment.whole_number("RELIEFCERT_TERM_YEARS", default=LeftToEdition(_edition.term_years))
RENEWAL_WINDOW_MONTHS = environment.whole_number(
    "RELIEFCERT_RENEWAL_MONTHS", default=LeftToEdition(_edition.renewal_window_months)
)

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
