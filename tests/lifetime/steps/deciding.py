"""A reviewer's decisions on reports, designs, certifications and doubts."""

from django.utils import timezone

from certification.evidence.actions import close_doubt
from certification.evidence.changes import changes_since
from certification.evidence.models import Doubt
from certification.register.actions import standing
from certification.register.status import Standing
from certification.reviews import actions
from certification.reviews.actions.designs import decisions_for
from certification.reviews.queries import waiting_revisions
from tests.factories.organizations import PASSWORD
from tests.lifetime.ledger import Pass
from tests.lifetime.steps.production import certifications
from tests.lifetime.steps.signing import reports
from tests.lifetime.steps.step import reviewers, step


def submitted():
    return reports("submitted")


def open_doubts():
    return Doubt.objects.filter(closed_at=None).order_by("pk")


def _assignee(report):
    assigned = reviewers(report).filter(assigned_reviews__report=report)
    return assigned or reviewers(report)


@step(10, submitted, _assignee, reaches_back=True)
def accept_report(walk, report, by):
    test, today = getattr(report.series, "production_test", None), timezone.localdate()
    before = test and Standing(test.permission.certification, test.permission.holder).on(today)
    actions.accept_report(report.pk, password=PASSWORD, by=by)
    walk.remark = report.evaluation.verdict
    ledger = walk.ledger
    if test is None:
        if report.series.revision.design.device_kind == "disk-combination":
            ledger.unsettle()  # its valve may be another now
        return
    ledger.unsettle(report.series_id)
    if report.evaluation.verdict != "refused":
        ledger.second_failures.pop(report.series_id, None)
    if report.evaluation.verdict == "acceptable":
        for other in test.permission.production_tests.all():
            ledger.second_failures.pop(other.series_id, None)
        days = sorted(report.series.runs.values_list("test_date", flat=True))
        is_first = all(one.series_id != report.series_id for one in ledger.passes)
        certain = is_first and days[0] == today and before in ("pending", "lapsed")
        ledger.passes.append(Pass(report.series_id, days[-1], today, certain))


@step(1, submitted, _assignee)
def return_report(walk, report, by):
    actions.return_report(report.pk, reason="A reading looks wrong", by=by)


@step(1, submitted, _assignee)
def reject_report(walk, report, by):
    actions.reject_report(report.pk, reason="The rig leaked", by=by)


@step(0.5, submitted, reviewers)
def take_review(walk, report, by):
    actions.assign(report.pk, assignee_id=by.pk, by=by)


@step(3, waiting_revisions, reviewers)
def decide_design(walk, revision, by):
    decisions = list(decisions_for(revision))
    walk.remark = walk.one_of(decisions + decisions[:1])
    actions.decide_design(revision.pk, decision=walk.remark, reason="As the drawing shows", by=by)


@step(0.3, certifications, reviewers)
def suspend(walk, certification, by):
    standing.suspend(certification.pk, reason="A complaint", by=by)
    walk.ledger.suspended.add(certification.pk)


@step(0.3, certifications, reviewers)
def withdraw_certification(walk, certification, by):
    standing.withdraw(certification.pk, reason="The maker asks for it", by=by)
    walk.ledger.withdrawn.add(certification.pk)


@step(2, lambda: certifications().filter(interruptions__isnull=False, interruptions__ended_on=None), reviewers)
def reinstate(walk, certification, by):
    standing.reinstate(certification.pk, reason="It is settled", by=by)
    for interrupted in (walk.ledger.suspended, walk.ledger.withdrawn):
        interrupted.discard(certification.pk)


@step(0.5, certifications, reviewers)
def transfer(walk, certification, by):
    design = certification.design
    buyer = walk.one_of(standing.possible_holders(design).exclude(memberships=None).order_by("pk"))
    standing.transfer(certification.pk, to=buyer.pk, reason="Sold", by=by)
    walk.ledger.transferred.add(design.pk)
    walk.ledger.picked -= set(design.revisions.values_list("series", flat=True))


@step(2.5, open_doubts, reviewers)
def decide_doubt(walk, doubt, by):
    changes = list(changes_since(doubt))
    walk.remark = decision = walk.one_of(["stands", "stands", "suspended", *["amended"] * 3 * bool(changes)])
    change = walk.one_of(changes) if decision == "amended" else ""
    was_interrupted = doubt.certification.interruptions.filter(ended_on=None).exists()
    close_doubt(doubt.pk, decision=decision, reason="I have read the file", change=change, by=by)
    if decision == "suspended" and doubt.permission_id:
        walk.ledger.ended.add(doubt.certification_id)
    elif decision == "suspended" and not was_interrupted:
        walk.ledger.suspended.add(doubt.certification_id)
