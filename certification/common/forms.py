"""Forms in Bootstrap's dress, with no per-form effort."""

from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.forms.widgets import ChoiceWidget


class BoundField(forms.BoundField):
    def build_widget_attrs(self, attrs: dict[str, Any], widget: forms.Widget | None = None) -> dict[str, Any]:
        attrs = super().build_widget_attrs(attrs, widget)
        widget = widget or self.field.widget
        if isinstance(widget, forms.Select):
            style = "form-select"
        elif isinstance(widget, forms.CheckboxInput):
            style = "form-check-input"
        else:
            style = "choices" if isinstance(widget, ChoiceWidget) else "form-control"
        classes = [widget.attrs.get("class"), style, self.errors and "is-invalid"]
        return attrs | {"class": " ".join(name for name in classes if name)}


class Renderer(TemplatesSetting):
    form_template_name = "common/form.html"
    field_template_name = "common/field.html"
    bound_field_class = BoundField


class DateField(forms.DateField):
    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")
    input_formats = ["%Y-%m-%d"]


class TextField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 3})

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"max_length": 5000, **options})


class ReasonForm(forms.Form):
    reason = TextField(help_text="It stays in the record's history.")
