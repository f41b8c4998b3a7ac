"""An operation, and the one view that serves them all."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, cast

from django.forms import Form
from django.http import Http404
from django.http.response import HttpResponseBase
from django.utils.cache import add_never_cache_headers
from rest_framework import exceptions, serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from certification.accounts.models import User
from certification.api.core import idempotency
from certification.api.core.errors import RequestError
from certification.api.core.inputs import LARGEST_ID, Input, Nothing
from certification.api.core.parsing import JsonParser
from certification.api.models import Scope


@dataclass(frozen=True)
class Call:
    request: Request
    data: dict[str, Any]
    """The body of a POST."""
    query: dict[str, Any]

    @property
    def user(self) -> User:
        return cast(User, self.request.user)


@dataclass(frozen=True, kw_only=True)
class Operation:
    method: str
    path: str
    name: str
    about: str
    """A line of summary, and after it any further description."""
    tag: str
    run: Callable[..., Any]
    returns: Any = None
    """A serializer; None for a file, which ``run`` returns as a response."""
    status: int = 200
    body: type[Input] = Nothing
    query: type[Input] = Nothing
    form: Callable[[], Form] | None = None
    """A blank form of the pages, whose fields are further parameters. ``run`` reads those itself."""
    public: bool = False
    scope: Scope | None = None
    cost: int = 1
    """How many requests it counts for, towards the limit on anonymous use."""
    media_types: tuple[str, ...] = field(default=("application/octet-stream",))

    @property
    def parsers(self) -> list[Any]:
        files = [one for one in self.body().fields.values() if isinstance(one, serializers.FileField)]
        if any(one.required for one in files):
            return [MultiPartParser]
        return [JsonParser, MultiPartParser] if files else [JsonParser]


class Endpoint(APIView):
    """One address, with its operations by method."""

    operations: Mapping[str, Operation] = {}

    @property
    def operation(self) -> Operation | None:
        return self.operations.get("GET" if self.request.method == "HEAD" else str(self.request.method))

    @property
    def cost(self) -> int:
        return self.operation.cost if self.operation else 1

    @property
    def allowed_methods(self) -> list[str]:
        return [*self.operations, *(["HEAD"] if "GET" in self.operations else [])]

    def check_permissions(self, request: Request) -> None:
        if (operation := self.operation) is None:
            raise exceptions.MethodNotAllowed(str(request.method))
        if not operation.public and not request.auth:
            self.check_throttles(request)
            raise exceptions.NotAuthenticated("This needs a token. Send it as “Authorization: Bearer TOKEN”.")
        if operation.scope and operation.scope not in request.auth.scopes:  # type: ignore[union-attr]
            raise exceptions.PermissionDenied(f"This needs a token with the scope “{operation.scope}”.")

    def get(self, request: Request, **path: Any) -> HttpResponseBase:
        operation = self.operations["GET"]
        outcome = _perform(operation, request, path)
        return Response(outcome) if operation.returns else outcome

    def post(self, request: Request, **path: Any) -> HttpResponseBase:
        operation = self.operations["POST"]
        if "Transfer-Encoding" in request.headers and not request.headers.get("Content-Length"):
            raise RequestError(411, "Send the body with a Content-Length, not in chunks.")
        if operation.public:
            return Response(_perform(operation, request, path), operation.status)
        answer, replayed = idempotency.once(request, lambda: _perform(operation, request, path))
        return Response(answer, operation.status, headers={"Idempotent-Replayed": "true"} if replayed else None)

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        add_never_cache_headers(response)
        return super().finalize_response(request, response, *args, **kwargs)


def _perform(operation: Operation, request: Request, path: dict[str, Any]) -> Any:
    if any(value > LARGEST_ID if isinstance(value, int) else "\x00" in str(value) for value in path.values()):
        raise Http404
    query = request.query_params.copy()
    for name in set(query) - set(operation.query().fields) if operation.form else ():
        del query[name]
    data = operation.body.read(request.data) if operation.method == "POST" else {}
    outcome = operation.run(Call(request, data, operation.query.read(query)), **path)
    return operation.returns(outcome, context={"reader": request.user}).data if operation.returns else outcome
