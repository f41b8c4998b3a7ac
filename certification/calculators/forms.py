"""What all calculator forms share: a system of units, and for equipment a list of valves."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django import forms

from calculations.errors import Refusal
from calculations.gas_names import gas_label, gas_name
from calculations.requirements.assessment import Role, Valve
from calculations.unstated import listed
from calculations.vocabulary import Fluid, Severity
from calculations.wording import Phrase, finding, say
from certification.calculators.answers import Answer
from certification.calculators.fields import Capacity, Choice, FluidChoice, PipeSize, Quantity, SteamCapacity, YesNo

MOST_VALVES = 20
SPARE_ROWS = 2


class CalculatorForm(forms.Form):
    """One calculator. ``cleaned_data`` is in US units, whatever was typed."""

    slug: str
    title: str
    summary: str
    clause: str
    use_required_attribute = False
    further: tuple[str, ...] = ()
    """Fields that few cases need, and that stay folded away until one is filled."""

    def __init__(self, data: Mapping[str, Any] | None = None, *, metric: bool = False) -> None:
        super().__init__(data, label_suffix="")
        self.add_fields()
        for field in self.fields.values():
            if isinstance(field, Quantity):
                field.settle(metric, self.data.get("fluid"))

    def add_fields(self) -> None:
        """For fields that depend on the data."""

    def calculate(self) -> Answer:
        """The answer of a valid form. May raise ``Refusal``."""
        raise NotImplementedError

    def standard_conditions(self) -> list[Phrase]:
        """What is taken for fields that were left empty, where the true figure could give a lower capacity."""
        return []

    def work_out(self) -> Answer:
        """As ``calculate``, with a warning for what was taken as given."""
        answer = self.calculate()
        taken = [
            say("choice-not-given", question=question, choice=choice) for question, choice in self.unmade_choices()
        ]
        if conditions := self.standard_conditions():
            taken.append(say("taken-as-standard", conditions=listed(conditions)))
        warnings = [finding(Severity.WARNING, "", phrase) for phrase in taken]
        return replace(answer, findings=(*answer.findings, *warnings))

    def unmade_choices(self) -> list[tuple[str, str]]:
        """Each question that an address left out, and the choice taken for it. A page always sends one."""
        return [
            (str(field.label), self.cleaned_data[name].label)
            for name, field in self.fields.items()
            if name in self.base_fields and isinstance(field, Choice) and not self.typed(name)
        ]

    def answer(self) -> Answer | None:
        """None if there is none; the form's errors then say why."""
        if not self.is_valid():
            return None
        try:
            return self.work_out()
        except Refusal as refusal:
            for problem in refusal.problems:
                self.add_error(None, problem)
            return None

    def typed(self, name: str) -> str:
        value = self.data.get(name)
        return "" if value is None else str(value).strip()

    def gas(self) -> str | None:
        """The gas that the field ``fluid`` of a valid form names, if it names one."""
        return gas_name(self.typed("fluid")) if isinstance(self.fields.get("fluid"), FluidChoice) else None

    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in self.base_fields and field.name not in self.further]

    def further_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.further if name in self.fields]

    def further_in_use(self) -> bool:
        return any(self.typed(name) for name in self.further)

    def with_units(self) -> dict[str, str]:
        """What was typed, each figure with its unit."""
        return {
            name: field.with_unit(text) if isinstance(field, Quantity) else text
            for name, field in self.fields.items()
            if (text := self.typed(name))
        }

    def given(self) -> list[tuple[str, str]]:
        """Each input of a valid form as a label and a text, for the printed page."""
        typed, lines = self.with_units(), []
        for field in (*self.main_fields(), *self.further_fields()):
            name, value = field.name, self.cleaned_data[field.name]
            if name == "fluid" and (gas := self.gas()):
                lines.append((str(field.label), gas_label(gas)))
            elif value is False and isinstance(field.field, YesNo):
                lines.append((str(field.label), "No"))
            elif value is not None and value is not False and value != "":
                lines.append(
                    (str(field.label), "Yes" if value is True else getattr(value, "label", None) or typed[name])
                )
        return lines


class EquipmentForm(CalculatorForm):
    """Adds rows named ``valve1_set_pressure`` and so on, which :meth:`valves` gives back."""

    capacity_unit: str | Mapping[Fluid, str] = "lb/hr"
    capacity_field: type[Quantity] = Capacity
    roles: tuple[Role, ...] = (Role.MAIN,)

    mawp = Quantity("Maximum allowable working pressure", "psig")

    def add_fields(self) -> None:
        figures = ("set_pressure", "capacity", "size")
        used = [row for row in range(1, MOST_VALVES + 1) if any(self.typed(f"valve{row}_{name}") for name in figures)]
        self.rows = range(1, min(max(used, default=0) + SPARE_ROWS, MOST_VALVES) + 1)
        self.used_rows = used
        for row in self.rows:
            self.fields |= {f"valve{row}_{name}": field for name, field in self._columns(row in used).items()}

    def _columns(self, used: bool) -> dict[str, forms.Field]:
        columns: dict[str, forms.Field] = {
            "set_pressure": Quantity("Set pressure", "psig", required=used),
            "capacity": self.capacity_field("Stamped capacity", self.capacity_unit, required=used),
            "size": PipeSize("Inlet (NPS)", required=False),
        }
        if len(self.roles) > 1:
            columns["role"] = Choice("Role", self.roles)
        return columns

    def unmade_choices(self) -> list[tuple[str, str]]:
        rows = [row for row in self.used_rows if len(self.roles) > 1 and not self.typed(f"valve{row}_role")]
        return super().unmade_choices() + [(f"Role of valve {row}", self.roles[0].label) for row in rows]

    def valve_rows(self) -> list[list[forms.BoundField]]:
        return [[field for field in self if field.name.startswith(f"valve{row}_")] for row in self.rows]

    def clean(self) -> dict[str, Any]:
        if any(name.startswith("valve") and name not in self.fields and self._is_figure(name) for name in self.data):
            raise forms.ValidationError(f"Up to {MOST_VALVES} valves can be checked, in the columns of this form.")
        if self.used_rows != list(range(1, len(self.used_rows) + 1)):
            raise forms.ValidationError("Fill the rows of valves from the top, with none left empty between them.")
        return self.cleaned_data

    def _is_figure(self, name: str) -> bool:
        return bool(self.typed(name)) and not name.endswith("_role")

    def valves(self) -> list[Valve]:
        data = self.cleaned_data
        return [
            Valve(
                set_pressure_psig=data[f"valve{row}_set_pressure"],
                capacity=data[f"valve{row}_capacity"],
                inlet_nps=data.get(f"valve{row}_size"),
                role=data.get(f"valve{row}_role", Role.MAIN),
            )
            for row in self.used_rows
        ]

    def given(self) -> list[tuple[str, str]]:
        typed, lines = self.with_units(), super().given()
        for row, valve in enumerate(self.valves(), 1):
            parts = [f"set at {typed[f'valve{row}_set_pressure']}", typed[f"valve{row}_capacity"]]
            parts += [f"NPS {typed[f'valve{row}_size']}"] if valve.inlet_nps else []
            parts += [valve.role.label.lower()] if len(self.roles) > 1 else []
            lines.append((f"Valve {row}", ", ".join(parts)))
        return lines


class SteamEquipmentForm(EquipmentForm):
    capacity_field = SteamCapacity
