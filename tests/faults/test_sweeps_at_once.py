from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

from django.db import connection, transaction
from django.utils import timezone

from calculations.errors import Refusal
from certification.jobs.models import Mail
from certification.register.actions.listings import open_certification
from certification.reminders.sweep import sweep
from certification.renewals.models import ProductionTest
from tests.factories import designs, register, renewals
from tests.factories.organizations import make_world, person


def at_once(count, work):
    """Each in a thread with a connection of its own."""
    barrier = Barrier(count)

    def run(_):
        try:
            barrier.wait()
            return work()
        except Refusal as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(run, range(count)))


def test_sweeps_at_once_send_each_person_one_whole_digest(installation):
    world, today = make_world(), timezone.localdate()
    for number in range(30):
        person(f"colleague{number}", world.maker)
    for number in range(20):
        register.certification(world, f"EX-{number}", term=(today - timedelta(days=900), today + timedelta(days=50)))
    assert sum(at_once(4, sweep)) == 31
    assert set(Counter(Mail.objects.values_list("recipient", flat=True)).values()) == {1}
    assert {mail.body.count("Permission of") for mail in Mail.objects.all()} == {20}


def test_two_reviewers_at_once_open_one_production_test(installation):
    world = make_world()
    certification = register.certification(world)
    outcomes = at_once(2, lambda: renewals.scheduled(world, certification))
    assert ["still open" in str(outcome) for outcome in outcomes].count(True) == 1
    assert ProductionTest.objects.count() == 1


def test_certifications_opened_at_once_get_one_number_each(installation):
    design = designs.revision(make_world()).design

    @transaction.atomic
    def number():
        return open_certification(design, method="slope", fluid="steam", on=timezone.localdate()).number

    assert sorted(at_once(4, number)) == ["RC-00001", "RC-00002", "RC-00003", "RC-00004"]
