"""What someone may do follows their part in a record as it is now."""

import re

import pytest

from certification.accounts.models import User
from certification.designs.actions import end_assembler_authorization
from certification.organizations.models import Organization
from certification.register.actions.standing import transfer
from certification.testruns.actions import end_order, place_order
from certification.testruns.models import Series
from tests.access import api_rules, site_rules
from tests.access.planted import words_in
from tests.access.roles import BODY, REVIEWER
from tests.access.rule import Rule
from tests.access.walker import Walker

pytestmark = pytest.mark.django_db

RULES = site_rules.PRIVATE + api_rules.PRIVATE


def about(*names):
    return [rule for rule in RULES if set(names) & set(re.findall(r"@\w+", f"{rule.at} {rule.body}"))]


def still_open(walker, rules):
    assert rules
    reads = [walker.send(rule, "GET", rule.queries[0]) for rule in rules if rule.reads]
    writes = [walker.send(rule, "POST", rule.body) for rule in rules if rule.writes]
    return [str(answer) for answer in reads + writes if not answer.refused]


def test_an_assembler_loses_the_certification_with_its_authorization(records):
    end_assembler_authorization(records.assembly.pk, by=records.engineer, reason="A reason")
    assert still_open(Walker(records, "assembler"), about("@certification")) == []


def test_a_laboratory_opens_no_series_once_its_order_has_ended(records):
    end_order(records.order.pk, by=records.engineer)
    assert still_open(Walker(records, "technician"), about("@tested_revision", "@order")) == []


def test_a_partner_loses_what_is_no_longer_shared(records):
    Series.objects.update(partner=None)
    assert still_open(Walker(records, "partner"), about("@series", "@run", "@sheet", "@report")) == []


def test_an_observer_who_has_left_the_laboratory_does_not_sign_even_as_a_reader_of_the_report(records):
    records.observer.memberships.update(organization=records.maker)
    signing = [rule for rule in about("@unsigned") if rule.route == "reports:sign"]
    assert still_open(Walker(records, "observer"), signing) == []


@pytest.mark.parametrize("closed", ["account", "company"])
def test_a_closed_account_or_company_opens_nothing_by_session_token_or_calendar(records, closed):
    walker = Walker(records, "engineer")
    if closed == "account":
        User.objects.filter(pk=records.engineer.pk).update(is_active=False)
    else:
        Organization.objects.filter(pk=records.maker.pk).update(status="declined")
    assert still_open(walker, about("@design")) == []
    assert walker.send(Rule("reminders:feed"), "GET", {"key": "@feed"}).refused


def test_a_transfer_moves_the_design_but_neither_its_tests_nor_its_orders(records):
    revision = records.listed_design.revisions.last()
    place_order(revision.pk, laboratory_id=records.laboratory.pk, by=records.engineer)
    transfer(records.certification.pk, to=records.rival_company.pk, reason="Sold", by=records.reviewer)
    assert still_open(Walker(records, "engineer"), about("@listed_design", "@certification")) == []

    buyer = Walker(records, "rival")
    assert still_open(buyer, about("@accepted", "@test")) == []
    pages = [Rule("register:file", "@certification"), Rule("designs:detail", "@listed_design")]
    seen = words_in("".join(buyer.send(rule).text for rule in pages))
    assert "certifieddrawing" in seen and not seen & {"certifiedserial", "certifiedcomment", "assemblersample"}
    assert Walker(records, "technician").send(Rule("testruns:open", f"{revision.pk} @laboratory")).refused


@pytest.mark.parametrize(
    ("company", "records_of_it"),
    [
        ("maker", "@report @revision @certification @suspended @test @short_test @failed_test @request @authorization"),
        ("laboratory", "@report @test @short_test @acceptance @observer_acceptance"),
        ("partner_company", "@report"),
        ("assembler_company", "@test @sample @request"),
    ],
)
def test_a_reviewer_decides_nothing_for_a_company_of_their_own(records, company, records_of_it):
    getattr(records, company).memberships.create(user=records.reviewer)
    walker = Walker(records, "reviewer")
    deciding = [one for one in about(*records_of_it.split()) if one.writes in (REVIEWER, BODY)]
    assert len(deciding) > 5
    assert [str(answer) for one in deciding if (answer := walker.send(one, "POST", one.body)).changed] == []
