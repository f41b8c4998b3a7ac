"""Rows as a spreadsheet download."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

from django.http import HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify


def spreadsheet(name: str, kind: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> HttpResponseBase:
    from certification.sheets import CSV_TYPE, XLSX_TYPE, write_csv, write_xlsx

    cells = ([_cell(value) for value in row] for row in rows)
    response: HttpResponseBase
    if kind == "xlsx":
        response = HttpResponse(write_xlsx(header, cells), content_type=XLSX_TYPE)
    else:
        response = StreamingHttpResponse(write_csv(header, cells), content_type=CSV_TYPE)
    response["Content-Disposition"] = content_disposition_header(True, f"{slugify(name) or 'export'}.{kind}") or ""
    return response


def _cell(value: Any) -> Any:
    if isinstance(value, datetime):
        return timezone.localtime(value).isoformat(timespec="seconds")
    if value is None or isinstance(value, int | float | date):
        return value
    return str(getattr(value, "label", value))
