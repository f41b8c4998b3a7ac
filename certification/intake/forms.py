"""The upload, and the answers and corrections on its preview."""

from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.forms import BoundField

from certification.intake.preview import Preview
from certification.intake.resending import CHOICE_KEY, ChangedRow
from certification.sheets import Question, limits
from certification.sheets.columns import READ_COLUMNS
from certification.sheets.files.encodings import CODE_PAGES
from certification.sheets.options import IGNORE
from certification.sheets.sources import units_for
from certification.sheets.table import Understanding

_COLUMN_CHOICES = [(IGNORE, "Not read"), *((column.field, column.name) for column in READ_COLUMNS)]
_SETTLED = {
    "decimal": ("Decimal mark", {"point": "Point", "comma": "Comma"}),
    "date_order": ("Order of dates", {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}),
    "encoding": ("Code page", CODE_PAGES),
}


class UploadForm(forms.Form):
    sheet = forms.FileField(
        allow_empty_file=True,
        help_text=f"CSV, TSV, xlsx, xls or ods, up to {limits.MOST_BYTES // 1024**2} MB. One row a run.",
    )


class PreviewForm(forms.Form):
    """A field for each open question, each earlier answer, each row that changes a run, and each column of the file."""

    def __init__(self, preview: Preview, answers: Mapping[str, str], **options: Any) -> None:
        super().__init__(**options)
        self._answers, self._columns = answers, preview.table.columns
        self._keys: dict[str, str] = {}
        self._changed = preview.outlook.changed
        for index, question in enumerate(preview.questions):
            self._add_question(f"question_{index}", question)
        for index, question in enumerate(preview.answered):
            self._add_question(f"answered_{index}", question, initial=answers[question.key])
        for index, row in enumerate(self._changed):
            offered = [(one.value, one.label) for one in row.choices]
            shown = {"widget": forms.RadioSelect, "initial": row.choice.value}
            self._add(f"changed_{index}", CHOICE_KEY + row.place, f"What to do with {row.place}", offered, **shown)
        for key, (label, choices_by_value) in _SETTLED.items():
            if answers.get(key):
                self._add(f"settled_{key}", key, label, choices_by_value.items(), initial=answers[key])
        for index, understood in enumerate(self._columns):
            self._add_column(index, understood, asked=f"unit:{understood.heading}" in preview.table.questions)

    def _add_question(self, name: str, question: Question, **options: Any) -> None:
        few = len(question.choices) <= 4
        choices = question.choices if few else (("", "Choose"), *question.choices)
        widget = forms.RadioSelect if few else forms.Select
        self._add(name, question.key, question.text, choices, widget=widget, **options)

    def _add_column(self, index: int, understood: Understanding, asked: bool) -> None:
        heading, column = understood.heading, understood.column
        field = column.field if column else IGNORE
        self._add(f"column_{index}", f"column:{heading}", f"Meaning of {heading}", _COLUMN_CHOICES, initial=field)
        if column and column.units and not asked:
            units = dict.fromkeys((understood.unit, *units_for(column)))
            choices = [(unit, unit.lstrip("Δ") or "As in each cell") for unit in units]
            self._add(f"unit_{index}", f"unit:{heading}", f"Unit of {heading}", choices, initial=understood.unit)

    def _add(self, name: str, key: str, label: str, choices: Any, **options: Any) -> None:
        self.fields[name] = forms.ChoiceField(label=label, choices=list(choices), required=False, **options)
        self._keys[name] = key

    def questions(self) -> list[BoundField]:
        return [field for field in self if field.name.startswith("question_")]

    def answered(self) -> list[BoundField]:
        return [field for field in self if field.name.startswith("answered_")]

    def changed_rows(self) -> list[tuple[ChangedRow, BoundField]]:
        return [(row, self[f"changed_{index}"]) for index, row in enumerate(self._changed)]

    def settled(self) -> list[BoundField]:
        return [field for field in self if field.name.startswith("settled_")]

    def columns(self) -> Iterator[dict[str, Any]]:
        for index, understood in enumerate(self._columns):
            heading, unit = understood.heading, f"unit_{index}"
            yield {
                "understood": understood,
                "meaning": self[f"column_{index}"],
                "unit": self[unit] if unit in self.fields else None,
                "corrected": bool({f"column:{heading}", f"unit:{heading}"} & set(self._answers)),
            }

    def new_answers(self) -> dict[str, str]:
        """The earlier answers with this form's changes. A column that changes its meaning loses its unit."""
        changes = {self._keys[name]: self.cleaned_data[name] for name in self.changed_data if self.cleaned_data[name]}
        for key in [key for key in changes if key.startswith("omit:")]:
            changes[f"column:{changes.pop(key)}"] = IGNORE
        stale = {key.replace("column:", "unit:", 1) for key in changes if key.startswith("column:")}
        return {key: value for key, value in {**self._answers, **changes}.items() if key not in stale}
