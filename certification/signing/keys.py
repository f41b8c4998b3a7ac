"""RSA keys and X.509 certificates. ECDSA would raise every signed file to PDF 2.0."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.x509.oid import NameOID

from calculations.errors import Refusal

CLOCK_SKEW = timedelta(minutes=5)
MIN_KEY_BITS = 2048
_NAME_BYTES = 64


@dataclass(frozen=True)
class Identity:
    certificate: x509.Certificate
    key: rsa.RSAPrivateKey

    def encrypted_key(self, passphrase: str) -> str:
        encryption = serialization.BestAvailableEncryption(passphrase.encode())
        return self.key.private_bytes(
            serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, encryption
        ).decode()


def issue(name: str, *, bits: int, lifetime: timedelta, issuer: Identity | None = None, email: str = "") -> Identity:
    """A new key with a certificate for signing documents or, with no issuer, a root."""
    key = rsa.generate_private_key(65537, bits)
    subject, now = _subject(name), datetime.now(UTC)
    issuer_key = issuer.key if issuer else key
    builder = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer.certificate.subject if issuer else subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - CLOCK_SKEW)
        .not_valid_after(min(now + lifetime, issuer.certificate.not_valid_after_utc) if issuer else now + lifetime)
        .add_extension(x509.BasicConstraints(ca=not issuer, path_length=None if issuer else 0), critical=True)
        .add_extension(_usage(root=not issuer), critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(_authority_identifier(issuer.certificate if issuer else None, issuer_key), critical=False)
    )
    if email and email.isascii():
        builder = builder.add_extension(x509.SubjectAlternativeName([x509.RFC822Name(email)]), critical=False)
    return Identity(builder.sign(issuer_key, hashes.SHA256()), key)


def load(certificate_pem: bytes, key_pem: bytes, passphrase: str, *, thorough: bool = True) -> Identity:
    """``thorough`` tests the key's arithmetic too, which is slow and needless for a key that we made."""
    try:
        certificate = x509.load_pem_x509_certificate(certificate_pem)
    except ValueError as error:
        raise Refusal("The certificate is not in PEM form.") from error
    try:
        key = serialization.load_pem_private_key(
            key_pem, passphrase.encode() or None, unsafe_skip_rsa_key_validation=not thorough
        )
    except (ValueError, TypeError) as error:
        raise Refusal("The key cannot be opened: its passphrase is wrong, or it is not a key in PEM form.") from error
    if not isinstance(key, rsa.RSAPrivateKey) or key.key_size < MIN_KEY_BITS:
        raise Refusal(f"The key must be an RSA key of at least {MIN_KEY_BITS} bits.")
    if key.public_key() != certificate.public_key():
        raise Refusal("The key does not belong to the certificate.")
    return Identity(certificate, key)


def check_can_issue(certificate: x509.Certificate) -> None:
    extensions = {type(extension.value): extension.value for extension in certificate.extensions}
    is_authority = getattr(extensions.get(x509.BasicConstraints), "ca", False)
    if not is_authority or not getattr(extensions.get(x509.KeyUsage), "key_cert_sign", True):
        raise Refusal("The certificate is not that of a certificate authority: it may not issue others.")
    start, end = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if not start <= datetime.now(UTC) < end:
        raise Refusal(f"The root certificate is valid only from {start:%Y-%m-%d} to {end:%Y-%m-%d}.")


def _subject(name: str) -> x509.Name:
    short = name.encode()[:_NAME_BYTES].decode(errors="ignore")
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, short)])


def _authority_identifier(issuer: x509.Certificate | None, key: rsa.RSAPrivateKey) -> x509.AuthorityKeyIdentifier:
    """A supplied root may derive its own identifier in another way than we do."""
    for extension in issuer.extensions if issuer else ():
        if isinstance(extension.value, x509.SubjectKeyIdentifier):
            return x509.AuthorityKeyIdentifier.from_issuer_subject_key_identifier(extension.value)
    return x509.AuthorityKeyIdentifier.from_issuer_public_key(key.public_key())


def _usage(*, root: bool) -> x509.KeyUsage:
    return x509.KeyUsage(
        digital_signature=not root,
        content_commitment=not root,
        key_cert_sign=root,
        crl_sign=root,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
