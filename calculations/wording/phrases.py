"""Sentences, and the findings that consist of them."""

from dataclasses import dataclass
from functools import cache
from typing import Protocol

from calculations.vocabulary import Severity
from calculations.wording import catalog
from calculations.wording.templates import Amount, parts_of, quantity, slots_of
from calculations.working import Finding, Quantity


@dataclass(frozen=True)
class Phrase:
    """A sentence or a part of one, not yet worded."""

    code: str
    quantities: tuple[Quantity, ...] = ()

    def worded(self, *, metric: bool = False) -> str:
        return _worded(self.code, {each.name: each for each in self.quantities}, "", metric)

    def __str__(self) -> str:
        return self.worded()


class Coded(Protocol):
    @property
    def message(self) -> str: ...
    @property
    def code(self) -> str: ...
    @property
    def quantities(self) -> tuple[Quantity, ...]: ...


def say(code: str, /, **given: float | str | Amount | Phrase) -> Phrase:
    """The phrase of that code in the catalog. Figures are in the units that its template states."""
    units = _units(catalog.phrases()[code])
    if given.keys() != units.keys():
        raise TypeError(f"The phrase {code} takes {sorted(units)}, not {sorted(given)}.")
    quantities = []
    for name, value in given.items():
        if isinstance(value, Phrase):
            quantities.append(Quantity(name, code=value.code))
            quantities += [Quantity(f"{name}.{q.name}", q.value, q.unit, q.text, q.code) for q in value.quantities]
        else:
            quantities.append(quantity(name, value, units[name]))
    return Phrase(code, tuple(quantities))


def finding(severity: Severity, clause: str, phrase: Phrase, serial: str | None = None) -> Finding:
    return Finding(clause, severity, phrase.worded(), serial, phrase.code, phrase.quantities)


def worded(item: Coded, *, metric: bool = False) -> str:
    """A finding in the reader's units. One that was stored without a code, or by a later release, keeps its text."""
    if not metric:
        return item.message
    try:
        return Phrase(item.code, item.quantities).worded(metric=True)
    except KeyError:
        return item.message


@cache
def _units(template: str) -> dict[str, str]:
    return {slot.name: slot.unit for slot in slots_of(template)}


def _worded(code: str, quantities: dict[str, Quantity], prefix: str, metric: bool) -> str:
    text = ""
    for part in parts_of(catalog.phrases()[code]):
        if isinstance(part, str):
            text += part
        elif (filling := quantities[prefix + part.name]).code:
            text += _worded(filling.code, quantities, f"{filling.name}.", metric)
        else:
            text += part.written(filling, metric=metric)
    return text
