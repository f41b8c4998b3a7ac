"""Every change of a link or a doubt."""

from certification.evidence.actions.catching_up import CATCH_UP, catch_up
from certification.evidence.actions.closing import close_doubt
from certification.evidence.actions.linking import link_report
from certification.evidence.actions.new_rules import CHECK, continue_rules_check, start_rules_check
from certification.evidence.actions.opening import carry_doubts, open_doubts
from certification.evidence.actions.withdrawals import take_back_withdrawal

__all__ = [
    "CATCH_UP",
    "CHECK",
    "carry_doubts",
    "catch_up",
    "close_doubt",
    "continue_rules_check",
    "link_report",
    "open_doubts",
    "start_rules_check",
    "take_back_withdrawal",
]
