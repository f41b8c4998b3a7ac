"""Every change of a link or a doubt."""

from certification.evidence.actions.linking import link_report
from certification.evidence.actions.opening import carry_doubts, open_doubts

__all__ = ["carry_doubts", "link_report", "open_doubts"]
