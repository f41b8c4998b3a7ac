from datetime import date, timedelta

import pytest

from certification.organizations.models import Authorization
from certification.register.actions import permissions
from certification.register.actions.listings import refresh_search
from certification.register.annotations import certifications_on, permissions_on
from certification.register.models import Certification
from certification.register.queries import with_history
from certification.register.search import matching
from certification.register.status import Standing, periods, status_on
from tests.factories import register

TERM = (date(2020, 2, 29), date(2025, 2, 28))


def status(certification, day, company=None):
    """By Python and by SQL, which must agree."""
    certification = Certification.objects.get(pk=certification.pk)
    day, company = date.fromisoformat(day), company or certification.holder
    found = Standing(certification, company).on(day)
    assert permissions_on(day).get(certification=certification, holder=company).status == found
    assert certifications_on(day).get(pk=certification.pk).status == status_on(certification, day)
    return found


@pytest.fixture
def certification(world):
    return register.certification(world, term=TERM)


@pytest.mark.parametrize(
    ("day", "expected"),
    [("2020-02-28", "pending"), ("2020-02-29", "current"), ("2025-02-28", "current"), ("2025-03-01", "lapsed")],
)
def test_a_term_includes_its_first_and_last_day(certification, day, expected):
    assert status(certification, day) == expected


def test_nothing_is_listed_before_it_was_certified(certification):
    assert status_on(certification, date(2019, 12, 31)) is None
    assert not certifications_on(date(2019, 12, 31)).exists()


def test_an_extension_accepted_late_closes_the_gap(world, certification):
    permission = certification.permissions.get()
    permissions.mark_renewal(permission, under_review_since=date(2025, 2, 1))
    assert status(certification, "2025-02-28") == "current"
    assert status(certification, "2025-03-01") == "renewal_under_review"
    permissions.extend(permission, expires_on=date(2030, 2, 28), report=None, by=world.reviewer)
    assert status(certification, "2025-03-01") == "current"
    assert status(certification, "2030-03-01") == "lapsed"
    assert certifications_on(date(2024, 1, 1)).get().expires_on == date(2030, 2, 28)
    assert certifications_on(date(2020, 1, 1)).get().expires_on is None


def test_a_revocation_holds_from_its_day_until_a_new_grant(world, certification):
    permission, by = certification.permissions.get(), world.reviewer
    permissions.revoke(permission, starts_on=date(2022, 5, 1), reason="Two failures", by=by)
    permissions.grant(permission, starts_on=date(2023, 1, 1), expires_on=date(2028, 1, 1), report=None, by=by)
    days = ["2022-04-30", "2022-05-01", "2022-12-31", "2023-01-01"]
    assert [status(certification, day) for day in days] == ["current", "revoked", "revoked", "current"]


def test_a_revocation_called_off_in_time_never_holds(world, certification):
    permission = certification.permissions.get()
    permissions.revoke(permission, starts_on=date(2022, 5, 1), reason="Two failures", by=world.reviewer)
    permissions.lift_revocation(permission, on=date(2022, 4, 20), reason="New tests passed", by=world.reviewer)
    assert status(certification, "2022-05-01") == "current"


def test_only_a_certificate_of_the_right_designator_makes_a_permission_current(world, certification):
    Authorization.objects.filter(organization=world.maker, designator="UV").update(valid_until=date(2021, 6, 30))
    assert status(certification, "2021-06-30") == "current"
    assert status(certification, "2021-07-01") == "unauthorized"


def test_an_assembler_needs_its_own_term_and_the_manufacturers_leave(world, certification):
    register.permission(certification, world.assembler_company, (date(2021, 1, 1), date(2026, 1, 1)))
    certification.design.assembler_authorizations.update(ended_on=date(2025, 6, 1))
    found = [status(certification, day, world.assembler_company) for day in ("2020-06-01", "2025-05-31", "2025-06-01")]
    assert found == ["pending", "current", "unauthorized"]


def test_periods_agree_with_every_single_day(certification):
    certification.interruptions.create(kind="suspension", starts_on=date(2021, 1, 1), ended_on=date(2021, 3, 1))
    certification.interruptions.create(kind="withdrawal", starts_on=date(2021, 2, 1), ended_on=date(2021, 3, 1))
    assert [status(certification, day) for day in ("2021-01-31", "2021-02-01")] == ["suspended", "withdrawn"]
    certification = with_history(Certification.objects.all()).get()
    found = periods(certification, date(2025, 12, 31))
    assert [one.status for one in found] == ["pending", "current", "suspended", "withdrawn", "current", "lapsed"]
    for period in found:
        days = (period.first + timedelta(n) for n in range((period.last - period.first).days + 1))
        assert {status_on(certification, day) for day in days} == {period.status}


def test_a_list_takes_one_query(world, django_assert_num_queries):
    for n in range(3):
        register.certification(world, f"EX-{n}", term=register.LONG_TERM)
    with django_assert_num_queries(1):
        assert [row.status for row in certifications_on()] == ["current"] * 3


def test_numbers_skip_those_already_taken(world, certification):
    Certification.objects.update(number="RC-00002")
    assert register.certification(world, "EX-200").number == "RC-00003"


@pytest.mark.parametrize(("text", "count"), [("ex100", 1), ("EX 100", 1), ("valve-works, rc.00001", 1), ("ex200", 0)])
def test_search_forgives_case_and_punctuation(certification, text, count):
    assert matching(Certification.objects.all(), text).count() == count


def test_search_catches_up_with_a_new_name(world, certification):
    world.maker.name = "Renamed Example Works"
    world.maker.save()
    refresh_search()
    assert matching(Certification.objects.all(), "renamed ex100").count() == 1
