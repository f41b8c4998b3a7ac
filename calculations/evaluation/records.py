"""Inputs and results as plain JSON values, and back without loss. Field names are the stored format."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import MISSING, Field, fields, is_dataclass
from datetime import date
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from calculations.devices import CertifiedFigure, Design
from calculations.errors import Refusal
from calculations.evaluation.edges import at_most
from calculations.evaluation.gas_state import GasState
from calculations.evaluation.inputs import Basis, Run
from calculations.evaluation.released_keys import RELEASED_KEYS
from calculations.evaluation.results import Evaluation
from calculations.methods import procedure_for

T = TypeVar("T")

_EVALUATION_FIGURES = ("verdict", "additional_tests", "edition")
_GROUP_FIGURES = ("verdict", "mean", "certified", "exponent", "additional_tests")
_GAS_FIGURES = tuple(field.name for field in fields(GasState))
_RUN_FIGURES = ("serial", "size", "set_pressure_psig", "value", "counts", "standing")


class Unreadable(Refusal):
    """Stored data that this version does not understand. A later version may have written it."""


def to_json(
    value: Any, *, embedded: bool = False, in_full: bool = False, without: Mapping[type, Collection[str]] | None = None
) -> Any:
    """Any input or result, or a sequence of them, as dicts, lists, strings and numbers.

    A stored record's field that the first release did not have is left out while it has its default.

    - ``in_full`` writes such fields too. It is for answers that are printed and not stored.
    - ``embedded`` is for the data inside a signed file. It leaves out each field that is declared with
      ``metadata={"embedded": False}``.
    - ``without`` names further fields to leave out, for each class.
    """
    hidden = without or {}

    def convert(part: Any) -> Any:
        if isinstance(part, Enum):
            return part.value
        if part is None or isinstance(part, str | int | float):
            return part
        if isinstance(part, tuple | list):
            return [convert(item) for item in part]
        if isinstance(part, date):
            return part.isoformat()
        kind: type = type(part)
        left_out = hidden.get(kind, ())
        record = {}
        for name, default in _written_fields(kind, embedded, in_full).items():
            item = getattr(part, name)
            if name not in left_out and (default is MISSING or item != default):
                record[name] = convert(item)
        return record

    return convert(value)


@cache
def _written_fields(kind: Any, embedded: bool, in_full: bool) -> dict[str, Any]:
    """Each field with the value at which it is left out, which is MISSING if it never is."""
    written = {}
    for field in fields(kind):
        if embedded and not field.metadata.get("embedded", True):
            continue
        always = in_full or kind not in _stored_kinds() or field.name in RELEASED_KEYS.get(kind, ())
        written[field.name] = MISSING if always else _default(field)
    return written


def _default(field: Field[Any]) -> Any:
    return field.default if field.default_factory is MISSING else field.default_factory()


@cache
def _stored_kinds() -> set[Any]:
    """The released records, and every dataclass that has since been put inside one."""
    found = set()
    hints: list[Any] = list(RELEASED_KEYS)
    while hints:
        hint = hints.pop()
        hints += get_args(hint)
        if is_dataclass(hint) and hint not in found:
            found.add(hint)
            hints += get_type_hints(hint).values()
    return found


def run_from_json(data: Mapping[str, Any]) -> Run:
    return _read(Run, data)


def basis_from_json(data: Mapping[str, Any]) -> Basis:
    return _read(Basis, data)


def evaluation_from_json(data: Mapping[str, Any]) -> Evaluation:
    return _read(Evaluation, data)


def figure_from_json(data: Mapping[str, Any]) -> CertifiedFigure:
    return _read(CertifiedFigure, data)


def design_from_json(data: Mapping[str, Any]) -> Design:
    return _read(Design, data)


def differences(stored_evaluation_json: Mapping[str, Any], recomputed: Evaluation) -> list[str]:
    """Where a stored result and its recomputation disagree in verdict or figures. Wording is not compared."""
    stored = evaluation_from_json(stored_evaluation_json)
    found = list(_compare("The evaluation", stored, recomputed, _EVALUATION_FIGURES))
    if sorted(stored.outliers) != sorted(recomputed.outliers):
        found.append(f"The outliers: stored {sorted(stored.outliers)}, recomputed {sorted(recomputed.outliers)}.")
    if (len(stored.results), len(stored.runs)) != (len(recomputed.results), len(recomputed.runs)):
        return [*found, "The stored evaluation and the recomputed one differ in their number of results or runs."]
    listed = tuple(_written_fields(CertifiedFigure, embedded=True, in_full=True))
    for old, new in zip(stored.results, recomputed.results, strict=True):
        found += _compare(f"Result {new.label}", old, new, _GROUP_FIGURES)
        found += _compare(f"Listing of {new.label}", old.figure, new.figure, listed)
    for old_run, new_run in zip(stored.runs, recomputed.runs, strict=True):
        found += _compare(f"Run {new_run.serial}", old_run, new_run, _RUN_FIGURES)
    return found


def unconfirmed(stored_evaluation_json: Mapping[str, Any], recomputed: Evaluation) -> list[str]:
    """What corrected rules take away from a stored result: its verdict, or part of a certified figure.

    The way there may differ, and so may a figure that the stored one errs from on the safe side.
    """
    stored = evaluation_from_json(stored_evaluation_json)
    found = list(_compare("The evaluation", stored, recomputed, ("verdict",)))
    if len(stored.results) != len(recomputed.results):
        return [*found, "The stored evaluation and the recomputed one differ in their number of results."]
    listed = tuple(_written_fields(CertifiedFigure, embedded=True, in_full=True))
    for old, new in zip(stored.results, recomputed.results, strict=True):
        found += _compare(f"Result {new.label}", old, new, ("verdict",))
        if old.figure and new.figure:
            safe = old.certified == old.figure.value and _is_as_safe(old.figure, new.figure)
            found += _compare(f"Result {new.label}", old, new, () if safe else ("certified",))
            names = tuple(name for name in listed if not (safe and name in ("value", *_GAS_FIGURES)))
            found += _compare(f"Listing of {new.label}", old.figure, new.figure, names)
        else:
            found += _compare(f"Result {new.label}", old, new, ("certified", "figure"))
    return found


def _is_as_safe(one: CertifiedFigure, other: CertifiedFigure) -> bool:
    if procedure_for(one.method).is_resistance:
        return one.value >= other.value
    own, others = (GasState(*(getattr(figure, name) for name in _GAS_FIGURES)) for figure in (one, other))
    return at_most(one.value / own.flow_constant(others), other.value / others.flow_constant(own))


def _compare(place: str, stored: object, recomputed: object, names: tuple[str, ...]) -> Iterator[str]:
    for name in names:
        old, new = getattr(stored, name, None), getattr(recomputed, name, None)
        numbers = isinstance(old, float) and isinstance(new, float)
        if old != new and not (numbers and math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-12)):  # type: ignore[arg-type]
            yield f"{place}, {name.replace('_', ' ')}: stored {old}, recomputed {new}."


def _read(kind: type[T], data: Any) -> T:
    try:
        return _reader(kind)(data)
    except (TypeError, ValueError, OverflowError) as problem:
        raise Unreadable(f"The stored {kind.__name__} cannot be read: {problem}.") from problem


@cache
def _readers(kind: Any) -> dict[str, Callable[[Any], Any]]:
    return {name: _reader(hint) for name, hint in get_type_hints(kind).items()}


def _reader(hint: Any) -> Callable[[Any], Any]:
    if get_origin(hint) is UnionType:
        read_present = _reader(next(option for option in get_args(hint) if option is not NoneType))
        return lambda value: None if value is None else read_present(value)
    if get_origin(hint) is tuple:
        read_item = _reader(get_args(hint)[0])
        return lambda items: tuple(map(read_item, _expect(items, list, tuple)))
    if is_dataclass(hint):
        return lambda data: _read_fields(hint, _expect(data, dict))
    if hint is float:
        return lambda value: float(_expect(value, int, float))
    if hint is date:
        return date.fromisoformat
    return hint if issubclass(hint, Enum) else lambda value: _expect(value, hint)


def _read_fields(kind: Any, data: dict[str, Any]) -> Any:
    readers = _readers(kind)
    if unknown := data.keys() - readers.keys():
        raise ValueError(f"this version does not know the field {', '.join(sorted(unknown))}")
    return kind(**{name: readers[name](value) for name, value in data.items()})


def _expect(value: Any, *kinds: type) -> Any:
    if not isinstance(value, kinds) or (isinstance(value, bool) and bool not in kinds):
        raise TypeError(f"{value!r:.40} is not of type {kinds[-1].__name__}")
    return value
