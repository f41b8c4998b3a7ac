"""What a check of the geometry finds."""

from dataclasses import dataclass

from calculations.vocabulary import Severity, Term
from calculations.wording import Phrase, finding
from calculations.working import Finding, Quantity


class GeometryKind(Term):
    FAULT = "fault"
    """Impossible, or not allowed. It stops the signatures."""
    MISSING = "missing", "Needed for signing"
    """A figure without which a coefficient is not signed. It can be filled in later."""
    WARNING = "warning"


@dataclass(frozen=True, kw_only=True)
class GeometryFinding:
    kind: GeometryKind
    size: str | None
    """The size's name; None where it is about the whole design."""
    field: str
    """Of ``calculations.devices.Size``, or ``device_kind`` or ``area_basis``."""
    clause: str
    phrase: Phrase
    """A whole sentence, which begins with its place."""
    refuses_new_design: bool = False
    """True of every fault except those of lift, seat and area basis, which only stop the signatures."""

    @property
    def stops_signatures(self) -> bool:
        return self.kind != GeometryKind.WARNING

    @property
    def message(self) -> str:
        return self.phrase.worded()

    @property
    def code(self) -> str:
        return self.phrase.code

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        return self.phrase.quantities

    def as_finding(self, severity: Severity = Severity.WARNING) -> Finding:
        return finding(severity, self.clause, self.phrase)
