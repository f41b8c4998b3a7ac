"""Copy the rows of any model out and in, exactly as they are."""

import json
from base64 import b64encode
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import IO, Any

from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Field, JSONField, Model, Value

Migration = tuple[str, str]
BATCH = 200
_REMADE = ("auth.", "contenttypes.", "sessions.", "jobs.heartbeat")


def models_at(migrations: Collection[Migration]) -> dict[str, type[Model]]:
    """The models as these migrations left them, which need not be as the code has them now."""
    models = MigrationLoader(connection).project_state(list(migrations)).apps.get_models(include_auto_created=True)
    stored = {model._meta.label_lower: model for model in models if model._meta.managed and not model._meta.proxy}
    return {label: model for label, model in sorted(stored.items()) if not label.startswith(_REMADE)}


@contextmanager
def snapshot() -> Iterator[None]:
    """See the database as it is at one moment, and hold no writer up."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                yield
            return
        cursor.execute("BEGIN DEFERRED")  # atomic() would take the write lock
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def dump(model: type[Model], output: IO[bytes]) -> int:
    columns = [field.attname for field in model._meta.local_concrete_fields]
    output.write(_line(columns))
    count = 0
    for row in model._base_manager.order_by("pk").values_list(*columns).iterator(BATCH):
        output.write(_line(row))
        count += 1
    return count


def load(model: type[Model], lines: IO[bytes]) -> int:
    """``model`` is one from ``models_at``, since its fields are changed here."""
    by_column = {field.attname: field for field in model._meta.local_concrete_fields}
    fields = [by_column[column] for column in json.loads(lines.readline())]
    for field in fields:
        vars(field).update(auto_now=False, auto_now_add=False)
    rows = (_row(model, fields, json.loads(line)) for line in lines)
    count = 0
    while batch := list(islice(rows, BATCH)):
        count += len(model._base_manager.bulk_create(batch))
    return count


def _row(model: type[Model], fields: list[Field], values: list[Any]) -> Model:
    return model(**{field.attname: _value(field, value) for field, value in zip(fields, values, strict=True)})


def _value(field: Field, value: Any) -> Any:
    if value is None:
        return Value(None, JSONField()) if isinstance(field, JSONField) and not field.null else None
    return field.to_python(value)


def _line(values: Any) -> bytes:
    return json.dumps(values, default=_as_text, separators=(",", ":")).encode() + b"\n"


def _as_text(value: Any) -> str:
    """Django's own encoder cuts times to milliseconds, which would break the audit trail's hashes."""
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)
