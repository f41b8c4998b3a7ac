"""Amendments, by the steps that users take."""

from certification.amendments import actions
from certification.amendments.steps import Step, next_step
from certification.jobs import queue


def proposed(kind, record, by, **values):
    return actions.propose(kind, record.pk, values, reason="It was a mistake.", by=by)


def amended(kind, record, by, **values):
    """Proposed, consented to and confirmed, each by the first person who can."""
    amendment = proposed(kind, record, by, **values)
    while amendment.is_open:
        step = next_step(amendment)
        assert step.step is not Step.CLOSE, step.problems
        take = actions.consent if step.step is Step.CONSENT else actions.confirm
        amendment = take(amendment.pk, by=step.people[0])
    queue.drain()
    record.refresh_from_db()
    return amendment
