"""Check the signatures of a PDF and read its data. Needs no Django and no database."""

import codecs
import json
import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from typing import Any

from asn1crypto import x509
from pyhanko.keys import load_certs_from_pemder_data
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import EmbeddedPdfSignature, SignatureCoverageLevel, validate_pdf_signature
from pyhanko.sign.validation.status import PdfSignatureStatus
from pyhanko_certvalidator import ValidationContext

from calculations.errors import Refusal
from certification.signing import envelope
from certification.signing.formats import DATA_FILE
from certification.signing.statement import Statement

MAX_BYTES = 20 * 2**20
MAX_REVISIONS = 12
DAMAGED = "The file is damaged or has been changed since it was signed: it cannot be read as a signed PDF."

for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).setLevel(logging.CRITICAL)  # they log a traceback for each bad signature


@dataclass(frozen=True)
class Signature:
    field: str
    name: str
    statement: Statement
    signed_at: datetime
    fingerprint: str
    time_stamp: datetime | None
    problem: str
    """Empty if the signature holds. Otherwise nothing above can be relied on."""


@dataclass(frozen=True)
class Inspection:
    signatures: tuple[Signature, ...]
    problems: tuple[str, ...]
    data: dict[str, Any] | None = None
    """From the first signed revision, and only if there is no problem."""


def load_roots(pem: bytes) -> list[x509.Certificate]:
    """A Windows editor or shell may have saved the file as UTF-16, or with a byte-order mark."""
    try:
        if pem.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            pem = pem.decode("utf-16").encode()
        roots = [root for root in load_certs_from_pemder_data(pem.removeprefix(codecs.BOM_UTF8)) if root.native]
    except (ValueError, TypeError, KeyError):
        roots = []
    if not roots:
        raise Refusal("The file of roots holds no certificate in PEM or DER form.")
    return roots


def require_pdf(content: bytes) -> None:
    if len(content) > MAX_BYTES:
        raise Refusal(f"The file is larger than {MAX_BYTES // 2**20} MB, which no document of ours is.")
    if b"%PDF-" not in content[:1024]:
        raise Refusal("The file is not a PDF." if content else "The file is empty.")


def inspect(pdf: bytes, roots: Sequence[x509.Certificate]) -> Inspection:
    """Refuses what is no PDF at all. Any other fault is among the problems of the answer."""
    require_pdf(pdf)
    try:
        return _inspect(pdf, roots)
    except MemoryError:
        raise
    except Exception:  # a parser given arbitrary bytes can fail in any way, and every way means no
        return Inspection((), (DAMAGED,))


def _inspect(pdf: bytes, roots: Sequence[x509.Certificate]) -> Inspection:
    reader = PdfFileReader(BytesIO(pdf))
    if reader.encrypted or reader.total_revisions > MAX_REVISIONS:
        return Inspection((), ("The file has been encrypted or saved again many times. It is not as we issued it.",))
    embedded = reader.embedded_signatures
    if not embedded or len(embedded) > MAX_REVISIONS:
        return Inspection((), ("The file carries no digital signature. A scan or a print to PDF loses them.",))
    signatures = tuple(_signature(one, pdf, roots) for one in embedded)
    problems = [*_changes(embedded), *(f"Signature {n}: {s.problem}" for n, s in enumerate(signatures, 1) if s.problem)]
    return Inspection(signatures, tuple(problems), None if problems else _data(reader, embedded[0].signed_revision))


def _changes(embedded: Sequence[EmbeddedPdfSignature]) -> list[str]:
    """We add nothing but signatures, so each revision after the first signed one must be a signature's own."""
    problems, revisions = [], [one.signed_revision for one in embedded]
    if revisions != list(range(revisions[0], revisions[0] + len(revisions))):
        problems.append("The document was changed between two signatures.")
    if embedded[-1].coverage != SignatureCoverageLevel.ENTIRE_FILE:
        problems.append("Something was added to the file after its last signature.")
    return problems


def _signature(embedded: EmbeddedPdfSignature, pdf: bytes, roots: Sequence[x509.Certificate]) -> Signature:
    """Certificates are judged as of the signing time, so that a signature outlives its certificate."""
    signed_at = embedded.self_reported_timestamp
    if signed_at is None:
        raise ValueError("The signature has no time.")
    status = validate_pdf_signature(
        embedded,
        signer_validation_context=ValidationContext(trust_roots=roots, moment=signed_at),
        ts_validation_context=envelope.time_stamp_context(embedded),
    )
    return Signature(
        field=str(embedded.field_name),
        name=str(embedded.sig_object.get("/Name", "")),
        statement=Statement.parse(str(embedded.sig_object.get("/Reason", ""))),
        signed_at=signed_at,
        fingerprint=embedded.signer_cert.sha256.hex(),
        time_stamp=status.timestamp_validity.timestamp if status.timestamp_validity else None,
        problem=_problem(status) or envelope.problem(embedded, status, pdf),
    )


def _problem(status: PdfSignatureStatus) -> str:
    if not (status.intact and status.valid):
        return "the file has been changed since this signature was made."
    if not status.trusted:
        return "its certificate does not come from the trusted root. The document may be another installation's."
    if status.coverage is None or status.coverage < SignatureCoverageLevel.ENTIRE_REVISION or not status.docmdp_ok:
        return "the document was changed after this signature."
    return "" if status.bottom_line else "its time stamp does not hold."


def _data(reader: PdfFileReader, revision: int) -> dict[str, Any] | None:
    try:
        names = reader.get_historical_resolver(revision).root["/Names"]["/EmbeddedFiles"]["/Names"]
    except KeyError:
        return None
    files = [names[index].get_object() for index in range(1, len(names), 2)]
    content = next((file["/EF"]["/F"].data for file in files if file["/UF"] == DATA_FILE), b"")
    try:
        data = json.loads(content)
    except ValueError:  # The signatures hold, so this is a later format and not damage.
        return None
    return data if isinstance(data, dict) else None
