"""A run's stored figures as people read them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from certification.sheets.columns import BY_FIELD
from certification.testruns.models import Run


@dataclass(frozen=True)
class Reading:
    field: str
    label: str
    value: Any
    unit: str
    entered: str

    @property
    def is_figure(self) -> bool:
        return isinstance(self.value, int | float)

    @property
    def figures(self) -> list[float]:
        """Its one figure, or each of several pops."""
        return [self.value] if self.is_figure else list(self.value) if isinstance(self.value, list | tuple) else []


def readings(run: Run) -> list[Reading]:
    return [_reading(name, run.data, run.entered) for name in BY_FIELD if name in run.data]


def readings_in_words(run: Run) -> str:
    """On one line, without what names the run."""
    shown = [one for one in readings(run) if one.field not in ("serial", "test_date", "capacity_unit")]
    return "; ".join(f"{one.label}: {_text(one)}" for one in shown)


def describe_change(
    name: str,
    old: Mapping[str, Any],
    old_entered: Mapping[str, str],
    new: Mapping[str, Any],
    new_entered: Mapping[str, str],
) -> dict[str, Any]:
    before, after = _reading(name, old, old_entered), _reading(name, new, new_entered)
    texts = {"old_text": _text(before), "new_text": _text(after)}
    return {"label": before.label, "old": old.get(name), "new": new.get(name), **texts}


def _reading(name: str, data: Mapping[str, Any], entered: Mapping[str, str]) -> Reading:
    value = data.get(name)
    if isinstance(value, bool):
        value = "yes" if value else "no"
    if name == "capacity_unit":
        return Reading(name, "Unit of capacity", value, "", "")
    unit = data.get("capacity_unit", "") if name == "capacity" else BY_FIELD[name].unit
    return Reading(name, BY_FIELD[name].name, value, unit, entered.get(name, ""))


def _text(reading: Reading) -> str:
    if reading.value is None:
        return "empty"
    figures = ", ".join(f"{figure:.9g}" for figure in reading.figures)
    return reading.entered or (f"{figures} {reading.unit}".strip() if figures else reading.value)
