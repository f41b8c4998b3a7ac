"""The folder in which an installation keeps its data."""

from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

from certification.signing.formats import ROOTS_FILE
from portal import environment

VARIABLE = "RELIEFCERT_HOME"
DEFAULT = "var"


def read_home() -> Path:
    """An installation that release 0.1 found through a ``$`` must not give way to an empty one in silence."""
    given = environment.text(VARIABLE, DEFAULT)
    home = Path(given).resolve()
    if given.startswith("$") and not (home / ROOTS_FILE).exists():
        earlier = Path(environment.followed(VARIABLE) or DEFAULT).resolve()
        if (earlier / ROOTS_FILE).exists():
            raise ImproperlyConfigured(f"Set {VARIABLE} to {earlier}, where the installation is. {environment.LITERAL}")
    return home
