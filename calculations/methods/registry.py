"""The methods that this installation has."""

from typing import TypeVar

from calculations.methods.procedure import Procedure
from calculations.vocabulary import FURTHER_METHODS, Method

P = TypeVar("P", bound=type[Procedure])

LONGEST_KEY = 20
"""What the database has room for."""

_PROCEDURES: dict[str, Procedure] = {}


def register(kind: P) -> P:
    """Make a method known under its ``key``. It is offered wherever an edition has a row for it."""
    if kind.key in _PROCEDURES:
        raise ValueError(f"There is already a method named {kind.key}.")
    if len(kind.key) > LONGEST_KEY:
        raise ValueError(f"The key of a method has at most {LONGEST_KEY} characters: {kind.key} has more.")
    procedure = kind()  # Fails here, and not in the middle of an evaluation, if a part is missing.
    procedure.method = Method.including(kind.key, kind.label)
    _PROCEDURES[kind.key] = procedure
    return kind


def unregister(key: str) -> None:
    del _PROCEDURES[key]
    FURTHER_METHODS.pop(key, None)


def procedure_for(method: str) -> Procedure:
    return _PROCEDURES[method]


def procedures() -> list[Procedure]:
    """In the order of ``Method``, with production samples last."""
    return sorted((_PROCEDURES[method] for method in Method), key=lambda procedure: not procedure.certifies)


def method_choices() -> list[tuple[str, str]]:
    """For a model's field. Its migration names this function, so a new method needs no migration."""
    return [(procedure.method.value, procedure.method.label) for procedure in procedures()]
