import pytest

from certification.home.needs import amendments, body, topic
from tests.factories import organizations
from tests.factories.renewals import at
from tests.lifetime.walk import Walk

START = at("2030-01-10", "06:00")


@pytest.fixture
def new_walk(world, time_machine, settings, monkeypatch):
    """The usual cast, with a second reviewer and a second laboratory."""
    settings.API_ANONYMOUS_LIMIT = 0
    for module in (topic, amendments, body):
        monkeypatch.setattr(module, "SHOWN", 1000)  # as if people followed each "more" link
    organizations.person("colleague", world.body, is_signer=True)
    laboratory = organizations.accepted_laboratory("Second Example Laboratory")
    organizations.observer("witness", laboratory)
    organizations.person("manager", laboratory, is_administrator=True)
    organizations.instrument(laboratory)
    return lambda: Walk(world, time_machine, START)
