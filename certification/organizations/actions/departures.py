"""When someone leaves or loses a role, work may be left waiting for them."""

from certification.jobs import queue

TELL_OF_STALLS = "reminders.tell_of_stalls"
"""The job belongs to the reminders, which know of reports. It also runs daily, for what ends by the date alone."""


def look_for_stalls() -> None:
    queue.enqueue(TELL_OF_STALLS)
