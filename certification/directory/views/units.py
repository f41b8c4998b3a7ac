from urllib.parse import urlencode

from django.http import HttpRequest

from certification.calculators.forms import CalculatorForm
from certification.common.context import wants_metric


def other_units(request: HttpRequest, form: CalculatorForm | None) -> dict[str, str]:
    """The address of the same page in the other system of units, each figure keeping the unit it was typed in."""
    typed = form.with_units() if form else {}
    query = request.GET.dict() | typed | {"units": "us" if wants_metric(request) else "metric"}
    return {"other_units": f"?{urlencode(query)}"}
