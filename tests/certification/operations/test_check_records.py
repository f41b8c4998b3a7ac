from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from certification.audit import chain, trail
from certification.audit.models import Entry
from certification.files.store import location, store
from certification.jobs import worker
from certification.signing import formats
from tests.factories import signing
from tests.harness.database import triggers_off


@pytest.fixture
def entries(world):
    for number in range(5):
        trail.record("organization.changed", world.maker, by=world.engineer, number=number)
    return list(Entry.objects.order_by("number"))[-5:]


def faults(*arguments):
    output = StringIO()
    with pytest.raises(CommandError) as failure:
        call_command("check_records", *arguments, stdout=output)
    assert failure.value.returncode == 1
    return output.getvalue().splitlines()


def test_intact_records_give_the_head(entries, capsys):
    call_command("check_records", "--head", f"{entries[1].number}:{entries[1].digest}")
    assert f"Head: {entries[-1].number}:{entries[-1].digest}" in capsys.readouterr().out


@pytest.mark.parametrize(
    "change",
    [
        {"at": timezone.now()},
        {"action": "organization.approved"},
        {"subject_type": "designs.design"},
        {"subject_id": "999"},
        {"subject_name": "Another"},
        {"actor": None},
        {"actor_name": "Another"},
        {"details": {"number": 7}},
    ],
    ids=lambda change: next(iter(change)),
)
def test_an_altered_entry_is_named(entries, change):
    with triggers_off():
        Entry.objects.filter(pk=entries[2].pk).update(**change)
    [fault] = faults()
    assert fault.startswith(f"Audit entry {entries[2].number} ")


def test_removed_entries_are_named(entries):
    with triggers_off():
        Entry.objects.filter(pk__in=[entries[1].pk, entries[2].pk]).delete()
    assert faults() == [f"Audit entries {entries[1].number} to {entries[2].number} are missing."]


def test_a_rewritten_chain_contradicts_a_document_already_handed_out(world, entries, tmp_path):
    unsigned = signing.document("observer", data={"format": formats.REPORT, "version": 1})
    (pdf := tmp_path / "report.pdf").write_bytes(signing.signed(unsigned, "observer", world.observer))
    call_command("check_records", pdf)
    with triggers_off():
        Entry.objects.filter(pk=entries[2].pk).update(actor_name="Another")
        Entry.objects.update(number=None)
    chain.link_waiting()
    call_command("check_records")
    assert "rewritten or cut short" in faults(pdf)[0]


def test_a_dropped_trigger_is_named(entries):
    with connection.cursor() as cursor:
        on_table = " ON audit_entry" if connection.vendor == "postgresql" else ""
        cursor.execute(f"DROP TRIGGER audit_no_change{on_table}")
    assert "audit_no_change" in faults()[0]


def test_altered_and_missing_files_are_named(db):
    altered, missing, _ = (store(name.encode(), name) for name in ("altered.csv", "missing.csv", "intact.csv"))
    location(altered).write_bytes(b"other")
    location(missing).unlink()
    first, second = faults()
    assert "altered.csv" in first and "was altered" in first
    assert "missing.csv" in second and "is missing" in second


def test_the_sweep_links_an_entry_whose_writer_died(entries, monkeypatch):
    monkeypatch.setattr(worker.broker, "forget_delivered", lambda: None)
    monkeypatch.setattr(worker.doorbell, "ring", lambda jobs: None)
    Entry.objects.create(at=timezone.now(), action="organization.changed")
    worker.sweep()
    assert trail.head().number == entries[-1].number + 1
    call_command("check_records")
