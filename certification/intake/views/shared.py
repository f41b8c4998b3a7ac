from collections.abc import Callable
from functools import wraps

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from calculations.errors import Refusal
from certification.common.pages import Request
from certification.sheets import SheetError
from certification.sheets.problems import by_cause
from certification.testruns.models import Series
from certification.testruns.queries import workable_series


def taking_runs(view: Callable[[Request, Series], HttpResponse]) -> Callable[..., HttpResponse]:
    """For a page that is of use only while its series can change."""

    @wraps(view)
    def guarded(request: Request, pk: int) -> HttpResponse:
        series = get_object_or_404(workable_series(request.user), pk=pk)
        if series.frozen or series.abandoned_at:
            messages.error(
                request, f"This series takes no more runs: it is {'frozen' if series.frozen else 'abandoned'}."
            )
            return redirect(series)
        return view(request, series)

    return guarded


def sentences(refusal: Refusal) -> list[str]:
    """Without the options of the command line."""
    if isinstance(refusal, SheetError):
        return [*(question.text for question in refusal.questions), *map(str, by_cause(refusal.faults))]
    return list(refusal.problems)
