"""A holder asks for production tests, first or renewing."""

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, required
from certification.common.records import lock
from certification.jobs.mail import send_mail
from certification.organizations.roles import belongs_to, people_of, require, require_impartial_reviewer, reviewers
from certification.register.actions.permissions import permission_of
from certification.register.queries import visible_certifications
from certification.renewals.actions.shared import refuse_second_test, refuse_withdrawn
from certification.renewals.models import TestRequest
from certification.renewals.queries import builders, open_requests, schedule_address
from certification.renewals.rules import why_untestable


@transaction.atomic
def request_tests(certification_id: int, *, holder_id: int, by: User, note: str = "") -> TestRequest:
    certification = get_object_or_404(visible_certifications(by), pk=certification_id)
    holder = get_object_or_404(builders(certification), pk=holder_id)
    require(belongs_to(by, holder), "the company whose samples are to be tested")
    refuse_withdrawn(certification)
    if cause := why_untestable(certification):
        raise Conflict(cause)
    permission = permission_of(certification, holder)
    refuse_second_test(permission)
    if permission.test_requests.filter(closed_on=None).exists():
        raise Conflict("Production tests have been asked for already. A reviewer picks the samples next.")
    asked = permission.test_requests.create(note=note.strip(), asked_by=by, asked_on=timezone.localdate())
    trail.record("permission.tests_requested", permission, by=by)
    send_mail(
        reviewers(),
        subject=f"{certification.design} ({certification}): {holder} asks for production tests",
        body=f"{holder} asks for samples of {certification.design} to be picked and tested.\n\n{asked.note}",
        link=schedule_address(certification.pk, holder.pk),
    )
    return asked


@transaction.atomic
def decline_request(request_id: int, *, reason: str, by: User) -> TestRequest:
    asked = lock(open_requests(by), request_id)
    permission = asked.permission
    require_impartial_reviewer(by, permission.holder, permission.certification.holder)
    if asked.closed_on:
        raise Conflict("This request has been answered already.")
    asked.closed_on = timezone.localdate()
    asked.save()
    trail.record("permission.test_request_declined", permission, by=by, reason=required(reason))
    send_mail(
        people_of(permission.holder),
        subject=f"{permission.certification.design} ({permission.certification}): request for tests declined",
        body=f"No samples will be picked for now.\n\n{reason.strip()}",
        link=permission.get_absolute_url(),
    )
    return asked
