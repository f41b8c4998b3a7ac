"""Find out whether the trail is as it was written."""

from collections.abc import Iterable, Iterator

from django.db import connection

from certification.audit.chain import Head, digest_of
from certification.audit.models import Entry

_GUARDS = {"audit_no_change", "audit_no_relink"}
_TRIGGERS = {
    "sqlite": (
        "SELECT name FROM sqlite_master WHERE type = 'trigger'",
        _GUARDS | {"audit_no_delete", "audit_no_replace", "audit_no_displace"},
    ),
    "postgresql": ("SELECT tgname FROM pg_trigger WHERE tgenabled IN ('O', 'A')", _GUARDS),
}


def problems(known_heads: Iterable[Head] = ()) -> Iterator[str]:
    """A chain that was cut short, or rewritten to its end, shows only against a head that was kept elsewhere."""
    yield from _missing_guards()
    yield from _broken_links()
    for known in known_heads:
        if known != Head() and not Entry.objects.filter(number=known.number, digest=known.digest).exists():
            yield (
                f"The trail has no entry {known.number} with the digest {known.digest}: "
                "it was rewritten or cut short, or that head is of another installation."
            )


def _broken_links() -> Iterator[str]:
    last = Head()
    for entry in Entry.objects.filter(number__isnull=False).order_by("number").iterator(2000):
        number = entry.number or 0
        if number == last.number + 2:
            yield f"Audit entry {number - 1} is missing."
        elif number > last.number + 2:
            yield f"Audit entries {last.number + 1} to {number - 1} are missing."
        elif digest_of(entry, last.digest) != entry.digest:
            yield (
                f"Audit entry {number} ({entry.action}, {entry.subject_name}) does not match its digest: "
                "it was altered, or the one before it was replaced."
            )
        last = Head(number, entry.digest)


def _missing_guards() -> Iterator[str]:
    query, wanted = _TRIGGERS[connection.vendor]
    with connection.cursor() as cursor:
        cursor.execute(query)
        missing = wanted - {name for (name,) in cursor.fetchall()}
    for name in sorted(missing):
        yield f"The trigger {name}, which keeps the trail append-only, is missing or switched off."
