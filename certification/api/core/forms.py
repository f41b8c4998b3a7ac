"""Read a question through the form of its page, so that both take the same figures and units."""

from collections.abc import Callable
from typing import TypeVar

from django.forms import BooleanField
from rest_framework.exceptions import ValidationError

from certification.api.core.inputs import Choice, Input
from certification.api.core.operations import Call
from certification.calculators.forms import CalculatorForm

F = TypeVar("F", bound=CalculatorForm)


class Units(Input):
    units = Choice(["us", "metric"], default="us", help_text="How a figure that carries no unit is read.")


def is_metric(call: Call) -> bool:
    """The address alone decides, so that it means the same whoever sends it."""
    return call.query.get("units") == "metric"


def valid_form(call: Call, make: Callable[..., F], *, strict: bool = True) -> F:
    """``strict`` refuses a parameter that the form does not read: an answer that ignored it could be wrong."""
    given = call.request.query_params
    form = make(given, metric=is_metric(call))
    problems = {name: list(messages) for name, messages in form.errors.items()}
    for name, values in given.lists():
        if name not in form.fields:
            if strict and name not in call.query:
                problems[name[:100]] = ["There is no such input here."]
        elif len(values) > 1:
            problems[name] = ["It is given more than once."]
        elif isinstance(form.fields[name], BooleanField) and values[0].lower() not in ("true", "false"):
            problems[name] = ["Give true or false."]
    if problems:
        raise ValidationError(problems)  # type: ignore[arg-type]
    return form
