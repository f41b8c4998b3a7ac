import pytest


@pytest.fixture(autouse=True)
def _no_limit(settings):
    """All tests come from one address. Those of the limit set their own."""
    settings.API_ANONYMOUS_LIMIT = 0
