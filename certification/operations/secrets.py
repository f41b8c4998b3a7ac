"""The installation's two secrets, and where each comes from. The settings import this, so it needs no Django.

Release 0.1 took a value that began with ``$`` for the name of another variable. It used that variable's value or, if
there was none, a secret of its own making. An installation that ran so keeps that secret until it changes over.
"""

from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path


@dataclass(frozen=True)
class Secret:
    variable: str
    file: str
    """Where in the home the installation keeps the secret if it makes its own."""

    @property
    def mark(self) -> str:
        """A home with this empty file takes the variable as it is written, even if it begins with ``$``."""
        return f"keys/{self.variable}.literal"

    def mark_as_literal(self, home: Path) -> None:
        (home / "keys").mkdir(parents=True, exist_ok=True, mode=0o700)
        (home / self.mark).touch()


KEY_PASSPHRASE = Secret("RELIEFCERT_KEY_PASSPHRASE", "keys/passphrase")
SECRET_KEY = Secret("RELIEFCERT_SECRET_KEY", "secret.key")
SECRETS = (KEY_PASSPHRASE, SECRET_KEY)


class Source(Enum):
    VARIABLE = auto()
    FILE = auto()
    FILE_DESPITE_VARIABLE = auto()
    NAMED_VARIABLE = auto()

    @property
    def is_file(self) -> bool:
        return self in (Source.FILE, Source.FILE_DESPITE_VARIABLE)


def notices(sources: dict[Secret, Source]) -> list[str]:
    """How to change over. The name after the ``$`` is never given, since it may be the secret itself."""
    found = []
    for secret, source in sources.items():
        if source == Source.FILE_DESPITE_VARIABLE:
            found.append(
                f"{secret.variable} begins with $ and is not in use yet. This installation still uses the file "
                f"{secret.file} in its home, which goes into every backup. To change over, stop the portal, run "
                "'reliefcert change_over_secrets' with the same settings, and start the portal again."
            )
        elif source == Source.NAMED_VARIABLE:
            found.append(
                f"{secret.variable} begins with $ and names another variable, whose value this installation still "
                f"uses. To change over, set {secret.variable} to that value itself, and start the portal again."
            )
    return found
