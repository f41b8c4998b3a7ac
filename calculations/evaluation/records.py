"""Inputs and results as plain JSON values, and back without loss. Field names are the stored format."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from calculations.devices import CertifiedFigure
from calculations.errors import Refusal
from calculations.evaluation.inputs import Basis, Run
from calculations.evaluation.results import Evaluation

T = TypeVar("T")

_EVALUATION_FIGURES = ("verdict", "additional_tests", "edition")
_GROUP_FIGURES = ("verdict", "mean", "certified", "exponent", "additional_tests")
_RUN_FIGURES = ("serial", "size", "set_pressure_psig", "value", "counts", "standing")


def to_json(value: Any) -> Any:
    """Any input or result, or a sequence of them, as dicts, lists, strings and numbers."""
    if isinstance(value, Enum):
        return value.value
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, tuple | list):
        return [to_json(item) for item in value]
    return {field.name: to_json(getattr(value, field.name)) for field in fields(value)}


def run_from_json(data: Mapping[str, Any]) -> Run:
    return _read(Run, data)


def basis_from_json(data: Mapping[str, Any]) -> Basis:
    return _read(Basis, data)


def evaluation_from_json(data: Mapping[str, Any]) -> Evaluation:
    return _read(Evaluation, data)


def figure_from_json(data: Mapping[str, Any]) -> CertifiedFigure:
    return _read(CertifiedFigure, data)


def differences(stored_evaluation_json: Mapping[str, Any], recomputed: Evaluation) -> list[str]:
    """Where a stored result and its recomputation disagree in verdict or figures. Wording is not compared."""
    stored = evaluation_from_json(stored_evaluation_json)
    found = list(_compare("The evaluation", stored, recomputed, _EVALUATION_FIGURES))
    if sorted(stored.outliers) != sorted(recomputed.outliers):
        found.append(f"The outliers: stored {sorted(stored.outliers)}, recomputed {sorted(recomputed.outliers)}.")
    if (len(stored.results), len(stored.runs)) != (len(recomputed.results), len(recomputed.runs)):
        return [*found, "The stored evaluation and the recomputed one differ in their number of results or runs."]
    for old, new in zip(stored.results, recomputed.results, strict=True):
        found += _compare(f"Result {new.label}", old, new, _GROUP_FIGURES)
        found += _compare(f"Listing of {new.label}", old.figure, new.figure, tuple(_readers(CertifiedFigure)))
    for old_run, new_run in zip(stored.runs, recomputed.runs, strict=True):
        found += _compare(f"Run {new_run.serial}", old_run, new_run, _RUN_FIGURES)
    return found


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
        raise Refusal(f"The stored {kind.__name__} cannot be read: {problem}.") from problem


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
