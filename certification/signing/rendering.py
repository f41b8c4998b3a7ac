"""Turn a template into a PDF that carries its data and is ready to be signed."""

import json
import mimetypes
import threading
from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urljoin

from django.conf import settings
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigFieldSpec, append_signature_field
from weasyprint import HTML, Attachment, Document
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from certification.audit import trail
from certification.signing.formats import DATA_FILE

FIELD_PREFIX = "signature-"
POINTS_PER_PIXEL = 0.75
_thread = threading.local()


def render_pdf(template: str, context: Mapping[str, Any], data: Mapping[str, Any] | None = None) -> bytes:
    """An element with ``id="signature-NAME"`` becomes the signature field NAME.

    ``data`` needs a "format" and a "version". It is attached as JSON, with the audit trail's head under "audit";
    the template has that head as ``audit_head``.
    """
    attachments = []
    if data is not None:
        head = trail.head()
        context = {"audit_head": head, **context}
        attachments.append(_attachment({**data, "audit": {"number": head.number, "digest": head.digest}}))
    document = lay_out(template, context)
    return _with_fields(document.write_pdf(pdf_variant="pdf/a-3b", attachments=attachments), document)


def lay_out(template: str, context: Mapping[str, Any]) -> Document:
    html = render_to_string(template, {"demo": settings.DEMO, "site_url": settings.SITE_URL, **context})
    page = HTML(string=html, base_url=f"{settings.SITE_URL}/", url_fetcher=StaticFiles(fail_on_errors=True))
    return page.render(font_config=_fonts())


def _fonts() -> FontConfiguration:
    """One for each thread. WeasyPrint would make one for each document, and never free all of its memory."""
    if not hasattr(_thread, "fonts"):
        _thread.fonts = FontConfiguration()
    return _thread.fonts


class StaticFiles(URLFetcher):
    """Reads our own static files from disk. Anything else stops the rendering; no connection is ever made."""

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        if url.startswith("data:"):
            return super().fetch(url)
        prefix = urljoin(f"{settings.SITE_URL}/", settings.STATIC_URL)
        found = finders.find(unquote(url.removeprefix(prefix))) if url.startswith(prefix) else None
        if not found:
            raise ValueError(f"{url} is not one of the portal's static files.")
        kind = mimetypes.guess_type(found)[0] or "application/octet-stream"
        return URLFetcherResponse(url, Path(found).read_bytes(), {"Content-Type": kind})


def _attachment(data: Mapping[str, Any]) -> Attachment:
    text = json.dumps(data, ensure_ascii=False, allow_nan=False, indent=1)
    about = f"The data of this document: {data['format']}, version {data['version']}"
    return Attachment(file_obj=BytesIO(text.encode()), name=DATA_FILE, description=about, relationship="Data")


def _with_fields(pdf: bytes, document: Document) -> bytes:
    """All fields are made now, since one added after the first signature would break it."""
    fields = [
        SigFieldSpec(anchor.removeprefix(FIELD_PREFIX), on_page=number, box=_in_points(box, page.height))
        for number, page in enumerate(document.pages)
        for anchor, box in page.anchors.items()
        if anchor.startswith(FIELD_PREFIX)
    ]
    if not fields:
        return pdf
    writer, output = IncrementalPdfFileWriter(BytesIO(pdf)), BytesIO()
    for field in fields:
        append_signature_field(writer, field)
    writer.write(output)
    return output.getvalue()


def _in_points(box: tuple[float, float, float, float], page_height: float) -> tuple[int, int, int, int]:
    """CSS measures down from the top, and PDF up from the bottom."""
    left, top, right, bottom = (round(edge * POINTS_PER_PIXEL) for edge in box)
    height = round(page_height * POINTS_PER_PIXEL)
    return left, height - bottom, right, height - top
