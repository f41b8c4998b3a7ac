from typing import Any

from django.db.models import Q
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from calculations.evaluation.results import RunResult, Standing
from certification.audit import trail
from certification.common.listing import Column, Filter, list_page
from certification.common.pages import Request
from certification.common.verdicts import Provisional
from certification.organizations.roles import belongs_to, is_reviewer
from certification.register.queries import visible_certifications
from certification.renewals import comparison, failing
from certification.renewals.models import Outcome, ProductionTest
from certification.renewals.queries import FAILED_SAMPLE, SEARCHED, in_full, open_requests, visible_tests
from certification.renewals.samples import mismatches, unpicked_runs
from certification.renewals.steps import forecast, next_step

COLUMNS = [
    Column("Test", str, "pk"),
    Column("Type", lambda test: str(test.permission.certification.design), "series__revision__design__type_number"),
    Column("Certification", lambda test: test.permission.certification.number, "permission__certification__number"),
    Column("Company", lambda test: test.permission.holder.name, "permission__holder__name"),
    Column("Laboratory", lambda test: test.series.laboratory.name, "series__laboratory__name"),
    Column("Test date", lambda test: test.scheduled_on, "scheduled_on"),
    Column("Outcome", lambda test: test.state, "outcome", badge=True),
]
_OUTCOMES = {value: (str(label), Q(outcome=value)) for value, label in Outcome.choices}
_SAMPLE_STATES = {Standing.COUNTS: "passed", Standing.REPLACED: "failed"}


def test_list(request: Request) -> HttpResponseBase:
    asked = open_requests(request.user).select_related("permission__holder", "permission__certification__design")
    return list_page(
        request,
        in_full(visible_tests(request.user)),
        COLUMNS,
        title="Production tests",
        lead="Samples from production earn the permission to stamp, and renew it.",
        empty="None yet. A company asks for them on the page of its certification; a reviewer picks the samples.",
        search=SEARCHED,
        filters=[Filter("outcome", "Outcome", _OUTCOMES | {"undecided": ("Failed sample, undecided", FAILED_SAMPLE)})],
        template="renewals/list.html",
        asked=asked[:50],
    )


def detail(request: Request, pk: int) -> HttpResponse:
    user = request.user
    test = get_object_or_404(in_full(visible_tests(user)), pk=pk)
    evaluation, step = test.series.current_evaluation, next_step(test)
    acts = {"reviewer": is_reviewer(user), "holder": belongs_to(user, test.series.owner), "anyone": True}
    compared, measure = comparison.rounds(test, user), comparison.measure_of(test)
    context = {
        "test": test,
        "today": timezone.localdate(),
        "forecast": forecast(test),
        "series": test.series,
        "certification": test.permission.certification,
        "sees_certification": visible_certifications(user).contains(test.permission.certification),
        "step": step,
        "takes_step": acts[step.who],
        "is_holder": acts["holder"],
        "samples": _samples(test),
        "undecided": evaluation and failing.awaits_decision(test, evaluation),
        "may_cancel": test.outcome == Outcome.OPEN and not failing.against_cancelling(test, test.series.evaluation),
        "mismatches": mismatches(test, evaluation) if evaluation and test.outcome == Outcome.OPEN else [],
        "corrected_away": failing.corrected_away(test, evaluation, settled_too=True) if evaluation else [],
        "revocation": test.unremedied and test.permission.revocations.filter(ended_on=None, for_failure=True).first(),
        "others": visible_tests(user).filter(permission=test.permission).exclude(pk=pk),
        "rounds": compared,
        "measure": measure,
        "chart": len(compared) > 1 and comparison.chart(compared, measure),
        "entries": trail.history(test),
    }
    return render(request, "renewals/detail.html", context)


def _samples(test: ProductionTest) -> list[dict[str, Any]]:
    evaluation = test.series.current_evaluation
    runs = sorted(
        evaluation.outcome.runs if evaluation else (), key=lambda run: run.standing != Standing.BROKE_CONDITION
    )
    provisional = bool(evaluation and evaluation.provisional)
    results = {run.serial: run for run in runs}
    differing = unpicked_runs(test, evaluation) if evaluation else set()
    return [
        {
            "record": sample,
            "result": results.get(sample.serial),
            "state": "not as picked" if sample.serial in differing else _state(results.get(sample.serial), provisional),
        }
        for sample in test.samples.all()
    ]


def _state(result: RunResult | None, provisional: bool) -> str | Provisional:
    if provisional and result and result.standing == Standing.COUNTS:
        return Provisional("passed")
    return _SAMPLE_STATES.get(result.standing, result.standing) if result else "no result yet"
