"""One operation for each calculator."""

from dataclasses import asdict
from functools import partial
from typing import Any

from rest_framework import serializers

from calculations.working import Finding, Step
from certification.api.core.forms import Units, is_metric, valid_form
from certification.api.core.operations import Call
from certification.api.core.outputs import Output, of_dataclass
from certification.api.core.routes import Routes
from certification.calculators.answers import Figure
from certification.calculators.forms import CalculatorForm
from certification.calculators.registry import CALCULATORS

routes = Routes("Calculators", public=True)


class CalculatorOut(Output):
    slug = serializers.CharField()
    title = serializers.CharField()
    summary = serializers.CharField()
    clause = serializers.CharField()


class Calculators(Output):
    results = CalculatorOut(many=True)


class ComputedFigure(Output):
    label = serializers.CharField()  # type: ignore[assignment]
    value = serializers.FloatField(help_text="In US units, and not rounded.")
    unit = serializers.CharField()
    shown = serializers.FloatField(help_text="In the system of `units`, rounded to the safe side.")
    shown_unit = serializers.CharField()


class Calculation(Output):
    figures = ComputedFigure(many=True, help_text="The first is the one that was asked for.")
    steps = of_dataclass(Step)(many=True)
    findings = of_dataclass(Finding)(many=True)
    acceptable = serializers.BooleanField(allow_null=True, help_text="Null where nothing was judged.")
    provisional = serializers.BooleanField(
        help_text="True where it is acceptable only as far as it could be checked. The warnings say what is missing."
    )


@routes.get("calculators/", Calculators)
def list_calculators(call: Call) -> dict[str, Any]:
    """Every calculator."""
    names = CalculatorOut().fields.keys()
    return {"results": [{name: getattr(one, name) for name in names} for one in CALCULATORS.values()]}


def calculate(calculator: type[CalculatorForm], call: Call) -> dict[str, Any]:
    answer = valid_form(call, calculator).work_out()
    return vars(answer) | {"figures": [_figure(figure, is_metric(call)) for figure in answer.figures]}


def _figure(figure: Figure, metric: bool) -> dict[str, Any]:
    _, shown, unit = figure.shown(metric)
    return asdict(figure) | {"shown": shown, "shown_unit": unit}


for _slug, _calculator in CALCULATORS.items():
    routes.get(
        f"calculators/{_slug}/",
        Calculation,
        query=Units,
        form=_calculator,
        name=f"calculate_{_slug.replace('-', '_')}",
        about=f"{_calculator.title}\n{_calculator.summary} ({_calculator.clause})",
    )(partial(calculate, _calculator))
