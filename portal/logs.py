"""The log: one JSON object a line, with no password and no link that opens anything."""

import json
import logging
import re
from datetime import UTC, datetime

from certification.operations.addresses import safe_path

FIELDS = ("method", "path", "status", "user", "seconds", "job", "job_name", "attempt")
_SECRETS = (
    re.compile(r"(?<=://)[^/\s]*(?=@)"),  # the login in the address of a database, broker or mail server
    re.compile(r"(?<=\w[/?]\?)\S+|(?<=\w\?)\w+=\S+"),  # a query string
    re.compile(r"(?<=/)(?=[\w:%-]*[\dA-Z])[\w:%-]{20,}(?![\w:%-]|\.py)"),  # what looks like a token in a path
)


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": _scrubbed(record.getMessage(), record),
        }
        line |= {name: getattr(record, name) for name in FIELDS if hasattr(record, name)}
        if record.exc_info:
            line["exception"] = _scrubbed(self.formatException(record.exc_info), record)
        return json.dumps(line, default=str)


def _scrubbed(text: str, record: logging.LogRecord) -> str:
    request = getattr(record, "request", None)
    if request is not None and getattr(request, "path", "/") != "/":
        text = text.replace(request.path, safe_path(request))
    for secret in _SECRETS:
        text = secret.sub("***", text)
    return text
