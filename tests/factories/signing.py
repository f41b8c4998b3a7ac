"""A small signed document, and a way of tampering with one."""

from io import BytesIO
from unittest import mock

from django.template import engines
from pyhanko.pdf_utils.generic import StreamObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from certification.signing import authority, documents, rendering, verifying

DATA = {"format": "example", "version": 1, "figure": 0.878}


def document(*fields, body="<h1>A fictional document</h1>", data=DATA):
    boxes = "".join(f'<div class="signature-box" id="signature-{field}"></div>' for field in fields)
    template = engines["django"].from_string(
        f'{{% extends "pdf/base.html" %}}{{% block content %}}{body}{boxes}{{% endblock %}}'
    )
    with mock.patch.object(rendering, "render_to_string", lambda name, context: template.render(context)):
        return rendering.render_pdf("", {"title": "Example"}, data)


def signed(pdf, field, by):
    return documents.sign(pdf, field, by=by, role="Witness", meaning="I saw it: all of it.")


def inspected(pdf):
    return verifying.inspect(pdf, verifying.load_roots(authority.roots_pem()))


def with_page_changed(pdf):
    """An incremental update that paints over the first page."""
    writer, output = IncrementalPdfFileWriter(BytesIO(pdf)), BytesIO()
    writer.add_stream_to_page(0, writer.add_object(StreamObject(stream_data=b"1 g 0 0 600 400 re f")))
    writer.write(output)
    return output.getvalue()


def carelessly():
    """Within this, the portal signs without checking the outcome, as a forger's tool would."""
    return mock.patch.object(documents, "_verified", lambda pdf: pdf)
