"""Every kind of thing that falls due. The sweep, the calendar and the home page all read these."""

from certification.reminders.sources import amendments, doubts, permissions, reviews, validities

SOURCES = (*permissions.SOURCES, *validities.SOURCES, *reviews.SOURCES, *doubts.SOURCES, *amendments.SOURCES)
