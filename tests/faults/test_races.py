"""Races on PostgreSQL in a forced order: the second step begins when the first has done its work but not committed."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from certification.common.errors import Conflict
from certification.files.store import read
from certification.jobs import queue
from certification.operations import integrity
from certification.register.models import Certification
from certification.reviews.actions import return_report
from certification.testruns import actions
from tests.factories import reports, reviews, testruns
from tests.factories.organizations import person
from tests.factories.signing import inspected
from tests.faults.steps import add_runs
from tests.harness.processes import wait_until


@pytest.fixture
def race(installation):
    """Gives what each of two steps was told: nothing, if it went through."""

    def told(step):
        try:
            step()
        except Conflict as conflict:
            return str(conflict)
        finally:
            connection.close()
        return ""

    def run(first, second):
        with ThreadPoolExecutor(2) as pool, installation.holding_up_the_trail() as held_up:
            steps = [pool.submit(told, first)]
            held_up()
            steps.append(pool.submit(told, second))
            wait_until(lambda: _waiting() == 2, "the second step to wait")
        assert not list(integrity.problems())
        return [step.result() for step in steps]

    return run


def _waiting():
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM pg_locks WHERE NOT granted")
        return cursor.fetchone()[0]


def signers(report):
    report.refresh_from_db()
    in_the_file = [one.name for one in inspected(read(report.file)).signatures]
    assert in_the_file == [one.signer.name for one in report.signatures.all()]
    return in_the_file


@pytest.mark.real_signatures
def test_a_double_click_and_two_signers_give_one_signature_each(world, race):
    report, colleague = reports.rendered(world), person("colleague", world.maker, is_signer=True)
    won, lost = race(lambda: reports.sign(report, world.observer), lambda: reports.sign(report, world.observer))
    assert not won and "You have signed" in lost
    won, lost = race(lambda: reports.sign(report, colleague), lambda: reports.sign(report, world.engineer))
    assert not won and "does not wait for your signature" in lost
    assert signers(report) == ["Test Observer", "Test Colleague"]


@pytest.mark.real_signatures
@pytest.mark.parametrize(("order", "status", "certified"), [(1, "accepted", 1), (-1, "returned", 0)])
def test_accept_against_return(world, race, order, status, certified):
    report = reports.submitted(world)
    steps = [
        lambda: reviews.accept(report, world.reviewer),
        lambda: return_report(report.pk, reason="A reason", by=world.reviewer),
    ]
    won, lost = race(*steps[::order])
    assert not won and "is not in review" in lost
    assert (len(signers(report)), report.status, Certification.objects.count()) == (2 + certified, status, certified)


@pytest.mark.parametrize(("order", "told", "signatures", "runs"), [(1, "frozen", 1, 9), (-1, "has changed", 0, 10)])
def test_a_signature_against_a_new_run(world, race, order, told, signatures, runs):
    report, new = reports.rendered(world), [actions.NewRun(testruns.steam_run("V-200"))]
    steps = [
        lambda: reports.sign(report, world.observer),
        lambda: actions.add_runs(report.series_id, new, by=world.engineer),
    ]
    won, lost = race(*steps[::order])
    assert not won and told in lost
    assert (report.signatures.count(), report.series.runs.count()) == (signatures, runs)


def test_two_acceptances_draw_two_numbers(world, race):
    first, second = reports.submitted(world), reports.submitted(world)
    colleague = person("colleague", world.body, is_signer=True)
    assert race(lambda: reviews.accept(first, world.reviewer), lambda: reviews.accept(second, colleague)) == ["", ""]
    numbers = dict(Certification.objects.values_list("listing__reports", "number"))
    assert numbers == {first.pk: "RC-00001", second.pk: "RC-00002"}


def test_an_evaluation_that_began_before_a_new_run_was_committed_is_dropped(world, race):
    series, new = testruns.opened(world), [actions.NewRun(testruns.steam_run("V-200"))]
    add_runs(world, series)
    race(lambda: actions.add_runs(series.pk, new, by=world.engineer), lambda: actions.evaluate_series(series.pk))
    assert not series.evaluations.exists()
    queue.drain()
    assert [len(evaluation.runs) for evaluation in series.evaluations.all()] == [10]
