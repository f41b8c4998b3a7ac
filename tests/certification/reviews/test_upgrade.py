from importlib import import_module

from django.apps import apps

from certification.designs.models import Revision
from certification.reviews import actions
from certification.testruns.models import Series
from tests.factories import reports, reviews, testruns


def test_decisions_from_before_the_upgrade_reach_their_series_and_revisions(world):
    report = reports.submitted(world)
    testruns.opened(world, report.series.revision)
    actions.reject_report(report.pk, reason="A reason", by=world.reviewer)
    revision = reviews.revised(report.series.revision, "editorial")
    actions.decide_design(revision.pk, decision="tests_required", reason="A reason", by=world.reviewer)
    Series.objects.update(rejected=False)
    Revision.objects.update(tests_required=False)

    import_module("certification.reviews.migrations.0003_pass_decisions_down").pass_decisions_down(apps, None)
    assert list(Series.objects.filter(rejected=True)) == [report.series]
    assert list(Revision.objects.filter(tests_required=True)) == [revision]
