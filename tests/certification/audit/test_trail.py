import pytest
from django.db import IntegrityError, connection, transaction
from django.template.loader import render_to_string

from certification.audit import trail
from certification.audit.models import Entry


def test_entries_are_numbered_and_move_the_head(world):
    before = trail.head()
    trail.record("organization.approved", world.maker, by=world.reviewer)
    assert trail.head().number == before.number + 1
    assert trail.head().digest != before.digest


def test_history_holds_only_the_records_asked_for(world):
    for company in (world.maker, world.rival_company, world.laboratory):
        trail.record("organization.approved", company, by=world.reviewer)
    names = [entry.subject_name for entry in trail.history(world.laboratory, world.maker, None)]
    assert names == [world.maker.name, world.laboratory.name]
    assert not trail.history()


def test_history_reads_as_sentences_and_keeps_text_as_text(world):
    trail.record("organization.declined", world.maker, by=world.reviewer, reason="<b>No</b> plant")
    page = render_to_string("audit/history.html", {"entries": trail.history(world.maker)})
    assert "Organization declined by Test Reviewer." in page
    assert "Reason: &lt;b&gt;No&lt;/b&gt; plant" in page


def test_an_entry_goes_with_the_transaction_that_wrote_it(world):
    with pytest.raises(ZeroDivisionError), transaction.atomic():
        trail.record("organization.approved", world.maker, by=None)
        raise ZeroDivisionError
    assert not trail.history(world.maker)


@pytest.mark.django_db(transaction=True)
def test_the_database_refuses_every_change(world):
    trail.record("organization.approved", world.maker, by=None)
    kept = list(Entry.objects.values())
    statements = [f"UPDATE audit_entry SET {field.column} = {field.column}" for field in Entry._meta.fields]
    statements.append("DELETE FROM audit_entry")
    if connection.vendor == "postgresql":
        statements += ["TRUNCATE audit_entry", "TRUNCATE accounts_user CASCADE"]
    else:
        statements.append("INSERT OR REPLACE INTO audit_entry SELECT * FROM audit_entry")
    for statement in statements:
        with pytest.raises(IntegrityError, match="append-only"), connection.cursor() as cursor:
            cursor.execute(statement)
    assert list(Entry.objects.values()) == kept
