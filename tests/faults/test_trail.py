from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection, transaction

from certification.audit import checking, trail
from certification.audit.models import Entry
from certification.common.records import lock
from certification.organizations.models import Organization


def together(*steps):
    def run(step):
        try:
            step()
        finally:
            connection.close()

    with ThreadPoolExecutor(len(steps)) as pool:
        list(pool.map(run, steps))


def test_writers_at_once_make_one_unbroken_chain(world):
    def write():
        for number in range(25):
            with transaction.atomic():
                trail.record("organization.changed", world.maker, by=world.engineer, number=number)
                transaction.set_rollback(number % 5 == 0)

    before = trail.head().number
    together(*[write] * 6)
    assert trail.head().number == Entry.objects.count() == before + 6 * 20
    assert not list(checking.problems())


def test_taking_a_lock_after_writing_an_entry_cannot_deadlock(world):
    both_hold_one = Barrier(2, timeout=60)

    @transaction.atomic
    def entry_then_lock():
        trail.record("organization.changed", world.maker, by=None)
        both_hold_one.wait()
        lock(Organization.objects.all(), world.maker.pk)

    @transaction.atomic
    def lock_then_entry():
        lock(Organization.objects.all(), world.maker.pk)
        both_hold_one.wait()
        trail.record("organization.changed", world.maker, by=None)

    before = trail.head().number
    together(entry_then_lock, lock_then_entry)
    assert trail.head().number == before + 2
    assert not list(checking.problems())
