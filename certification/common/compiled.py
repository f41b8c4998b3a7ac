"""An expression whose SQL is written once. Django takes longer to write a large one than the database to run it."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any

from django.db import connection
from django.db.models import F, Func, QuerySet


class Compiled(Func):
    """The annotation ``name`` that ``rows(*arguments)`` has for the row with the outer row's id.

    Only the SQL is kept, never a result. ``rows`` must give the same query whenever it gets the same arguments.
    """

    def __init__(self, name: str, rows: Callable[..., QuerySet[Any]], *arguments: Hashable) -> None:
        self.sql, self.parameters, kind = _compile(connection.vendor, name, rows, arguments)
        super().__init__(F("pk"), output_field=kind)

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **options: Any) -> tuple[str, Any]:
        outer, parameters = compiler.compile(self.source_expressions[0])
        return f"(SELECT found FROM ({self.sql}) compiled WHERE own_id = {outer})", [*self.parameters, *parameters]


@lru_cache(maxsize=64)
def _compile(vendor: str, name: str, rows: Callable[..., QuerySet[Any]], arguments: tuple[Hashable, ...]) -> Any:
    query = rows(*arguments).order_by().values(own_id=F("pk"), found=F(name)).query
    return *query.sql_with_params(), query.annotations["found"].output_field
