"""The amendments whose next step is this person's."""

from collections.abc import Iterator
from itertools import islice

from certification.accounts.models import User
from certification.amendments.models import Amendment
from certification.amendments.queries import waiting_for
from certification.amendments.steps import NextStep, Step
from certification.home.needs.topic import SHOWN, Need, Topic, topic

_LABELS = {Step.CONSENT: "Consent or decline", Step.CONFIRM: "Confirm or decline", Step.CLOSE: "See why it is stuck"}


def for_anyone(user: User) -> Iterator[Topic]:
    waiting = list(islice(waiting_for(user), SHOWN + 1))
    yield topic("Amendments", waiting, lambda found: _need(*found), "amendments:list", "?status=proposed")


def _need(amendment: Amendment, step: NextStep) -> Need:
    detail = f"{amendment.title}, proposed by {amendment.proposed_by.name}."
    return Need(amendment.record_name, detail, _LABELS[step.step], amendment.get_absolute_url())
