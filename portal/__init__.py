"""Settings, URLs, the Celery app and the launcher. No business rules."""
