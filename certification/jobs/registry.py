"""The kinds of job that exist. Each app declares its own in ``tasks.py``."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Kind:
    run: Callable[..., Any]
    daily: bool
    attempts: int
    priority: int


KINDS: dict[str, Kind] = {}


def job(name: str, *, daily: bool = False, attempts: int = 4, priority: int = 0) -> Callable[[F], F]:
    """Declare a function, which takes JSON keywords and is safe to run twice, as a job.

    A ``Refusal`` fails the job at once. ``Unavailable`` and any other error are tried again.
    Work that nobody is waiting for takes a ``priority`` above 0.
    """

    def register(function: F) -> F:
        KINDS[name] = Kind(function, daily, attempts, priority)
        return function

    return register
