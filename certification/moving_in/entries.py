"""One certification as a sheet gives it."""

import hashlib
import json
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from calculations.devices import CertifiedFigure
from calculations.editions import current_edition_key
from calculations.evaluation.records import to_json
from certification.designs.entries import SizeEntry
from certification.designs.models import Design
from certification.moving_in.columns import NAMES
from certification.register.search import normalize
from certification.sheets import Problem


class Company(NamedTuple):
    kind: str
    name: str

    @property
    def key(self) -> tuple[str, str]:
        return self.kind, normalize(self.name)


class Grant(NamedTuple):
    company: Company
    starts_on: date
    expires_on: date


class Authority(NamedTuple):
    """A Certificate of Authorization."""

    company: Company
    designator: str
    number: str
    plant: str
    valid_from: date
    valid_until: date


@dataclass(kw_only=True)
class Entry:
    place: str
    """Its first row."""
    number: str
    holder: Company
    design: Design
    """Not saved, and without its manufacturer."""
    blowdown: str
    method: str
    fluid: str
    fluids: list[str]
    certified_on: date
    suspended_on: date | None
    withdrawn_on: date | None
    edition: str = field(default_factory=current_edition_key)
    sizes: list[SizeEntry] = field(default_factory=list)
    figures: list[CertifiedFigure] = field(default_factory=list)
    """Each for one size."""
    grants: list[Grant] = field(default_factory=list)
    authorities: list[Authority] = field(default_factory=list)

    @property
    def design_key(self) -> tuple[str, ...]:
        return normalize(self.holder.name), self.design.type_number.casefold(), self.design.section, self.design.service

    @property
    def companies(self) -> list[Company]:
        return [self.holder, *(grant.company for grant in self.grants)]

    @property
    def digest(self) -> str:
        """The same for the same facts, whatever the order of the rows and the units. It is stored."""
        whole = [self.design_key, self.design.device_kind, self.blowdown, self.method, self.fluid, self.fluids]
        days = [self.certified_on, self.suspended_on, self.withdrawn_on]
        grants = [(grant.company.key, *grant[1:]) for grant in self.grants]
        parts = [
            sorted(json.dumps(_rounded(to_json(one))) for one in part) for part in (self.sizes, self.figures, grants)
        ]
        return hashlib.sha256(json.dumps([to_json(whole), to_json(days), parts]).encode()).hexdigest()


class Faulty(Exception):
    """What stops one certification from being read."""

    def __init__(self, cause: str, place: str, field: str = "") -> None:
        self.problem = Problem(cause, place, NAMES.get(field, ""), field)


def _rounded(facts: Any) -> Any:
    """Empty fields are left out, so that a field added in a later version changes no digest."""
    if not isinstance(facts, dict):
        return facts
    filled = ((name, value) for name, value in sorted(facts.items()) if value not in (None, ""))
    return {name: f"{value:.7g}" if isinstance(value, float) else value for name, value in filled}
