"""Fetch and check the rows that actions change."""

from typing import TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import Model, QuerySet
from django.http import Http404

from calculations.errors import Refusal

M = TypeVar("M", bound=Model)


def lock(allowed: QuerySet[M], pk: int) -> M:
    """Lock one of the ``allowed`` rows until the transaction ends, and return it as it is now."""
    if not allowed.filter(pk=pk).exists():
        raise Http404
    return allowed.model._base_manager.select_for_update(no_key=True).get(pk=pk)


def save_valid(record: M, place: str = "") -> M:
    """Save, after the model's own checks; what they find becomes a Refusal."""
    try:
        record.full_clean()
    except ValidationError as error:
        raise Refusal(*_problems(record, error, place)) from error
    record.save()
    return record


def _problems(record: Model, error: ValidationError, place: str) -> list[str]:
    names = {field.name: str(field.verbose_name) for field in record._meta.fields} | {NON_FIELD_ERRORS: ""}
    problems = []
    for name, messages in error.message_dict.items():
        where = ", ".join(filter(None, [place, names[name]]))
        problems += [f"{where[0].upper()}{where[1:]}: {message}" if where else message for message in messages]
    return problems
