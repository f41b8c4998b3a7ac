from certification.testruns.actions.evaluating import evaluate_series, retry_evaluation
from certification.testruns.actions.orders import end_order, place_order
from certification.testruns.actions.runs import NewRun, add_runs, added_readings, correct_run, join_series, unseen_runs
from certification.testruns.actions.series import (
    abandon_series,
    change_setup,
    open_series,
    share_series,
    start_series,
)
from certification.testruns.actions.state import freeze, lock_editable, unfreeze

__all__ = [
    "NewRun",
    "abandon_series",
    "add_runs",
    "added_readings",
    "change_setup",
    "correct_run",
    "end_order",
    "evaluate_series",
    "freeze",
    "join_series",
    "lock_editable",
    "open_series",
    "place_order",
    "retry_evaluation",
    "share_series",
    "start_series",
    "unfreeze",
    "unseen_runs",
]
