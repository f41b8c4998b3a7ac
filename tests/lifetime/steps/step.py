from collections.abc import Callable
from dataclasses import dataclass

from certification.organizations import roles

STEPS = {}


@dataclass(frozen=True)
class Step:
    name: str
    weight: float
    """How likely it is chosen, among the steps that have a record to act on."""
    records: Callable
    """Those on which someone might try it. The portal may still refuse."""
    actors: Callable | None
    """Who would try it on a record. None for the clock."""
    act: Callable
    reaches_back: bool
    """As a reviewer's decision, it may change the answer for a past day."""


def step(weight, records, actors, *, reaches_back=False, name=""):
    """Declare ``act(walk, record, by)`` as a step. It does only what a user can, through the portal's actions."""

    def declare(act):
        made = Step(name or act.__name__, weight, records, actors, act, reaches_back)
        STEPS[made.name] = made
        return made

    return declare


def reviewers(_):
    return roles.reviewers().order_by("pk")


def people(*companies, **flags):
    return roles.people_of(*companies, **flags).order_by("pk")
