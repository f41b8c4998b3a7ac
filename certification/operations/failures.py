"""Answers for when a request cannot be served. None needs the database, which may be what has failed."""

import sys

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exception()
    if isinstance(error, OperationalError | InterfaceError):
        return unavailable(request, "The database cannot be reached.")
    if isinstance(error, OSError):
        return unavailable(request, "A disk or a service that the portal needs has failed.")
    message = "The portal met an error, which is now in its log. Look at the record before you repeat the step."
    return _answer(request, 500, "Something went wrong", message)


def unavailable(request: HttpRequest, cause: str) -> HttpResponse:
    message = f"{cause} Try again in a moment. If this lasts, tell the portal's administrator."
    response = _answer(request, 503, "Not available just now", message)
    response["Retry-After"] = "30"
    return response


def too_large(request: HttpRequest) -> HttpResponse:
    message = f"The portal takes up to {settings.MAX_REQUEST_MB} MB at a time. Nothing was saved."
    return _answer(request, 413, "Too large", message)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return _answer(request, 413, "Too large", "The form holds too much. Send it in parts, or as a file.")
    return _answer(request, 400, "Bad request", "The request is malformed, or is meant for another address.")


def _answer(request: HttpRequest, status: int, title: str, message: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": message}, status=status)
    page = render_to_string("operations/failure.html", {"title": title, "message": message})
    return HttpResponse(page, status=status)
