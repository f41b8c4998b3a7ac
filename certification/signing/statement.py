"""What a signature says, as it is kept in the PDF's "Reason" entry, where every PDF reader shows it."""

import re
from dataclasses import dataclass

_FORM = re.compile(r"(.*?): (.*) \[audit entry (\d{1,18}), (\w*)\]", re.DOTALL)


@dataclass(frozen=True)
class Statement:
    role: str
    meaning: str
    audit_number: int = 0
    audit_digest: str = ""
    """The head of the audit trail when the signature was made."""

    def __str__(self) -> str:
        return f"{self.role}: {self.meaning} [audit entry {self.audit_number}, {self.audit_digest}]"

    @classmethod
    def parse(cls, reason: str) -> "Statement":
        match = _FORM.fullmatch(reason)
        return cls(match[1], match[2], int(match[3]), match[4]) if match else cls("", reason)
