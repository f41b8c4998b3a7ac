from django import forms, template

register = template.Library()


@register.filter
def size_rows(form: forms.Form) -> list[list[tuple[forms.BoundField, str]]]:
    """The fields of each size in a correction, each with its label less the size's name."""
    rows: dict[str, list[tuple[forms.BoundField, str]]] = {}
    for field in form:
        if field.name.startswith("size_"):
            rows.setdefault(field.name.split("_")[1], []).append((field, str(field.label).rpartition(", ")[2]))
    return list(rows.values())
