from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from certification.common.context import wants_metric
from certification.common.forms import ReasonForm
from certification.common.pages import Request, bound, form_page
from certification.organizations.roles import belongs_to, is_reviewer, require
from certification.register.queries import visible_certifications
from certification.renewals import actions, forms
from certification.renewals.failing import voided_samples
from certification.renewals.models import ProductionTest, Sample
from certification.renewals.queries import builders, open_requests, visible_tests
from certification.renewals.rules import renewable_term, term_rules
from certification.renewals.samples import awaiting_picks

PICKING = "renewals/pick.html"


def schedule(request: Request, pk: int) -> HttpResponse:
    certification = get_object_or_404(visible_certifications(request.user), pk=pk)
    require(is_reviewer(request.user), "a reviewer")
    initial = {"holder": request.GET.get("holder", certification.holder_id)}
    form = bound(
        forms.ScheduleForm, request, certification=certification, metric=wants_metric(request), initial=initial
    )
    return form_page(
        request,
        form,
        lambda _: actions.schedule_test(pk, form.picks(), by=request.user, **form.appointment()),
        title=f"Pick samples of {certification.design} ({certification})",
        submit="Pick these samples",
        done="The samples are picked. The company and the laboratory have been told.",
        template=PICKING,
        certification=certification,
    )


def ask(request: Request, pk: int, holder_id: int) -> HttpResponse:
    certification = get_object_or_404(visible_certifications(request.user), pk=pk)
    holder = get_object_or_404(builders(certification), pk=holder_id)
    require(belongs_to(request.user, holder), "the company whose samples are to be tested")
    listing = certification.current
    permission = certification.permissions.filter(holder=holder).first()
    term = renewable_term(permission) if permission else None
    months = term_rules(term.edition if term else listing.edition).window_months
    return form_page(
        request,
        bound(forms.RequestForm, request),
        lambda data: actions.request_tests(pk, holder_id=holder_id, by=request.user, **data),
        title=f"Ask for production tests of {certification.design}",
        lead=f"A reviewer will pick {listing.samples_in_words} samples made by {holder}, a laboratory and a day. "
        f"To renew a permission, they must be tested in the last {months} months of its term.",
        submit="Ask for tests",
        done="The reviewers have been asked.",
        back=certification,
    )


def decline(request: Request, pk: int) -> HttpResponse:
    asked = get_object_or_404(open_requests(request.user), pk=pk)
    require(is_reviewer(request.user), "a reviewer")
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: actions.decline_request(pk, by=request.user, **data),
        title=f"Decline the request of {asked.permission.holder}",
        submit="Decline",
        done="The company has been told.",
        back=asked.permission,
    )


def further(request: Request, pk: int) -> HttpResponse:
    test = _to_review(request, pk)
    if not (failed := awaiting_picks(test, test.series.current_evaluation)):
        return redirect(test)
    form = _samples_form(forms.FurtherForm, request, test, sorted(failed * test.samples_after_failure))
    days = term_rules(test.series.edition).revocation_days
    return form_page(
        request,
        form,
        lambda data: actions.pick_further(pk, form.picks(), on=data["on"], by=request.user),
        title=f"{test}: pick further samples",
        lead=f"If one of these fails too, the {days} days to revocation begin.",
        submit="Pick these samples",
        done="The samples are picked. The company and the laboratory have been told.",
        back=test,
        template=PICKING,
    )


def change_sample(request: Request, pk: int) -> HttpResponse:
    sample = get_object_or_404(Sample, pk=pk)
    test = _to_review(request, sample.test_id)
    form = _samples_form(forms.ChangeSampleForm, request, test, [sample.replaces])
    return form_page(
        request,
        form,
        lambda data: actions.change_sample(
            pk, form.picks()[0], reason=data["reason"], mistyped=data["mistyped"], by=request.user
        ),
        title=f"{test}: change the sample {sample}",
        submit="Pick this sample",
        back=test,
        template=PICKING,
    )


def move(request: Request, pk: int) -> HttpResponse:
    test = _to_review(request, pk)
    return form_page(
        request,
        bound(forms.DayForm, request, initial={"on": test.scheduled_on}),
        lambda data: actions.move_test(pk, by=request.user, **data),
        title=f"{test}: change the test date",
        submit="Change the date",
        done="The company and the laboratory have been told.",
        back=test,
    )


def remedy(request: Request, pk: int) -> HttpResponse:
    test = get_object_or_404(visible_tests(request.user), pk=pk)
    require(belongs_to(request.user, test.series.owner), "the company whose samples failed")
    return form_page(
        request,
        bound(forms.RemedyForm, request, initial={"cause": test.cause, "remedy": test.remedy}),
        lambda data: actions.state_remedy(pk, by=request.user, **data),
        title=f"{test}: cause and remedy",
        submit="Send to the reviewers",
        done="The reviewers have been told. One of them picks the new samples.",
        back=test,
    )


def cancel(request: Request, pk: int) -> HttpResponse:
    lead = "The test and its runs stay on record, and new samples can be picked."
    for serial, mark in voided_samples(_to_review(request, pk)).items():
        lead += f" A run of {serial} is marked void (“{mark}”). Make sure that the device itself did not fail."
    return _with_reason(request, pk, actions.cancel_test, "Cancel the test", lead)


def fail(request: Request, pk: int) -> HttpResponse:
    days = term_rules(_to_review(request, pk).series.edition).revocation_days
    lead = (
        "For a report that is left unsigned, or further samples that never come. The company must then show cause and "
        f"remedy and pass new tests within {days} days of its second failure, or of today if "
        "there was none."
    )
    return _with_reason(request, pk, actions.record_failure, "Record the failure", lead)


def revoke(request: Request, pk: int) -> HttpResponse:
    lead = "The company may no longer stamp this type from today. Only a new grant restores the permission."
    return _with_reason(request, pk, actions.revoke_now, "Revoke now", lead)


def _with_reason(request: Request, pk: int, action: Callable[..., Any], submit: str, lead: str) -> HttpResponse:
    test = _to_review(request, pk)
    return form_page(
        request,
        bound(ReasonForm, request),
        lambda data: action(pk, by=request.user, **data),
        title=f"{test}: {submit.lower()}",
        lead=lead,
        submit=submit,
        done="The company has been told.",
        back=test,
    )


def _to_review(request: Request, pk: int) -> ProductionTest:
    test = get_object_or_404(visible_tests(request.user), pk=pk)
    require(is_reviewer(request.user), "a reviewer")
    return test


def _samples_form(
    kind: type[forms.SamplesForm], request: Request, test: ProductionTest, replacing: list[str]
) -> forms.SamplesForm:
    certification = test.permission.certification
    return bound(kind, request, certification=certification, replacing=replacing, metric=wants_metric(request))
