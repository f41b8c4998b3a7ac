"""Records that get their ids at once, and are written later, a table at a time."""

import json
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from operator import itemgetter
from typing import Any, TypeVar

from django.core.management.color import no_style
from django.db import connection
from django.db.models import JSONField, Max, Model
from django.utils import timezone

from certification.accounts.models import User
from certification.audit.chain import Head, digest_of, head
from certification.audit.models import Entry
from certification.testruns.models import Evaluation

M = TypeVar("M", bound=Model)


class Rows:
    """For use inside one transaction, at whose end the foreign keys are checked."""

    def __init__(self) -> None:
        self._waiting: dict[type[Model], list[Any]] = defaultdict(list)
        self._ids: dict[type[Model], Iterator[int]] = {}
        self._head = head()

    def add(self, record: M) -> M:
        model = type(record)
        if model not in self._ids:
            self._ids[model] = count((model._default_manager.aggregate(last=Max("pk"))["last"] or 0) + 1)
        record.pk = next(self._ids[model])
        self._waiting[model].append(record)
        return record

    def audit(self, subject: Model, by: User, *actions: str) -> None:
        """Entries of the trail, linked into its chain."""
        about = {"subject_type": subject._meta.label_lower, "subject_id": str(subject.pk), "subject_name": str(subject)}
        about |= {"actor_id": by.pk, "actor_name": by.name, "details": {"note": "A fictional step"}}  # type: ignore[dict-item]
        for action in actions:
            entry = self.add(Entry(at=timezone.now(), action=action, number=self._head.number + 1, **about))
            entry.digest = digest_of(entry, self._head.digest)
            self._head = Head(self._head.number + 1, entry.digest)

    def write_now(self, record: Model) -> None:
        self._waiting[type(record)].remove(record)
        record.save(force_insert=True)

    def write(self) -> None:
        for model, records in self._waiting.items():
            if connection.vendor == "postgresql" and model is not Evaluation:  # its values are subqueries
                _copy(model, records)
            else:
                model._default_manager.bulk_create(records, batch_size=2000)
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), list(self._waiting)):
                cursor.execute(statement)
        self._waiting.clear()


def _copy(model: type[Model], records: list[Any]) -> None:
    """Several times as fast as ``bulk_create``."""
    fields, now = [field for field in model._meta.fields if field.concrete], timezone.now()
    stamps = {field.attname: now for field in fields if getattr(field, "auto_now_add", False)}
    documents = [field.attname for field in fields if isinstance(field, JSONField)]
    columns = ", ".join(f'"{field.column}"' for field in fields)
    row_of = itemgetter(*(field.attname for field in fields))
    with connection.cursor() as cursor, cursor.copy(f"COPY {model._meta.db_table} ({columns}) FROM STDIN") as copy:
        for values in map(vars, records):
            copy.write_row(row_of(values | stamps | {name: json.dumps(values[name]) for name in documents}))
