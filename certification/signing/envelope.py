"""The CMS envelope around a signature: the one stretch of the file that the signature cannot cover."""

from datetime import timedelta

from asn1crypto.cms import ContentInfo, SignedData
from pyhanko.sign.validation import EmbeddedPdfSignature
from pyhanko.sign.validation.status import PdfSignatureStatus
from pyhanko_certvalidator import ValidationContext

MAX_CLOCK_DIFFERENCE = timedelta(hours=1)


def time_stamp_context(embedded: EmbeddedPdfSignature) -> ValidationContext:
    """A time stamp is checked against its own certificates. Whether to trust its authority is the reader's choice."""
    token = _time_stamp(embedded)
    if token is None:
        return ValidationContext(trust_roots=[])
    stamped_at = token["encap_content_info"]["content"].parsed["gen_time"].native
    return ValidationContext(trust_roots=[choice.chosen for choice in token["certificates"]], moment=stamped_at)


def problem(embedded: EmbeddedPdfSignature, status: PdfSignatureStatus, pdf: bytes) -> str:
    """For a signature that is otherwise good."""
    _, start, end, _ = embedded.byte_range
    expected = _rebuilt(embedded, status).hex().upper().encode()
    if pdf[start:end] != b"<" + expected.ljust(end - start - 2, b"0") + b">":
        return "the bytes that hold this signature have been changed."
    stamp, signed_at = status.timestamp_validity, embedded.self_reported_timestamp
    if stamp and signed_at and abs(stamp.timestamp - signed_at) > MAX_CLOCK_DIFFERENCE:
        return "its time stamp and its stated time are more than an hour apart."
    return ""


def _time_stamp(embedded: EmbeddedPdfSignature) -> SignedData | None:
    """A time stamp is the only unsigned attribute that we ever write."""
    attributes = embedded.signer_info["unsigned_attrs"]
    if len(attributes) != 1 or attributes[0]["type"].native != "signature_time_stamp_token":
        return None
    return attributes[0]["values"][0]["content"]


def _rebuilt(embedded: EmbeddedPdfSignature, status: PdfSignatureStatus) -> bytes:
    """Everything outside the signed attributes follows from the signer's certificate and its root."""
    signer, found = embedded.signer_cert, embedded.signer_info
    assert status.validation_path is not None
    root = status.validation_path.first
    sha256 = {"algorithm": "sha256"}
    signer_info = {
        "version": "v1",
        "sid": {"issuer_and_serial_number": {"issuer": signer.issuer, "serial_number": signer.serial_number}},
        "digest_algorithm": sha256,
        "signature_algorithm": {"algorithm": "sha256_rsa"},
        "signed_attrs": found["signed_attrs"],
        "signature": found["signature"],
    }
    if _time_stamp(embedded) is not None:
        signer_info["unsigned_attrs"] = found["unsigned_attrs"]
    signed_data = {
        "version": "v1",
        "digest_algorithms": [sha256],
        "encap_content_info": {"content_type": "data"},
        "certificates": [signer, root],
        "signer_infos": [signer_info],
    }
    return ContentInfo({"content_type": "signed_data", "content": signed_data}).dump()
