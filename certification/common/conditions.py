"""Plain conditions, put so that PostgreSQL need not read a whole table to fill a page."""

from typing import Any

from django.db.models import Case, Model, Q, QuerySet, Subquery, Value, When
from django.db.models.lookups import IsNull


def has_any(rows: QuerySet[Any]) -> Q:
    """As ``Exists``, but tried row by row, so that a list can stop as soon as its page is full."""
    return Q(IsNull(Subquery(rows.order_by().values(found=Value(1))[:1]), False))


def common(condition: Q) -> Q:
    """The same condition. One that PostgreSQL cannot judge is else taken for rare, and tried on every row."""
    return Q(IsNull(Case(When(condition, then=Value(1))), False))


def either(model: type[Model], first: Q, second: Q) -> Q:
    """As ``first | second``, but each side can use its own index."""
    ids = model._default_manager.order_by().values("pk")
    return Q(pk__in=ids.filter(first).union(ids.filter(second)))
