from certification.renewals.actions.concluding import conclude, record_failure
from certification.renewals.actions.earning import forfeit_for_other_parts
from certification.renewals.actions.failures import revoke_now, state_remedy
from certification.renewals.actions.following import follow_all, follow_series, judge_again
from certification.renewals.actions.marking import mark_renewals
from certification.renewals.actions.picking import cancel_test, change_sample, move_test, pick_further, schedule_test
from certification.renewals.actions.requests import decline_request, request_tests
from certification.renewals.samples import Pick

__all__ = [
    "Pick",
    "cancel_test",
    "change_sample",
    "conclude",
    "decline_request",
    "follow_all",
    "follow_series",
    "forfeit_for_other_parts",
    "judge_again",
    "mark_renewals",
    "move_test",
    "pick_further",
    "record_failure",
    "request_tests",
    "revoke_now",
    "schedule_test",
    "state_remedy",
]
