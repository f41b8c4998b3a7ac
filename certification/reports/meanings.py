"""What each signature says. The same words stand on the signing page, on the report and inside the signature."""

from calculations.vocabulary import Verdict
from certification.reports.models import Report, Signature

Role = Signature.Role

_MEANINGS = {
    Role.OBSERVER: "I witnessed these tests, and this report is a true and complete record of them.",
    Role.MANUFACTURER: (
        "The devices tested were built to the design and drawing named here. "
        "I submit this report, with no run left out."
    ),
    Role.REVIEWER: "I have reviewed this report, and accept it and its result for the designated organization.",
}
_AS_A_RECORD = "I have reviewed this report, and accept it as a record only. It certifies nothing."


def meaning(report: Report, role: Signature.Role) -> str:
    certifies = report.evaluation.verdict == Verdict.ACCEPTABLE
    return _AS_A_RECORD if role == Role.REVIEWER and not certifies else _MEANINGS[role]


def role_title(report: Report, role: Signature.Role) -> str:
    """An assembler signs in the manufacturer's place for its own production samples."""
    return report.series.owner.get_kind_display() if role == Role.MANUFACTURER else role.label
