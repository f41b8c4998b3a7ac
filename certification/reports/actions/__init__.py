"""Every change of a report."""

from certification.reports.actions.preparing import RENDER, render_report, request_report, retry_rendering
from certification.reports.actions.revising import revise
from certification.reports.actions.signing import countersign, lock_report, role_to_sign, sign_report

__all__ = [
    "RENDER",
    "countersign",
    "lock_report",
    "render_report",
    "request_report",
    "retry_rendering",
    "revise",
    "role_to_sign",
    "sign_report",
]
