"""Link entries into the chain.

Only one transaction at a time can extend it. One that holds other locks never waits for its turn, which could
deadlock: its entries commit without a place, and are linked straight afterwards, or by whoever comes next.
"""

import hashlib
import json
from dataclasses import dataclass
from datetime import UTC

from django.db import connection, transaction

from certification.audit.models import Entry

FORMAT = "reliefcert-audit-1"
_LOCK = 0x52434155


@dataclass(frozen=True)
class Head:
    number: int = 0
    digest: str = "0" * 64


def head() -> Head:
    """The end of the chain. Its digest depends on every entry before it."""
    last = Entry.objects.filter(number__isnull=False).order_by("-number").values_list("number", "digest").first()
    return Head(last[0] or 0, last[1]) if last else Head()


def digest_of(entry: Entry, previous: str) -> str:
    content = [
        FORMAT,
        previous,
        entry.number,
        entry.at.astimezone(UTC).isoformat(timespec="microseconds"),
        entry.action,
        entry.subject_type,
        entry.subject_id,
        entry.subject_name,
        entry.actor_id,
        entry.actor_name,
        entry.details,
    ]
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


@transaction.atomic(savepoint=False)
def link_waiting(*, wait: bool = False) -> bool:
    """Link every entry that has no place yet; false if it is another's turn. ``wait`` only while holding no lock."""
    if not _take_turn(wait):
        return False
    last = head()
    for entry in Entry.objects.filter(number=None).order_by("pk"):
        entry.number = last.number + 1
        entry.digest = digest_of(entry, last.digest)
        entry.save(update_fields=["number", "digest"])
        last = Head(entry.number, entry.digest)
    return True


def _take_turn(wait: bool) -> bool:
    if connection.vendor != "postgresql":
        return True  # SQLite has one writer at a time
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)" if wait else "SELECT pg_try_advisory_xact_lock(%s)", [_LOCK])
        return wait or cursor.fetchone()[0]
