"""The names that signed files, and the commands that check them, depend on."""

from typing import Any

DATA_FILE = "reliefcert.json"
REPORT = "reliefcert-report"
CERTIFICATE = "reliefcert-certificate"
ROOTS_FILE = "keys/roots.pem"
"""Under the installation's home."""
_SIGNATURES = {(REPORT, 1): ("observer", "manufacturer", "reviewer"), (CERTIFICATE, 1): ("seal",)}


def signatures_of(data: dict[str, Any]) -> tuple[str, ...] | None:
    """The signatures that a document has, in their order. None for a format or version that is not known here."""
    named = (data.get("format"), data.get("version"))
    return next((fields for known, fields in _SIGNATURES.items() if known == named), None)


def audit_head(data: dict[str, Any]) -> tuple[int, str] | None:
    """The number and digest that a document pins. None if it has none in a form that is known here."""
    match data:
        case {"audit": {"number": int(number), "digest": str(digest), **rest}} if signatures_of(data) and not rest:
            return number, digest
    return None
