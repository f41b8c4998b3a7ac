import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from certification.testruns.actions import place_order
from tests.factories import register, renewals, testruns
from tests.factories.api import ROOT, Api


def walk(api, address, **query):
    page, rows = api.get(address, limit=2, **query), []
    while True:
        rows += page["results"]
        if not page["next"]:
            return rows
        page = api.get(page["next"].partition(ROOT)[2])


@pytest.mark.parametrize("count", [4, 5])
def test_following_next_gives_each_row_once_and_keeps_the_filter(world, count):
    made = [register.certification(world, f"EX-{number}") for number in range(count)]
    register.certification(world, "OTHER", device_kind="pilot-operated")
    api, numbers = Api(world.engineer), [one.number for one in made]
    assert [row["number"] for row in walk(Api(), "directory/", kind="safety-valve")] == numbers
    assert [row["number"] for row in walk(api, "certifications/")][:-1] == numbers
    assert [row["type_number"] for row in walk(api, "designs/", q="EX-", order="newest")] == [
        f"EX-{number}" for number in reversed(range(count))
    ]


def test_lists_make_a_fixed_number_of_queries(world):
    api, series = Api(world.engineer), testruns.opened(world)
    addresses = ["directory/", "designs/", "revisions/", "orders/", "series/", "reports/", "certifications/"]
    addresses += ["permissions/", "production-tests/", "assembler-authorizations/", f"series/{series.pk}/runs/"]

    def grow(number):
        certification = register.certification(world, f"EX-70{number}")
        register.permission(certification, world.assembler_company)
        place_order(certification.current.revision_id, laboratory_id=world.laboratory.pk, by=world.engineer)
        renewals.scheduled(world, certification)
        evaluation = testruns.evaluated(world, [testruns.steam_run(f"V-{number}")], series).evaluation
        series.reports.create(revision=number, evaluation=evaluation, requested_by=world.engineer)

    def queries(address):
        with CaptureQueriesContext(connection) as made:
            assert api.results(address)
        return len(made)

    api.get("me/")
    grow(1)
    few = {address: queries(address) for address in addresses}
    grow(2), grow(3)
    assert {address: queries(address) for address in addresses} == few
