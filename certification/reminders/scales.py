"""When reminders go out, counted from the last day on which all is still in order."""

from dataclasses import dataclass
from datetime import date

from dateutil.relativedelta import relativedelta


@dataclass(frozen=True)
class Stage:
    months: int = 0
    days: int = 0
    to_body: bool = False

    @property
    def name(self) -> str:
        return f"{self.months}m{self.days}d"

    def begins(self, due_on: date) -> date:
        return due_on + relativedelta(months=self.months, days=self.days)


Scale = tuple[Stage, ...]

OVER = Stage(days=1, to_body=True)
TERM: Scale = (*(Stage(months=-count) for count in (12, 6, 3, 1)), Stage(days=-7, to_body=True), OVER)
REMEDY: Scale = (Stage(days=-45), Stage(days=-30), Stage(days=-14), Stage(days=-7, to_body=True), OVER)
REVIEW: Scale = (Stage(days=-7), Stage(days=1), Stage(days=16, to_body=True))
DOUBT: Scale = (*REVIEW, *(Stage(months=count, to_body=True) for count in range(1, 13)))
"""Devices are still stamped while a doubt is open, so its reminders go on each month."""
REVIEW_DAYS = 14
"""A review is overdue once it has waited longer."""


def current_stage(scale: Scale, due_on: date, today: date) -> Stage | None:
    """The last that has begun. Those that were missed are not made up for.

    >>> current_stage(TERM, date(2031, 6, 30), date(2031, 6, 1)).name
    '-1m0d'
    """
    return next((stage for stage in reversed(scale) if stage.begins(due_on) <= today), None)
