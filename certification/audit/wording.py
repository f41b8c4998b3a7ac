"""Entries in words."""

from typing import Any


def sentence(action: str, actor_name: str) -> str:
    """An action is named ``thing.what_happened``, and is read out as it stands.

    >>> sentence("report.returned", "A. Reviewer")
    'Report returned by A. Reviewer.'
    >>> sentence("series.runs_added", "")
    'Series: runs added.'
    """
    thing, _, event = action.partition(".")
    first, *rest = _words(event).split() or [""]
    names_its_own_thing = bool(rest) and not first.endswith(("ed", "en", "wn", "nt"))
    text = _label(f"{thing}{':' if names_its_own_thing else ''} {event}")
    return f"{text} by {actor_name.rstrip('.')}." if actor_name else f"{text}."


def facts(details: dict[str, Any]) -> list[tuple[str, str]]:
    """
    >>> facts({"reason": "Typing error", "old_value": 0, "note": "", "sizes": ["1 in", "2 in"]})
    [('Old value', '0'), ('Reason', 'Typing error'), ('Sizes', '1 in, 2 in')]
    """
    return [(_label(name), text) for name, value in sorted(details.items()) if (text := _text(value))]


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(_text(one) or "–" for one in value)
    if isinstance(value, dict):
        return "; ".join(f"{name}: {text}" for name, text in facts(value))
    return "" if value is None else str(value)


def _words(name: str) -> str:
    return name.replace("_", " ").replace(".", " ").strip()


def _label(name: str) -> str:
    words = _words(name).replace("sha256", "SHA-256")
    return words[:1].upper() + words[1:]
