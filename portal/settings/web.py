"""The portal's address, what follows from it, and the limits on a request."""

from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from portal import environment

_given = environment.address("RELIEFCERT_URL", "https://portal.example.org")
SITE_URL = (_given or f"http://127.0.0.1:{environment.whole_number('PORT', default=8000)}").rstrip("/")
_site = urlsplit(SITE_URL)
if _site.scheme not in ("http", "https") or not _site.hostname or _site.path:
    raise ImproperlyConfigured("RELIEFCERT_URL must be an address with no path, such as https://portal.example.org.")

SITE_HOST = _site.hostname
ALLOWED_HOSTS = [SITE_HOST, "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [SITE_URL]

if _site.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

TRUSTED_PROXIES = ALLAUTH_TRUSTED_PROXY_COUNT = environment.whole_number(
    "RELIEFCERT_PROXIES", default=int(_site.scheme == "https")
)
"""How many proxies in front of the portal each add an address to X-Forwarded-For."""

MAX_REQUEST_MB = environment.whole_number("RELIEFCERT_MAX_REQUEST_MB", default=64)
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
