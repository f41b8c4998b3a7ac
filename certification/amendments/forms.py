"""A kind's fields as a form. The pages, the API and a later confirmation all read their values through it."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.db.models import Model

from calculations.errors import Refusal
from certification.amendments.kind import Kind, Values
from certification.common.forms import TextField

Entered = dict[str, str | bool | list[str]]


class ValuesForm(forms.Form):
    def __init__(self, kind: Kind[Any], record: Model, **options: Any) -> None:
        super().__init__(**options)
        self.fields.update(kind.fields(record))


class ProposalForm(ValuesForm):
    def __init__(self, kind: Kind[Any], record: Model, **options: Any) -> None:
        super().__init__(kind, record, **options)
        self.fields["reason"] = TextField(help_text="Say what went wrong. It stays in the record's history.")

    def entered(self) -> dict[str, Any]:
        return {name: self[name].data for name in self.fields if name != "reason"}


class NoteForm(forms.Form):
    note = TextField(required=False, help_text="It stays with the amendment.")
    shown = forms.CharField(required=False, widget=forms.HiddenInput)


def read_values(kind: Kind[Any], record: Model, given: Mapping[str, Any]) -> tuple[Entered, Values]:
    """The values as they are stored, and as the kind takes them. What is left out keeps its present value."""
    blank = ValuesForm(kind, record)
    if unknown := [name for name in given if name not in blank.fields]:
        known = ", ".join(blank.fields) or "none"
        raise Refusal(*(f"{name[:100]}: there is no such value. These are read: {known}." for name in unknown[:20]))
    entered = {one.name: as_typed(one, given.get(one.name, one.initial)) for one in blank}
    form = ValuesForm(kind, record, data=entered)
    if not form.is_valid():
        raise Refusal(*(f"{one.label}: {error}" for one in form for error in one.errors))
    return entered, form.cleaned_data


def takes_several(field: forms.Field) -> bool:
    return isinstance(field, forms.MultipleChoiceField | forms.ModelMultipleChoiceField)


def as_typed(field: forms.BoundField, value: Any) -> str | bool | list[str]:
    """What a browser would send for the value."""
    if isinstance(field.field, forms.BooleanField):
        if not isinstance(value, bool | None):
            raise Refusal(f"{field.label}: give true or false.")
        return bool(value)
    if not takes_several(field.field):
        return _text(field, value)
    if isinstance(value, str | Mapping) or not hasattr(value or (), "__iter__"):
        raise Refusal(f"{field.label}: give a list.")
    return [_text(field, one) for one in value or ()]


def _text(field: forms.BoundField, value: Any) -> str:
    if isinstance(value, list | tuple | Mapping | bool):
        raise Refusal(f"{field.label}: give a text or a number.")
    return "" if value is None else str(value.pk if isinstance(value, Model) else value)
