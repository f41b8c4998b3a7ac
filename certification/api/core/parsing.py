"""Read a request's body, and let nothing in that could not be stored."""

import json
import math
import re
from typing import IO, Any

from django.conf import settings
from rest_framework import parsers
from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation

from certification.api.core.errors import RequestError

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_DEEPEST = 10


class JsonParser(parsers.BaseParser):
    media_type = "application/json"

    def parse(self, stream: IO[bytes], media_type: str | None = None, parser_context: Any = None) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if len(text := stream.read(limit + 1)) > limit:
            raise RequestError(413, f"JSON may be up to {limit // 2**20} MB. Send it in parts, or as a file.")
        return read_json(text)


class AlwaysJson(DefaultContentNegotiation):
    """``Accept`` is not looked at, so that a client which asks for a PDF still gets to read an error."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


def read_json(text: str | bytes) -> Any:
    try:
        value = json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise ParseError(f"The JSON cannot be read: {error}.") from error
    _check(value, 0)
    return value


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("an object has the same name twice")
    return found


def _check(value: Any, depth: int) -> None:
    if depth > _DEEPEST:
        raise ParseError("The JSON is nested too deeply.")
    if isinstance(value, str) and _UNSTORABLE.search(value):
        raise ParseError("The JSON holds a NUL or half of a surrogate pair, which are not text.")
    if isinstance(value, float) and not math.isfinite(value):
        raise ParseError("The JSON holds a number that is not finite.")
    if isinstance(value, dict | list):
        for inner in (*value, *value.values()) if isinstance(value, dict) else value:
            _check(inner, depth + 1)
