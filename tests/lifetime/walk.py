"""One life of a portal: its people, its clock, and the steps that they have taken."""

from collections import Counter
from copy import copy, deepcopy
from dataclasses import dataclass
from datetime import datetime, timedelta
from random import Random

from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.jobs import queue
from certification.jobs.models import Job
from certification.organizations.roles import is_reviewer
from tests.lifetime.ledger import Ledger
from tests.lifetime.steps.step import Step

REFUSALS = (Refusal, PermissionDenied, Http404)
"""The ways in which the portal says no. Any other exception is a fault."""
MISTAKES = 0.15
WRONG_PERSON = 0.04


@dataclass(frozen=True)
class Taken:
    """A step that was tried."""

    step: Step
    by: User | None
    by_reviewer: bool
    refusal: str


class Walk:
    def __init__(self, world, clock, start: datetime):
        self.world = world
        self.clock = clock
        self.now = start
        self.random = Random(0)
        self.careful = True
        """Nobody makes a mistake, and no device fails, unless a story asks for it."""
        self.ledger = Ledger()
        self.log = []
        self.succeeded = Counter()
        self.leanings = {}
        self.remark = ""
        self._numbers = 0
        clock.move_to(start)

    def fork(self):
        """For trying a step that is then rolled back."""
        other = copy(self)
        other.ledger, other.random = deepcopy(self.ledger), Random(len(self.log))
        other.log, other.succeeded, other.careful = [], Counter(), True
        return other

    def one_of(self, choices):
        choices = list(choices)
        if not choices:
            raise Refusal("There is nothing to choose from.")
        return choices[0] if self.careful else self.random.choice(choices)

    def slips(self, chance=MISTAKES):
        return not self.careful and self.random.random() < chance

    def fresh_name(self, prefix):
        self._numbers += 1
        return f"{prefix}{self._numbers}"

    def days_ago(self, *days):
        return timezone.localdate() - timedelta(self.one_of(days))

    def wait(self, days):
        """Until the morning of a later day, whose daily work is then due."""
        self.now = (self.now + timedelta(days)).replace(hour=6, minute=0)
        self.clock.move_to(self.now)
        queue.enqueue_daily()

    def somebody_for(self, step, record):
        if step.actors is None:
            return None
        people = list(step.actors(record))
        if not people or self.slips(WRONG_PERSON):
            people = User.objects.order_by("pk")
        return self.one_of(people)

    def take(self, step, record, by, **choices):
        """The step, and then all the work that it has queued."""
        self.now += timedelta(minutes=1)
        self.clock.move_to(self.now)
        self.remark, refusal = "", ""
        by_reviewer = bool(by) and is_reviewer(by)
        self.log.append(f"{self.now:%Y-%m-%d} {by or 'The clock'}: {step.name}, {record}")
        try:
            step.act(self, record, by, **choices)
        except REFUSALS as error:
            refusal = str(error) or type(error).__name__
        else:
            self.succeeded[step.name] += 1
        self.log[-1] += f" {self.remark}".rstrip() + (f" [refused: {refusal[:300]}]" if refusal else "")
        queue.drain()
        broken = Job.objects.exclude(error="").values_list("name", "error")
        assert not broken, f"Background work failed: {list(broken)}"
        return Taken(step, by, by_reviewer, refusal)
