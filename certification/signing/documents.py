"""Add PAdES signatures to a rendered document. Each is appended to the same bytes."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from typing import TypeVar

from asn1crypto.cms import ContentInfo
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import padding
from django.conf import settings
from pyhanko.keys import load_certs_from_pemder_data
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers
from pyhanko.sign.fields import MDPPerm, SigSeedSubFilter, enumerate_sig_fields
from pyhanko.sign.timestamps import HTTPTimeStamper
from pyhanko_certvalidator.registry import SimpleCertificateStore

from certification.accounts.models import User
from certification.audit import trail
from certification.common.errors import Conflict, Unavailable
from certification.signing import authority, certificates, verifying
from certification.signing.models import Certificate
from certification.signing.stamps import StampStyle
from certification.signing.statement import Statement

T = TypeVar("T")

SEAL_ROLE = "Certifying body"
SEAL_MEANING = "Issued by the certifying body from its register."
TIME_STAMP_TIMEOUT_S = 10


def sign(pdf: bytes, field: str, *, by: User, role: str, meaning: str) -> bytes:
    """Sign with the person's own certificate. The caller has checked their right to, and their password."""
    return _add_signature(pdf, field, certificates.for_signing(by), role, meaning)


def seal(pdf: bytes, field: str = "seal", *, role: str = SEAL_ROLE, meaning: str = SEAL_MEANING) -> bytes:
    """Sign with the body's own certificate, which needs no person."""
    return _add_signature(pdf, field, certificates.for_signing(None), role, meaning)


def _add_signature(pdf: bytes, field: str, certificate: Certificate, role: str, meaning: str) -> bytes:
    writer, head = IncrementalPdfFileWriter(BytesIO(pdf)), trail.head()
    signed = {name: value is not None for name, value, _ in enumerate_sig_fields(writer)}
    if signed.get(field, True):
        raise Conflict(f"The document has no open place for the signature “{field}”.")
    metadata = signers.PdfSignatureMetadata(
        field_name=field,
        md_algorithm="sha256",
        name=certificate.name,
        reason=str(Statement(role, meaning, head.number, head.digest)),
        subfilter=SigSeedSubFilter.PADES,
        certify=not any(signed.values()),
        docmdp_permissions=MDPPerm.FILL_FORMS if len(signed) > 1 else MDPPerm.NO_CHANGES,
    )
    stamp = StampStyle(name=certificate.name, fingerprint=certificate.fingerprint)
    url = settings.TIME_STAMP_URL
    stamper = _TimeStamper(url, timeout=TIME_STAMP_TIMEOUT_S) if url else None
    signer = signers.PdfSigner(metadata, _Signer(certificate), timestamper=stamper, stamp_style=stamp)
    return _verified(_in_own_thread(lambda: signer.sign_pdf(writer, existing_fields_only=True).getvalue()))


def _verified(pdf: bytes) -> bytes:
    """No file leaves that the verification page would refuse."""
    roots = verifying.load_roots(authority.roots_pem())
    if problems := _in_own_thread(lambda: verifying.inspect(pdf, roots)).problems:
        raise Unavailable("Nothing was signed, because the signed file would not verify.", *problems)
    return pdf


def _in_own_thread(work: Callable[[], T]) -> T:
    """pyHanko starts an event loop, which it cannot do in a thread that has one."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


class _TimeStamper(HTTPTimeStamper):
    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> ContentInfo:
        try:
            return await super().async_timestamp(message_digest, md_algorithm)
        except (OSError, ValueError, TypeError) as error:
            raise Unavailable("The time-stamp authority gave no time stamp. Nothing was signed; try again.") from error


class _Signer(signers.Signer):
    """Holds the opened key, which pyHanko's own signer would parse and test again for every use."""

    def __init__(self, certificate: Certificate) -> None:
        assert certificate.issuer is not None
        own, root = load_certs_from_pemder_data((certificate.pem + certificate.issuer.pem).encode())
        super().__init__(signing_cert=own, cert_registry=SimpleCertificateStore.from_certs([root]))
        self.key = authority.unlock(certificate).key

    async def async_sign_raw(self, data: bytes, digest_algorithm: str, dry_run: bool = False) -> bytes:
        return self.key.sign(data, padding.PKCS1v15(), hashes.SHA256())
