"""One design from its certification to its second grant, by the real actions and signatures, at UTC+14."""

from certification.jobs import queue
from certification.jobs.models import Mail
from certification.register.annotations import certifications_on
from certification.renewals import actions
from tests.factories import reports, reviews
from tests.factories.renewals import GOOD, SHORT, accepted, at, flowed, further, passed, scheduled, status, terms


def test_eleven_years(world, settings, time_machine):
    settings.TIME_ZONE = "Pacific/Kiritimati"

    def on(day, time="12:00"):
        time_machine.move_to(at(day, time))

    def standing():
        listed = certifications_on().get().status
        assert listed == status(certification)
        return listed

    def reminded(day):
        """The day's jobs run as the scheduler would queue them."""
        on(day)
        before = Mail.objects.latest("pk").pk
        queue.enqueue_daily()
        queue.drain()
        digests = Mail.objects.filter(pk__gt=before, subject__contains="reminder")
        return {mail.recipient.partition("@")[0]: mail.body for mail in digests}

    on("2028-01-17")
    certification = reviews.certified(world)
    assert standing() == "pending"

    on("2028-02-29", "00:30")  # still the 28th in UTC
    passed(world, certification)
    assert (standing(), terms(certification)) == ("current", ["2028-02-29 to 2033-02-28"])

    assert not reminded("2032-02-27")
    assert "ends on 2033-02-28" in reminded("2032-02-28")["engineer"]
    assert "Ask for production tests" in reminded("2032-08-28")["engineer"]
    actions.request_tests(certification.pk, holder_id=world.maker.pk, by=world.engineer)
    assert set(reminded("2033-02-21")) == {"engineer", "reviewer", "administrator"}

    # The renewal is tested on the last day of the term, and accepted twelve days late.
    on("2033-02-28", "23:30")
    renewal = flowed(world, scheduled(world, certification))
    report = reports.submitted(world, renewal.series)
    queue.drain()
    assert standing() == "current"
    on("2033-03-01", "00:30")  # still 28 February in UTC
    assert standing() == "renewal_under_review"
    assert "ended on 2033-02-28" in reminded("2033-03-12")["engineer"]
    assert standing() == "renewal_under_review"
    accepted(world, renewal, report)
    assert terms(certification)[1:] == ["2033-03-01 to 2038-02-28"]
    assert (status(certification, on="2033-03-01"), standing()) == ("current", "current")
    assert not reminded("2033-03-13")

    # At the next renewal a sample fails, and then one of its replacements.
    on("2038-01-11")
    failure = accepted(world, flowed(world, scheduled(world, certification), (GOOD, SHORT)))
    assert (failure.outcome, standing()) == ("open", "current")
    on("2038-01-20")
    failure = accepted(world, flowed(world, further(world, failure), (SHORT, GOOD)))
    assert (failure.outcome, str(failure.remedy_by)) == ("failed", "2038-03-21")
    assert "State the cause and the remedy" in reminded("2038-02-22")["engineer"]

    # From here no job runs: the term lapses and the sixty days run out by the dates alone.
    for day, time, expected in [
        ("2038-02-28", "23:59", "current"),
        ("2038-03-01", "00:01", "lapsed"),
        ("2038-03-21", "23:59", "lapsed"),
        ("2038-03-22", "00:01", "revoked"),
    ]:
        on(day, time)
        assert standing() == expected, day

    on("2039-02-01")
    actions.state_remedy(failure.pk, cause="A worn cutter", remedy="Every nozzle is gauged", by=world.engineer)
    anew = flowed(world, scheduled(world, certification))
    on("2039-02-14")
    accepted(world, anew)
    assert (standing(), terms(certification)[2:]) == ("current", ["2039-02-14 to 2044-02-14"])
    assert status(certification, on="2039-02-13") == "revoked"
    assert not reminded("2039-02-15")
