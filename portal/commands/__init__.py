"""Commands that start without Django, so that they need no database and answer quickly."""
