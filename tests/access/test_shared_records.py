"""Where two companies meet in one record, each answer holds only what its reader may know.

The walk of every route names one record for each. Here every route that reads such a record is tried on those that
an assembler or a combination partner has a part in.
"""

import pytest

from certification.designs.actions import end_assembler_authorization
from certification.intake.actions import record_runs
from certification.jobs import queue
from certification.jobs.models import Mail
from certification.register.actions.standing import transfer
from certification.reviews import actions as review_actions
from certification.testruns import queries as series_queries
from certification.testruns.models import Series
from tests.access import api_rules, site_rules
from tests.access.planted import PREFIX, planted, readable_by, words_in
from tests.access.rule import Rule
from tests.access.walker import Walker
from tests.factories import renewals, reports
from tests.factories.api import csv_of, row_of

pytestmark = pytest.mark.django_db

READING = [rule for rule in site_rules.PRIVATE + api_rules.PRIVATE if rule.reads]
GATHERING = [Rule("home:index"), Rule("home:search", queries=({"q": PREFIX},)), Rule("reminders:list")]


def seen_by(records, role, **instead):
    """Each planted word that the role finds, with where. ``instead`` replaces the records that the rules name."""
    walker = Walker(records, role)
    walker.values |= instead
    rules = [rule for rule in READING if rule.at and rule.at.split()[0].removeprefix("@") in instead]
    answers = [walker.send(rule, "GET", rule.queries[0]) for rule in rules + GATHERING]
    assert [str(answer) for answer in answers if answer.response.status_code >= 500] == []
    texts = {answer.request: answer.text for answer in answers}
    texts["mail"] = str(list(Mail.objects.filter(recipient=getattr(records, role).email).values()))
    found = {}
    for place, text in texts.items():
        for word in words_in(text):
            found.setdefault(word, []).append(place)
    return found


def leaks(seen, role):
    return {word: places for word, places in seen.items() if word not in readable_by(role)}


def all_of(report):
    series = report.series
    return {"series": series, "run": series.runs.first(), "sheet": series.uploads.first() or 0, "report": report}


@pytest.fixture
def assembled(records):
    """The assembler's production test, up to a report that was returned."""
    test = type(records.test).objects.get(pk=records.test.pk)
    rows = [row_of(renewals.run_of(sample)) for sample in test.samples.all()]
    record_runs(test.series_id, csv_of(rows).read(), by=records.assembler, name=f"{planted('assemblersheet')}.csv")
    queue.drain()
    report = reports.submitted(records, renewals.fresh(test).series)
    review_actions.add_comment(report.pk, text=planted("assemblercomment"), by=records.reviewer)
    review_actions.return_report(report.pk, reason=planted("assemblerreturn"), by=records.reviewer)
    design = {"revision": report.series.revision, "design": records.listed_design}
    return all_of(report) | design | {"test": test, "certification": records.certification}


def test_an_assembler_and_the_maker_learn_nothing_of_each_other_from_its_production_test(records, assembled):
    own = {"assemblersample", "assemblersheet", "assemblercomment", "assemblerreturn"}
    during = seen_by(records, "assembler", **assembled)
    assert leaks(during, "assembler") == {} and own <= during.keys()
    assert leaks(seen_by(records, "engineer", **assembled), "engineer") == {}

    laboratory = Walker(records, "technician")
    drawing = laboratory.send(Rule("testruns:drawing", str(assembled["series"].pk)))
    assert "certifieddrawing" in words_in(drawing.text)

    end_assembler_authorization(records.assembly.pk, by=records.engineer, reason="A reason")
    after = seen_by(records, "assembler", **assembled)
    assert leaks(after, "assembler") == {} and own <= after.keys()


def test_a_partner_reads_the_report_but_nothing_of_its_review(records):
    review_actions.return_report(records.report.pk, reason=planted("return"), by=records.reviewer)
    shared = all_of(records.report) | {"revision": records.shared_revision}
    seen = seen_by(records, "partner", **shared)
    assert leaks(seen, "partner") == {} and "sharedserial" in seen
    history = Walker(records, "engineer").send(Rule("api:report_history", "@report"))
    assert {"comment", "return"} <= words_in(history.text)


def test_a_partner_that_buys_the_design_finds_no_review_in_the_certifications_file(records):
    Series.objects.filter(pk=records.accepted.series_id).update(partner=records.partner_company)
    transfer(records.certification.pk, to=records.partner_company.pk, reason="Sold", by=records.reviewer)
    seen = words_in(Walker(records, "partner").send(Rule("register:file", "@certification")).text)
    assert "certifiedserial" in seen and "certifiedcomment" not in seen


def test_the_search_finds_a_drawing_that_is_given_to_the_wrong_company(records, monkeypatch):
    monkeypatch.setattr(series_queries, "series_with_drawing", series_queries.visible_series)
    found = leaks(seen_by(records, "assembler", series=records.test.series), "assembler")
    assert found["certifieddrawing"] == ["GET api:download_series_drawing @series {}"]
