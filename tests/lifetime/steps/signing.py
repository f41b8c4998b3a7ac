"""A report, from its request to its second signature, and its revisions."""

from django.db.models import Exists, F, OuterRef

from certification.reports import actions
from certification.reports.models import Report
from certification.testruns.models import Series
from tests.factories.organizations import PASSWORD
from tests.lifetime.steps.step import people, step
from tests.lifetime.steps.testing import editable, either_side


def reports(status):
    return Report.objects.filter(status=status).order_by("pk")


def _without_report():
    current = reports("awaiting_observer").filter(series=OuterRef("pk"), evaluation=OuterRef("evaluation"))
    return editable().filter(~Exists(current)).exclude(evaluation=None)


def _for_observer():
    return reports("awaiting_observer").filter(evaluation__data_version=F("series__data_version"))


@step(7, _without_report, either_side)
def ask_for_report(walk, series, by):
    actions.request_report(series.pk, by=by)


@step(3, lambda: editable().filter(evaluation__provisional=True), lambda series: [series.observer])
def explain_runs(walk, series, by):
    texts = {number: "Wet steam" for number, result in series.evaluation.numbered_results if not result.counts}
    actions.explain_runs(series.pk, texts, by=by)


@step(10, _for_observer, lambda report: [report.series.observer])
def sign_as_observer(walk, report, by):
    actions.sign_report(report.pk, by=by, password=PASSWORD)


@step(10, lambda: reports("awaiting_manufacturer"), lambda report: people(report.series.owner, is_signer=True))
def sign_as_owner(walk, report, by):
    actions.sign_report(report.pk, by=by, password=PASSWORD)


@step(1.5, lambda: Series.objects.filter(frozen=True, rejected=False).order_by("pk"), either_side)
def start_new_revision(walk, series, by):
    actions.revise(series.pk, reason="Something must be mended", by=by)
