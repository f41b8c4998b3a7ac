"""One shape for every error under ``/api/``."""

import json
from collections.abc import Callable, Iterable, Iterator
from http import HTTPStatus
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from rest_framework import exceptions, serializers
from rest_framework.response import Response

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.common.errors import Conflict, Unavailable
from certification.organizations.roles import why_set_aside
from certification.sheets import Question, SheetError
from certification.sheets.problems import MOST_PROBLEMS_LISTED

CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    409: "conflict",
    411: "length_required",
    413: "too_large",
    415: "unsupported_media_type",
    422: "refused",
    429: "rate_limited",
    500: "server_error",
    503: "unavailable",
}
_NOT_FOUND = "There is no such address or record, or it is not yours to see."


class ProblemSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(allow_null=True, help_text="The input at fault, where it is one input.")
    message = serializers.CharField()


class ChoiceSerializer(serializers.Serializer[Any]):
    answer = serializers.CharField()
    meaning = serializers.CharField()


class QuestionSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="Send the request again, with this key and an answer in `answers`.")
    text = serializers.CharField()
    choices = ChoiceSerializer(many=True)


class ErrorSerializer(serializers.Serializer[Any]):
    code = serializers.ChoiceField(list(CODES.values()))
    detail = serializers.CharField(help_text="The first problem or question, and how many more there are.")
    problems = ProblemSerializer(many=True)
    questions = QuestionSerializer(many=True, help_text="What a sheet leaves open.")


class RequestError(exceptions.APIException):
    def __init__(self, status: int, detail: str) -> None:
        super().__init__(detail)
        self.status_code = status


def error_body(
    status: int, problems: Iterable[tuple[str | None, str]], questions: Iterable[Question] = ()
) -> dict[str, Any]:
    problems, questions = list(problems), list(questions)
    first, *more = [one.text for one in questions] + [f"{field}: {text}" if field else text for field, text in problems]
    return {
        "code": CODES.get(status) or CODES[status // 100 * 100],
        "detail": f"{first} ({len(more)} more.)" if more else first,
        "problems": [{"field": field, "message": text} for field, text in problems[:MOST_PROBLEMS_LISTED]],
        "questions": [question_body(one) for one in questions],
    }


def answer_exception(error: Exception, context: Any) -> Response | None:
    """None for what nobody foresaw: that is logged, and ``ErrorShape`` words the answer."""
    if isinstance(error, SheetError):
        problems = [(fault.field or None, str(fault)) for fault in error.faults]
        return Response(error_body(422, problems, error.questions), 422)
    if isinstance(error, Unavailable):
        return _answer(503, *error.problems, headers={"Retry-After": "30"})
    if isinstance(error, Refusal):
        return _answer(409 if isinstance(error, Conflict) else 422, *error.problems)
    if isinstance(error, Http404):
        return _answer(404, _NOT_FOUND)
    if isinstance(error, PermissionDenied):
        return _answer(403, " ".join([str(error) or "You may not do this.", *_set_aside(context)]))
    if isinstance(error, exceptions.APIException):
        return Response(error_body(error.status_code, _flat(error.detail)), error.status_code, headers=_headers(error))
    return None


def _set_aside(context: Any) -> list[str]:
    user = getattr(context.get("request"), "user", None)
    why = why_set_aside(user) if isinstance(user, User) else ""
    return [why] if why else []


class ErrorShape:
    """Middleware, for the answers that never reached an operation or came from its crash."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if request.path_info.startswith("/api/"):
            if response.status_code == HTTPStatus.MOVED_PERMANENTLY:  # clients follow it with a GET, even after a POST
                response.status_code = HTTPStatus.PERMANENT_REDIRECT
            elif response.status_code >= 400 and not isinstance(response, Response):
                _reshape(response)
        return response


def _reshape(response: HttpResponse) -> None:
    status = response.status_code
    if response.get("Content-Type") == "application/json":
        text = json.loads(response.content)["detail"]
    else:
        text = _NOT_FOUND if status == 404 else f"{HTTPStatus(status).phrase}."
    response.content = json.dumps(error_body(status, [(None, text)]))
    response["Content-Type"], response["Content-Length"] = "application/json", len(response.content)


def _answer(status: int, *sentences: str, headers: dict[str, str] | None = None) -> Response:
    return Response(error_body(status, [(None, sentence) for sentence in sentences]), status, headers=headers)


def _headers(error: exceptions.APIException) -> dict[str, str]:
    wanted = {"WWW-Authenticate": getattr(error, "auth_header", None), "Retry-After": getattr(error, "wait", None)}
    return {name: str(value) for name, value in wanted.items() if value}


def _flat(detail: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[str | None, str]]:
    if isinstance(detail, str):
        yield ".".join(name for name in path if name not in ("non_field_errors", "__all__")) or None, str(detail)
        return
    for name, inner in detail.items() if isinstance(detail, dict) else enumerate(detail):
        is_message = isinstance(detail, list) and isinstance(inner, str)
        yield from _flat(inner, path if is_message else (*path, str(name)))


def question_body(question: Question) -> dict[str, Any]:
    choices = [{"answer": answer, "meaning": meaning} for answer, meaning in question.choices]
    return {"key": question.key, "text": question.text, "choices": choices}
