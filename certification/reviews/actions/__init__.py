"""Every step of a review."""

from certification.reviews.actions.deciding import accept_report, reject_report, return_report
from certification.reviews.actions.designs import decide_design, request_design_review
from certification.reviews.actions.working import add_comment, assign, save_checklist

__all__ = [
    "accept_report",
    "add_comment",
    "assign",
    "decide_design",
    "reject_report",
    "request_design_review",
    "return_report",
    "save_checklist",
]
