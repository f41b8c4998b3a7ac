import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from certification.common.errors import Conflict
from certification.files.store import read
from certification.testruns import actions
from tests.factories import testruns
from tests.factories.organizations import person
from tests.factories.reports import rendered, sign
from tests.factories.signing import inspected

pytestmark = pytest.mark.django_db(transaction=True)


def winners(*acts):
    """Start all at once, each on its own connection. Whoever loses must be told so."""
    start = threading.Barrier(len(acts))

    def attempt(act):
        start.wait()
        try:
            act()
        except Conflict:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(acts)) as pool:
        return list(pool.map(attempt, acts))


@pytest.mark.real_signatures
def test_of_two_signatures_at_once_one_is_kept(world):
    report, colleague = rendered(world), person("colleague", world.maker, is_signer=True)
    assert sum(winners(lambda: sign(report, world.observer), lambda: sign(report, world.observer))) == 1
    assert sum(winners(lambda: sign(report, world.engineer), lambda: sign(report, colleague))) == 1
    report.refresh_from_db()
    in_the_file = [one.name for one in inspected(read(report.file)).signatures]
    assert in_the_file == [one.signer.name for one in report.signatures.all()]
    assert len(in_the_file) == 2


def test_a_new_run_and_a_signature_never_both_succeed(world):
    report, new = rendered(world), [actions.NewRun(testruns.steam_run("V-200"))]
    signed, added = winners(
        lambda: sign(report, world.observer), lambda: actions.add_runs(report.series_id, new, by=world.engineer)
    )
    assert signed != added
    assert (report.signatures.count(), report.series.runs.count()) == ((1, 9) if signed else (0, 10))
