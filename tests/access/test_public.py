"""No public page, export or answer of the API holds private data."""

import pytest

from certification.accounts.models import User
from certification.register.actions.standing import suspend
from tests.access import api_rules, bodies, site_rules
from tests.access.planted import PREFIX, planted, words_in
from tests.access.rule import Rule
from tests.access.walker import Walker

pytestmark = pytest.mark.django_db

OF_THE_REGISTER = ("directory:", "verification:", "home:", "api:")
LISTING = [
    *(("directory:index", "", {"export": kind}) for kind in ("", "csv", "xlsx", "json")),
    *(("directory:detail", "@number", query) for query in ({}, {"units": "metric"}, {"as_of": "@today"})),
    ("directory:book", "", {"download": ""}),
    ("directory:certificate", "@uid", {}),
    ("directory:check", "", bodies.PLATE),
    ("directory:find", "", bodies.NEED),
    ("api:search_directory", "", {}),
    ("api:get_directory_entry", "@number", {}),
    ("api:download_certificate", "@uid", {}),
    ("api:download_book", "", {}),
    ("api:check_nameplate", "", bodies.PLATE),
    ("api:find_device", "", bodies.NEED),
]


@pytest.fixture
def visitor(records):
    return Walker(records, "anonymous")


def private_in(answer, records):
    """Besides the planted words: people, the laboratory, the drawing's number and what was measured."""
    people = [text for user in User.objects.all() for text in (user.email, user.name.split(">")[-1])]
    flows = [run.data["capacity"] for run in records.accepted.series.runs.all()]
    private = [*people, "Example Flow Laboratory", "D-=", *(f"{flow:.6f}"[:-2] for flow in flows)]
    if "certificate" in answer.request:
        private.remove("Test Reviewer")  # a certificate says on whose decision it was issued
    text = "".join(answer.text.split())
    return words_in(text) | {one for one in private if "".join(one.split()) in text}


def test_the_search_for_private_data_finds_it_in_a_report(records):
    answer = Walker(records, "engineer").send(Rule("reports:download", "@accepted"))
    flow = records.accepted.series.runs.first().data["capacity"]
    expected = {"certifiedserial", "Test Observer", "Example Flow Laboratory", "D-=", f"{flow:.6f}"[:-2]}
    assert private_in(answer, records) >= expected


@pytest.mark.parametrize(("route", "at", "query"), LISTING)
def test_what_lists_a_certification_holds_nothing_private(records, visitor, route, at, query):
    answer = visitor.send(Rule(route, at), "GET", query)
    assert "EX-LISTED" in answer.text
    assert not private_in(answer, records)


def test_no_other_public_answer_does(records, visitor):
    rules = [rule for rule in site_rules.PUBLIC + api_rules.PUBLIC if rule.route.startswith(OF_THE_REGISTER)]
    rules += [Rule(route, "@suspended_number") for route in ("directory:detail", "api:get_directory_entry")]
    answers = [visitor.send(rule, "GET", query) for rule in rules for query in rule.queries]
    assert {str(answer): found for answer in answers if (found := private_in(answer, records))} == {}


@pytest.mark.parametrize("route", ["verification:verify", "api:verify_document"])
def test_verification_tells_of_a_suspension_but_not_its_reason(records, visitor, route):
    suspend(records.certification.pk, reason=planted("suspension"), by=records.reviewer)
    answer = visitor.send(Rule(route), "POST", {"file": bodies.certificate})
    assert records.number in answer.text and "suspended" in answer.text.lower()
    assert not private_in(answer, records)


def test_an_unreleased_design_is_answered_as_if_there_were_none(visitor):
    for route, query in [
        ("api:search_directory", {"q": PREFIX}),
        ("api:search_directory", {"size": planted("nextsize")}),
        ("api:check_nameplate", bodies.PLATE | {"number": planted("testedtype")}),
    ]:
        assert visitor.send(Rule(route), "GET", query).response.json()["results"] == []
