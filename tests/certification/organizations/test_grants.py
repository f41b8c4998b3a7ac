from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from calculations.errors import Refusal
from certification.common.errors import Conflict
from certification.files.documents import Document
from certification.jobs.models import Mail
from certification.organizations.actions import grants, instruments, withdrawals
from certification.organizations.actions.grants import Limits
from certification.organizations.models import Membership
from tests.factories.organizations import PDF

LEAP_DAY = date(2024, 2, 29)
CERTIFICATE = Document(PDF, "certificate.pdf")


def authorize(world, holder=None, **changes):
    given = {"by": world.administrator, "designator": "UV", "number": "100", "plant": "Plant 1", "valid_from": LEAP_DAY}
    return grants.grant_authorization((holder or world.maker).pk, **given | changes)


def test_a_certificate_runs_three_years_and_is_recorded_once(world):
    assert authorize(world).valid_until == date(2027, 2, 28)
    with pytest.raises(Conflict):
        authorize(world)
    with pytest.raises(Refusal, match="belongs to Example Valve Works"):
        authorize(world, world.rival_company)
    assert authorize(world, valid_from=date(2027, 2, 28)).valid_until == date(2030, 2, 28)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"valid_until": date(2027, 3, 1)}, "at most 3 years"),
        ({"valid_until": date(2024, 2, 28)}, "before the first"),
        ({"valid_from": date(9999, 1, 1)}, "Check the year"),
        ({"designator": "U"}, "Designator"),
        ({"plant": " "}, "Plant"),
    ],
)
def test_a_bad_certificate_is_refused(world, changes, message):
    with pytest.raises(Refusal, match=message):
        authorize(world, **changes)


def test_only_an_impartial_body_member_grants_and_only_to_the_right_kind(world):
    Membership.objects.create(organization=world.maker, user=world.reviewer)
    for by, refusal in ((world.engineer, PermissionDenied), (world.reviewer, PermissionDenied), (world.rival, Http404)):
        with pytest.raises(refusal):
            authorize(world, by=by)
    with pytest.raises(Refusal, match="approved manufacturer or assembler"):
        authorize(world, world.laboratory)
    with pytest.raises(Refusal, match="can hold V, UV"):
        authorize(world, world.assembler_company, designator="UD")


@pytest.mark.parametrize(
    "scope", [{}, {"oil": (1, 1)}, {"air": (0, 1)}, {"air": (1, float("nan"))}, {"air": (float("inf"), 1)}]
)
def test_a_bad_scope_stores_nothing(world, scope):
    with pytest.raises(Refusal):
        grants.accept_laboratory(world.laboratory.pk, by=world.reviewer, scope=scope, valid_from=LEAP_DAY)
    assert world.laboratory.acceptances.count() == 1


def test_a_laboratory_is_accepted_for_five_years_in_the_units_of_the_form(world, client_of):
    typed = {"valid_from": "2024-02-29", "metric": "True", "steam_pressure": "10", "steam_flow": "1000"}
    client_of(world.reviewer).post(reverse("organizations:accept_laboratory", args=[world.laboratory.pk]), typed)
    scope = world.laboratory.acceptances.get(valid_until=date(2029, 2, 28)).scopes.get()
    assert Limits(scope.max_pressure_psig, scope.max_flow) == pytest.approx((145.038, 2204.623), abs=1e-3)


def test_an_observer_is_one_of_the_laboratorys_people(world):
    dates = {"valid_from": LEAP_DAY, "valid_until": date(2025, 1, 1)}
    with pytest.raises(Refusal, match="laboratory's people"):
        grants.accept_observer(world.laboratory.pk, by=world.reviewer, user_id=world.engineer.pk, **dates)
    with pytest.raises(PermissionDenied):
        grants.accept_observer(world.laboratory.pk, by=world.technician, user_id=world.technician.pk, **dates)
    accepted = grants.accept_observer(world.laboratory.pk, by=world.reviewer, user_id=world.technician.pk, **dates)
    assert (accepted.covers(date(2025, 1, 1)), accepted.status) == (True, "expired")


def test_a_laboratory_keeps_its_own_instruments(world):
    today = timezone.localdate()
    valid = {
        "by": world.technician,
        "certificate": CERTIFICATE,
        "valid_from": today,
        "valid_until": today + timedelta(365),
    }
    with pytest.raises(Conflict, match="already has this serial"):
        instruments.add_instrument(world.laboratory.pk, by=world.technician, name="Gauge", serial="pg-1")
    with pytest.raises(PermissionDenied):
        instruments.add_instrument(world.maker.pk, by=world.engineer, name="Gauge", serial="1")
    meter = instruments.add_instrument(world.laboratory.pk, by=world.technician, name="Meter", serial="M-1")
    for changes, refusal in (
        ({"by": world.reviewer}, PermissionDenied),
        ({"by": world.engineer}, Http404),
        ({"valid_from": today + timedelta(1)}, Refusal),
        ({"certificate": Document(b"text", "a.pdf")}, Refusal),
    ):
        with pytest.raises(refusal):
            instruments.record_calibration(meter.pk, **valid | changes)
    assert instruments.record_calibration(meter.pk, **valid).status == "current"
    instruments.retire_instrument(meter.pk, by=world.technician)
    with pytest.raises(Conflict, match="retired"):
        instruments.record_calibration(meter.pk, **valid)


@pytest.mark.parametrize("kind", withdrawals.KINDS)
def test_a_withdrawal_reaches_back_tells_those_concerned_and_is_never_undone(world, kind):
    record, owner = withdrawals.find(kind, withdrawals.KINDS[kind][0].objects.order_by("pk")[0].pk)

    def withdraw(day, by=world.administrator, reason="Found faulty"):
        return withdrawals.withdraw(kind, record.pk, by=by, withdrawn_from=day, reason=reason)

    with pytest.raises(Http404):
        withdraw(LEAP_DAY, by=world.rival)
    with pytest.raises(Refusal, match="reason"):
        withdraw(LEAP_DAY, reason=" ")
    with pytest.raises(Refusal, match="when it held"):
        withdraw(date(1999, 1, 1))
    withdrawn = withdraw(LEAP_DAY)
    assert (withdrawn.covers(date(2024, 2, 28)), withdrawn.covers(LEAP_DAY), withdrawn.status) == (
        True,
        False,
        "withdrawn",
    )
    told = {mail.recipient: mail.body for mail in Mail.objects.filter(body__contains="Found faulty")}
    assert set(told) == {world.reviewer.email, *(held.user.email for held in owner.memberships.all())}
    assert (reverse("reviews:reliance") in told[world.reviewer.email]) == (kind != "authorization")
    with pytest.raises(Conflict):
        withdraw(date(2024, 3, 1))
    assert not withdraw(date(2024, 1, 1)).covers(date(2024, 1, 1))


def test_a_laboratory_withdraws_its_calibration_but_not_its_acceptance(world):
    given = {"by": world.technician, "withdrawn_from": LEAP_DAY, "reason": "Dropped"}
    assert withdrawals.withdraw("calibration", world.gauge.calibrations.get().pk, **given).status == "withdrawn"
    with pytest.raises(PermissionDenied):
        withdrawals.withdraw("laboratory", world.laboratory.acceptances.get().pk, **given)
