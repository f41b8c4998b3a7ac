"""Every change of a report."""

from certification.reports.actions.explaining import explain_runs
from certification.reports.actions.new_rules import apply_new_rules, reconsider
from certification.reports.actions.preparing import (
    REMAKE,
    RENDER,
    remake_report,
    render_report,
    request_report,
    retry_rendering,
)
from certification.reports.actions.revising import revise
from certification.reports.actions.signing import countersign, lock_report, role_to_sign, sign_report

__all__ = [
    "REMAKE",
    "RENDER",
    "apply_new_rules",
    "countersign",
    "explain_runs",
    "lock_report",
    "reconsider",
    "remake_report",
    "render_report",
    "request_report",
    "retry_rendering",
    "revise",
    "role_to_sign",
    "sign_report",
]
