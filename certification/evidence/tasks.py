from certification.evidence import actions
from certification.jobs.registry import job


@job(actions.CHECK, priority=5)
def check_by_new_rules() -> None:
    actions.continue_rules_check()


@job(actions.CATCH_UP, daily=True, priority=5)
def catch_up() -> None:
    actions.catch_up()
