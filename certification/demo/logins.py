"""What a visitor needs to try the demo."""

from pathlib import Path

from django.conf import settings
from django.utils.crypto import salted_hmac

LOGINS = {
    "engineer": "Manufacturer: designs, tests, signs",
    "observer": "Laboratory: Authorized Observer",
    "technician": "Laboratory: enters runs, keeps instruments",
    "assembler": "Assembler",
    "reviewer": "Designated organization: reviews, picks samples",
    "administrator": "Designated organization: people, import, status",
    "competitor": "Another manufacturer",
}


def email(handle: str) -> str:
    return f"{handle}@example.org"


def password() -> str:
    """One for all the demo's accounts, and another in every installation."""
    return "demo-" + salted_hmac("demo password", "", algorithm="sha256").hexdigest()[:12]


def example_sheet() -> Path:
    return settings.HOME / "example-sheet.csv"


def example_register() -> Path:
    return settings.HOME / "example-register.csv"
