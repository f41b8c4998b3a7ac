"""What a new version of the rules, and the first version that has links, make of stored records."""

from dataclasses import replace
from importlib import import_module

import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.urls import reverse
from django.utils import timezone

from calculations import editions
from certification.designs.models import Size
from certification.evidence import actions
from certification.evidence.actions import new_rules
from certification.evidence.models import Doubt, Ground, Link, RulesCheck
from certification.jobs import queue, runner
from certification.jobs.models import Mail
from certification.operations import installation
from certification.register.actions import standing
from certification.reviews.actions import reject_report
from certification.signing import certificates
from tests.certification.reports.test_new_rules import (  # noqa: F401
    LATER,
    blocked,
    lowered,
    stricter_on_input,
    the_same,
    upgrade,
)
from tests.factories import combinations, doubts, pairings, register, renewals, reviews, testruns
from tests.factories.api import Api


@pytest.fixture
def later_rules(monkeypatch, upgrade):  # noqa: F811
    def install(change, **options):
        monkeypatch.setattr(editions, "RULES_VERSION", LATER)
        upgrade(change, **options)

    return install


def raised(result, runs):
    (group,) = result.results
    return replace(result, results=(replace(group, certified=0.86, figure=replace(group.figure, value=0.86)),))


def broken(result, runs):
    raise ZeroDivisionError


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lowered, "stored 0.855, recomputed 0.8"),
        (blocked, "could no longer be signed. The humidity"),
        (stricter_on_input, "data is now refused"),
        (broken, "could not be judged again"),
    ],
)
def test_a_report_that_new_rules_do_not_confirm_is_in_doubt_once(world, certification, later_rules, change, words):
    later_rules(change)
    doubt = doubts.on_figures(certification)
    assert words in doubt.grounds.get().summary
    assert words in Mail.objects.get(subject__startswith="In doubt", recipient=world.engineer.email).body
    assert [listing.figures[0].value for listing in certification.listings.all()] == [0.855]
    doubts.closed(world, doubt)
    installation.prepare()
    queue.drain()
    assert doubts.subjects() == []


@pytest.mark.parametrize("change", [the_same, raised])
def test_a_figure_that_would_be_no_lower_is_not(certification, later_rules, change):
    later_rules(change)
    assert RulesCheck.objects.values_list("done", "failed").get(finished_at__isnull=False) == (2, 0)
    assert doubts.subjects() == []


def test_the_body_sees_the_progress_and_impossible_geometry_is_doubted(world, later_rules, monkeypatch, client_of):
    impossible, _, _ = (register.certification(world, f"OLD-{number}") for number in range(3))
    Size.objects.filter(listings=impossible.listing, name="1D2").update(area_in2=12.57)  # as an earlier release let in
    monkeypatch.setattr(new_rules, "BATCH", 2)
    later_rules(the_same, start=False)
    for _ in range(2):
        actions.start_rules_check()
    assert runner.run_next()
    client = client_of(world.reviewer)
    assert "2 of 3 accepted reports" in client.get("/").text
    assert "2 of 3 are done" in client.get(reverse("evidence:list")).text
    queue.drain()
    assert doubts.subjects() == [(impossible.number, "")]
    (check,) = Api(world.administrator).results("rules-checks/")
    assert (check["done"], check["failed"], bool(check["finished_at"])) == (3, 1, True)


def migrated():
    """The links and open doubts as they are, and as the migration makes them from the other tables."""

    def state():
        links = Link.objects.values_list("report", "kind", "record_id", "last_test_date")
        found = Doubt.objects.values_list("certification", "term", "source", "follows__source")
        return set(links), set(found), set(Doubt.objects.values_list("certification", "term", "own_grounds__cause"))

    live = state()
    Doubt.objects.update(follows=None)
    for model in (Doubt, Ground, Link, Mail):
        model.objects.all().delete()
    apps = MigrationLoader(connection).project_state(("evidence", "0003_stored_reports")).apps
    import_module("certification.evidence.migrations.0003_stored_reports").link_stored_reports(apps, None)
    return live, state()


def test_the_migration_finds_what_was_withdrawn_or_changed_and_the_next_start_tells_of_it(world, stamped):
    renewals.corrected(world, stamped.permissions.get(holder=world.maker).production_tests.get(), 0, 0.94)
    series = stamped.current.reports.get().series
    reviews.corrected(world, series, 1, steam_quality_pct=99.5)
    doubts.withdrawn(world, "observer")
    live, stored = migrated()
    assert stored == live
    assert len(stored[1]) == 7
    for _ in range(2):
        installation.prepare()
    assert Mail.objects.filter(subject__startswith="In doubt").count() == 3
    assert Doubt.objects.count() == 7


def test_the_migration_follows_joined_runs(world, joined):
    reject_report(joined[0].pk, reason="The rig leaked.", by=world.reviewer)
    live, stored = migrated()
    assert stored == live
    assert doubts.subjects() == [(joined[1].number, "")]


def test_the_migration_passes_over_a_calibration_that_was_replaced_before_signing(world):
    series = testruns.evaluated(world)
    doubts.withdrawn(world)
    doubts.recalibrated(world)
    reviews.certified(world, series)
    live, stored = migrated()
    assert stored == live
    assert doubts.subjects() == []


def test_the_migration_finds_a_doubted_signature_and_a_suspended_valve(world, certification):
    combinations.disk(world)
    revision = combinations.combination(world)
    combinations.named(world, revision, valve := pairings.listed_valve(world))
    combination = register.certification(world, revision=revision, figures=[pairings.FACTOR])
    standing.suspend(valve.pk, reason="A field failure", by=world.reviewer)
    stolen = certificates.latest_of(world.observer)
    certificates.revoke(stolen.pk, by=world.administrator, reason="Stolen", doubted_from=timezone.localdate())
    live, stored = migrated()
    assert stored == live
    assert doubts.subjects() == [(certification.number, ""), (combination.number, "")]
