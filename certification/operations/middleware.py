"""What surrounds every request: its line in the log, its size limit, and a clear answer when something is down."""

import logging
import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from certification.common.errors import Unavailable
from certification.operations import failures
from certification.operations.addresses import safe_path

logger = logging.getLogger(__name__)


class RequestGuard:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        request.began_at = timezone.now()  # type: ignore[attr-defined]  # for jobs/progress.html
        response = failures.too_large(request) if _is_too_large(request) else self.get_response(request)
        about = {
            "method": request.method,
            "path": safe_path(request),
            "status": response.status_code,
            "user": getattr(getattr(request, "_cached_user", None), "pk", None),
            "seconds": round(time.monotonic() - started, 3),
        }
        logger.log(logging.DEBUG if request.path == "/healthz" else logging.INFO, "Request", extra=about)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return failures.unavailable(request, str(error)) if isinstance(error, Unavailable) else None


def _is_too_large(request: HttpRequest) -> bool:
    length = str(request.META.get("CONTENT_LENGTH", ""))
    return length.isdecimal() and int(length) > settings.MAX_REQUEST_MB * 1024 * 1024
