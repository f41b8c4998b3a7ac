"""Write to the trail and read from it."""

from collections import defaultdict
from typing import Any

from django.db import transaction
from django.db.models import Model, Q, QuerySet
from django.utils import timezone

from certification.accounts.models import User
from certification.audit.chain import Head, head, link_waiting
from certification.audit.details import storable, text
from certification.audit.models import Entry

__all__ = ["Head", "head", "history", "record"]


@transaction.atomic(savepoint=False)
def record(action: str, subject: Model, /, *, by: User | None = None, **details: Any) -> None:
    """Note what was done, in the caller's transaction. Name the action as in ``report.returned``."""
    Entry.objects.create(
        at=timezone.now(),
        action=action,
        subject_type=subject._meta.label_lower,
        subject_id=str(subject.pk),
        subject_name=text(subject),
        actor_id=by.pk if by else None,
        actor_name=text(by.name) if by else "",
        details=storable(details),
    )
    if not link_waiting():
        transaction.on_commit(lambda: link_waiting(wait=True), robust=True)


def history(*records: Model | None) -> QuerySet[Entry]:
    """The entries of these records, oldest first."""
    ids = defaultdict(list)
    for one in filter(None, records):
        ids[one._meta.label_lower].append(str(one.pk))
    wanted = Q(pk__in=[])
    for subject_type, subject_ids in ids.items():
        wanted |= Q(subject_type=subject_type, subject_id__in=subject_ids)
    return Entry.objects.filter(wanted).order_by("pk")
