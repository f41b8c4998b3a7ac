"""Users' text stays text in documents, mail and calendars. The walk shows it for pages, plots and spreadsheets."""

import pytest
from icalendar import Calendar

from certification.jobs.models import Mail
from certification.organizations.models import Organization
from tests.access.contents import printed
from tests.access.planted import MARKUP, dressed, planted, readable_by, words_in
from tests.access.roles import LOGGED_IN
from tests.access.rule import Rule
from tests.access.walker import Walker

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("route", "at", "more"),
    [
        ("reports:download", "@accepted", [planted("certifiedserial"), planted("gauge"), dressed("Test Observer")]),
        ("directory:certificate", "@uid", []),
        ("api:download_book", "", []),
    ],
)
def test_a_pdf_prints_markup_as_it_was_typed(records, route, at, more):
    text = printed(Walker(records, "engineer").send(Rule(route, at)).content)
    typed = [dressed("EX-LISTED"), records.maker.name, *more]
    assert [one for one in typed if "".join(one.split()) not in text] == []
    assert text.count("EX-LISTED") == text.count("".join(dressed("EX-LISTED").split()))


def test_mail_escapes_markup_and_tells_nobody_more_than_the_pages_do(records):
    assert Mail.objects.filter(body__contains=MARKUP).count() > 20
    assert not Mail.objects.filter(html__contains=MARKUP)
    for role in LOGGED_IN:
        mail = Mail.objects.filter(recipient=getattr(records, role).email).values_list("subject", "body", "html")
        assert words_in(str(list(mail))) <= readable_by(role), role


def test_text_adds_no_line_or_event_to_a_calendar(records):
    def events():
        answer = Walker(records, "assembler").send(Rule("reminders:feed"), "GET", {"key": "@feed"})
        return Calendar.from_ical(answer.content).events

    before = events()
    Organization.objects.filter(pk=records.assembler_company.pk).update(name="A; B,\r\nEND:VEVENT\r\nBEGIN:VEVENT")
    after = events()
    assert [set(event) for event in after] == [set(event) for event in before]
    assert any(event["summary"].endswith("of A; B, END:VEVENT BEGIN:VEVENT") for event in after)
