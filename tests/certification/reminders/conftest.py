import pytest

from certification.jobs.models import Mail
from certification.reminders.sweep import sweep
from tests.factories.renewals import at


@pytest.fixture
def swept(time_machine):
    """``swept("2030-01-01")`` runs that day's sweep, and gives its digests by the handle of their recipient."""

    def run(day):
        time_machine.move_to(at(day))
        before = Mail.objects.order_by("pk").values_list("pk", flat=True).last() or 0
        sweep()
        new = list(Mail.objects.filter(pk__gt=before))
        digests = {mail.recipient.partition("@")[0]: mail for mail in new}
        assert len(digests) == len(new), "Someone got two digests from one sweep."
        return digests

    return run
