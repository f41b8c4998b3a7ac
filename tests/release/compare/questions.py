"""A question is plain JSON that describes a call or a command, so that any tree can be asked it."""

import csv
import io

_TERMS = {
    "section": "Section",
    "method": "Method",
    "fluid": "Fluid",
    "service": "Service",
    "blowdown": "Blowdown",
    "device_kind": "DeviceKind",
    "area_basis": "AreaBasis",
    "configuration": "Configuration",
    "capacity_unit": "CapacityUnit",
}


def call(name, /, *args, **kwargs):
    """A call of a function or class in ``calculations``. Its arguments may be calls. None is left out."""
    given = {key: _typed(key, value) for key, value in kwargs.items() if value is not None}
    return {"call": f"calculations.{name}", "args": list(args), "kwargs": given}


def term(kind, value):
    return call(f"vocabulary:{kind}", value)


def _typed(key, value):
    if key == "test_date":
        return {"call": "datetime:date.fromisoformat", "args": [value], "kwargs": {}}
    if key == "fluids":
        return [term("Fluid", fluid) for fluid in value]
    return term(_TERMS[key], value) if key in _TERMS else value


def reading(question, *attributes):
    """The answer is these attributes of the result."""
    return question | {"read": attributes}


def command(name, *arguments, files=None, **options):
    """An option that is True is a flag, and one that is None or False is left out."""
    words = [str(argument) for argument in arguments]
    for option, value in options.items():
        flag = f"--{option.replace('_', '-')}"
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words.append(f"{flag}={value}")
    return {"command": name, "arguments": words, "files": files or {}}


def as_csv(rows):
    """``rows`` are dicts by heading."""
    headings = dict.fromkeys(heading for row in rows for heading, value in row.items() if value is not None)
    text = io.StringIO()
    writer = csv.DictWriter(text, list(headings), extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
