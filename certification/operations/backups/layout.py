"""What an archive holds.

``manifest.json``; ``database/APP.MODEL.jsonl``, a line of column names and then a line a row; and under ``home/``
the stored files and the keys, as they lie in an installation's home.
"""

import json
import re
from dataclasses import asdict, dataclass

from calculations.errors import Refusal

FORMAT = "reliefcert-backup"
VERSION = 1
MANIFEST = "manifest.json"
HOME = "home/"
STORED_FILE = re.compile(r"files/[0-9a-f]{2}/[0-9a-f]{64}(\.[a-z0-9]+)?")
KEY_FILE = re.compile(r"secret\.key|keys/\w[\w.-]*")


def table_member(label: str) -> str:
    return f"database/{label}.jsonl"


@dataclass(frozen=True)
class Manifest:
    made_at: str
    migrations: list[list[str]]
    """Those that the database had, each as app and name. They say what shape the rows have."""
    rows: dict[str, int]
    files: int
    audit_number: int
    audit_digest: str
    secrets_left_out: list[str]

    @property
    def summary(self) -> str:
        return f"{sum(self.rows.values()):,} rows and {self.files:,} files"

    def to_json(self) -> str:
        return json.dumps({"format": FORMAT, "version": VERSION, **asdict(self)}, indent=1)

    @classmethod
    def from_json(cls, text: bytes) -> "Manifest":
        fields = dict(json.loads(text))
        if fields.pop("format", None) != FORMAT:
            raise Refusal("The archive is not a ReliefCert backup.")
        if (version := fields.pop("version", None)) != VERSION:
            raise Refusal(f"The backup is in version {version} of the format. It needs a later ReliefCert.")
        return cls(**fields)
