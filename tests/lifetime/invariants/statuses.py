"""3. Every public status is true: it has its cause among the things that people did in this walk."""

from datetime import timedelta

from django.utils import timezone

from certification.register.annotations import permissions_on
from certification.reports.models import Report
from tests.lifetime.invariants.invariant import Invariant

TERM = timedelta(5 * 365 + 2)
WINDOW = timedelta(185)
TO_REMEDY = timedelta(60)


class StatusesAreTrue(Invariant):
    def check(self, taken):
        for permission in permissions_on().select_related("certification__design", "certification__listing", "holder"):
            for cause, holds in self._claims(permission):
                self.require(holds, f"{permission} reads “{permission.status}”, which needs that {cause}.")

    def _claims(self, permission):
        ledger, today = self.walk.ledger, timezone.localdate()
        certification, status = permission.certification, permission.status
        own = set(permission.production_tests.values_list("series", flat=True))
        passes = [one for one in ledger.passes if one.series_id in own]
        standing = [one for one in passes if one.series_id in ledger.picked]
        withdrawn = certification.pk in ledger.withdrawn or not certification.current.entries
        if status == "company_closed":
            yield "the company has closed", permission.holder.status == "closed"
            return
        yield "it is withdrawn just if that was decided or no figure is left", (status == "withdrawn") == withdrawn
        suspended = certification.pk in ledger.suspended and not withdrawn
        yield "it is suspended just if that was decided", (status == "suspended") == suspended
        if status == "renewal_under_review":
            in_review = Report.objects.filter(series__in=own, status="submitted", evaluation__verdict="acceptable")
            yield "a report of samples that passed is with the reviewers", in_review.exists()
        if status == "revoked":
            yield "a sample failed or a reviewer ended it", own & ledger.ever_short or certification.pk in ledger.ended
        if status in ("lapsed", "renewal_under_review", "unauthorized"):
            yield "it once had a term", passes or certification.imported
        if status in ("pending", "lapsed", "renewal_under_review"):
            running = [one for one in standing if one.certain and today <= one.accepted_on + TERM - timedelta(2)]
            yield "no grant of the last five years stands", not running
        if status == "unauthorized":
            yield "an authorization is lacking", not (_builds(permission) and _has_stamp(permission))
        if status == "current":
            yield "the company builds the type and has its stamp", _builds(permission) and _has_stamp(permission)
            in_term = any(today <= max(one.accepted_on, one.tested_on + WINDOW) + TERM for one in standing)
            came_with_it = certification.imported and certification.design_id not in ledger.transferred
            yield "samples picked since the last transfer passed within the term", in_term or came_with_it
            failures = [day for series_id, day in ledger.second_failures.items() if series_id in own]
            yield "no second failure is over 60 days old", all(today <= day + TO_REMEDY for day in failures)
        cancelled = permission.production_tests.filter(outcome="cancelled")
        for test in cancelled.filter(series__in={series_id for series_id, _ in ledger.short}):
            yield f"{test} was not cancelled past a failed sample", _made_good(test, ledger)


def _made_good(test, ledger):
    tested = {run.data["serial"] for run in test.series.runs.all()}
    failed = {serial for series_id, serial in ledger.short if series_id == test.series_id}
    return all(test.samples.filter(replaces=serial, serial__in=tested - failed).count() >= 2 for serial in failed)


def _builds(permission):
    certification = permission.certification
    assembles = certification.design.assembler_authorizations.filter(assembler=permission.holder, ended_on=None)
    return certification.holder_id == permission.holder_id or assembles.exists()


def _has_stamp(permission):
    today = timezone.localdate()
    held = permission.holder.authorizations.filter(designator=permission.certification.design.designator)
    return held.filter(valid_from__lte=today, valid_until__gte=today).exclude(withdrawn_from__lte=today).exists()
