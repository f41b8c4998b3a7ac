"""Quicker reports and certificates for the tests that only pass through them. Laying one out takes over a second.

| The test's mark     | Its documents |
|---------------------|---------------|
| ``real_documents``  | are as the portal makes them |
| ``real_signatures`` | are real PDFs with their real data and signatures, but a single, nearly empty page |
| neither             | are stand-ins. No PDF reader can open one, so a test that looks into it fails |

In each case the template is rendered, and each signer's certificate is issued and checked.
"""

import json
import re
from itertools import cycle

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from django.conf import settings
from django.template.loader import render_to_string

from certification.audit import trail
from certification.common.errors import Conflict
from certification.register import certificate
from certification.reports import document
from certification.signing import documents, keys
from certification.signing.rendering import FIELD_PREFIX
from tests.factories import signing

STAND_IN = b"%PDF-1.7\n% A stand-in. A test that reads this file needs the mark real_documents or real_signatures.\n"
KEYS_IN_TURN = 24

_add_real_signature = documents._add_signature


@pytest.fixture(autouse=True)
def _quick_documents(request, monkeypatch):
    if not request.node.get_closest_marker("real_documents"):
        render = _one_page if request.node.get_closest_marker("real_signatures") else _stand_in
        monkeypatch.setattr(document, "render_pdf", render)
        monkeypatch.setattr(certificate, "render_pdf", render)
        monkeypatch.setattr(documents, "_add_signature", _add_signature)


def _signature_fields(template, context):
    given = {"demo": settings.DEMO, "site_url": settings.SITE_URL, "audit_head": trail.head()}
    return re.findall(rf'id="{FIELD_PREFIX}(\w+)"', render_to_string(template, given | context))


def _one_page(template, context, data):
    return signing.document(*_signature_fields(template, context), data=data)


def _stand_in(template, context, data):
    content = {"open": _signature_fields(template, context), "signed": [], "data": data}
    return STAND_IN + json.dumps(content, allow_nan=False).encode()


def _add_signature(pdf, field, signer, role, meaning):
    """A document that a worker process or a shared fixture has rendered is real, and gets a real signature."""
    if not pdf.startswith(STAND_IN):
        return _add_real_signature(pdf, field, signer, role, meaning)
    content = json.loads(pdf.removeprefix(STAND_IN))
    if field not in content["open"]:
        raise Conflict(f"The document has no open place for the signature “{field}”.")
    content["open"].remove(field)
    content["signed"].append([field, signer.fingerprint, role, meaning])
    return STAND_IN + json.dumps(content).encode()


@pytest.fixture(scope="session", autouse=True)
def _keys_in_turn():
    """Making an RSA key is slow, so real keys come round again, after more than any one test uses."""
    generate = rsa.generate_private_key
    made = {}
    turns = cycle(range(KEYS_IN_TURN))

    def next_key(exponent, bits):
        place = (next(turns), exponent, bits)
        if place not in made:
            made[place] = generate(exponent, bits)
        return made[place]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(keys.rsa, "generate_private_key", next_key)
        yield
