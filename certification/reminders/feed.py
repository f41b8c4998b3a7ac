"""A person's dates as iCalendar (RFC 5545)."""

from collections.abc import Iterator
from datetime import date, timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.utils import timezone
from icalendar import Calendar, Event

from certification.accounts.models import User
from certification.organizations.roles import is_body
from certification.reminders.queries import dues_for
from certification.renewals.models import Outcome
from certification.renewals.queries import in_full, visible_tests

MOST_EVENTS = 2000
_BEHIND = timedelta(days=31)


def calendar_of(user: User) -> bytes:
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//ReliefCert//Due dates//EN")
    calendar.add("x-wr-calname", "ReliefCert")
    for event in _events(user, timezone.localdate()):
        calendar.add_component(event)
    return calendar.to_ical()


def _events(user: User, today: date) -> Iterator[Event]:
    last = today + timedelta(days=366 * (1 if is_body(user) else 50))
    for due in dues_for(user, today, today - _BEHIND, last, MOST_EVENTS):
        yield _event(due.key, due.due_on, f"Last day: {due.title}", due.advice, due.link)
    for test in in_full(visible_tests(user)).filter(outcome=Outcome.OPEN)[:MOST_EVENTS]:
        summary = f"{test}: {test.permission.certification.design} of {test.permission.holder}"
        yield _event(
            f"test-{test.pk}", test.scheduled_on, summary, f"At {test.series.laboratory}.", test.get_absolute_url()
        )


def _event(key: str, day: date, summary: str, description: str, link: str) -> Event:
    event = Event()
    event.add("uid", f"{key}@{urlsplit(settings.SITE_URL).hostname}")
    event.add("dtstamp", timezone.now())
    event.add("dtstart", day)
    event.add("dtend", day + timedelta(days=1))
    event.add("summary", " ".join(summary.split()))
    event.add("description", " ".join(description.split()))
    event.add("url", settings.SITE_URL + link)
    event.add("transp", "TRANSPARENT")
    return event
