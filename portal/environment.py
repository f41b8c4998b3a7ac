"""Read settings from the environment exactly as they are written.

django-environ's own reader takes a value that begins with ``$`` for the name of another variable, so only its parsers
are used. No message repeats a value, since many hold a password.
"""

import os
from collections.abc import Collection

from django.core.exceptions import ImproperlyConfigured
from environ import Env

LITERAL = "Every setting is read exactly as it is written, and “$” does not name another variable."


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, default)


def flag(name: str) -> bool:
    return bool(Env.parse_value(text(name), bool))


def whole_number(name: str, default: int) -> int:
    try:
        return int(text(name)) if text(name) else default
    except ValueError:
        raise _refused(name, "must be a whole number") from None


def number(name: str, default: float) -> float:
    try:
        return Env.parse_value(text(name), float) if text(name) else default
    except ValueError:
        raise _refused(name, "must be a number") from None


def address(name: str, example: str, schemes: Collection[str] | None = None) -> str:
    """A URL, or nothing if the variable is not set."""
    value = text(name)
    scheme, colon, _ = value.partition(":")
    is_address = colon and not value.startswith("$") and (schemes is None or scheme.lower() in schemes)
    if value and not is_address:
        raise _refused(name, f"must be an address such as {example}")
    return value


def followed(name: str) -> str:
    """What release 0.1 read: while a value began with ``$``, it went on to the variable that the rest named."""
    value = text(name)
    seen = set()
    while value.startswith("$") and value not in seen:
        seen.add(value)
        value = text(value.lstrip("$"))
    return "" if value in seen else value


def _refused(name: str, rule: str) -> ImproperlyConfigured:
    hint = f" {LITERAL}" if text(name).startswith("$") else ""
    return ImproperlyConfigured(f"{name} {rule}.{hint}")
