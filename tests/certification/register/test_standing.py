from datetime import date

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.urls import reverse

from calculations.errors import Refusal
from certification.jobs.models import Mail
from certification.register.actions import permissions, standing
from certification.register.annotations import certifications_on
from certification.register.models import Certification
from certification.register.search import matching
from certification.register.status import Standing
from tests.factories import designs, register


@pytest.fixture
def certification(world):
    made = register.certification(world, term=register.LONG_TERM)
    register.permission(made, world.assembler_company)
    return made


def test_each_step_holds_from_its_day_and_the_past_stays(world, certification):
    for year, step in ((2021, standing.suspend), (2022, standing.withdraw), (2023, standing.reinstate)):
        with time_machine.travel(date(year, 1, 1)):
            with pytest.raises(Refusal, match="Give a reason"):
                step(certification.pk, reason="", by=world.reviewer)
            step(certification.pk, reason="A private matter", by=world.reviewer)
            with pytest.raises(Refusal, match=r"already|neither"):
                step(certification.pk, reason="Again", by=world.reviewer)
    found = [certifications_on(date(year, 6, 1)).get().status for year in range(2020, 2024)]
    assert found == ["current", "suspended", "withdrawn", "current"]
    told = {one.recipient: "private matter" in one.body for one in Mail.objects.filter(subject__endswith="suspended")}
    assert told == {world.engineer.email: True, world.assembler.email: False}


def test_only_a_reviewer_changes_the_standing(world, certification, client_of):
    refused = {world.engineer: PermissionDenied, world.administrator: PermissionDenied, world.rival: Http404}
    for user, error in refused.items():
        for step in (standing.suspend, standing.withdraw, standing.reinstate):
            with pytest.raises(error):
                step(certification.pk, reason="Because", by=user)
        with pytest.raises(error):
            standing.transfer(certification.pk, to=world.rival_company.pk, reason="Because", by=user)
    address = reverse("register:suspend", args=[certification.pk])
    assert client_of(world.engineer).get(address).status_code == 403
    assert "Reinstate" in client_of(world.reviewer).post(address, {"reason": "Because"}, follow=True).text


def test_a_transfer_moves_the_design_but_no_permission(world, certification, client_of):
    with time_machine.travel(date(2022, 1, 1)):
        form = {"to": world.rival_company.pk, "reason": "Sold"}
        client_of(world.reviewer).post(reverse("register:transfer", args=[certification.pk]), form)
    moved = Certification.objects.get()
    before, after = (certifications_on(day).get() for day in (date(2021, 12, 31), date(2022, 1, 1)))
    assert (before.holder_then, before.status) == (world.maker.pk, "current")
    assert (after.holder_then, after.status) == (world.rival_company.pk, "pending")
    assert {Standing(moved, one).on(date(2022, 1, 1)) for one in (world.maker, world.assembler_company)} == {
        "unauthorized"
    }
    assert (moved.design.manufacturer, moved.current.figures) == (world.rival_company, (register.K,))
    assert matching(Certification.objects.all(), "rival").exists()
    assert client_of(world.engineer).get(moved.get_absolute_url()).status_code == 404


def test_a_transfer_needs_a_manufacturer_without_that_type(world, certification):
    designs.revision(world, "ex-100", maker=world.rival_company)
    for company, problem in ((world.laboratory, "choose another"), (world.rival_company, "already has a type")):
        with pytest.raises(Refusal, match=problem):
            standing.transfer(certification.pk, to=company.pk, reason="Sold", by=world.reviewer)


def test_each_company_sees_only_its_own_reasons(world, certification, client_of):
    standing.suspend(certification.pk, reason="Maker's trouble", by=world.reviewer)
    own = permissions.permission_of(certification, world.assembler_company)
    permissions.revoke(own, starts_on=date(2024, 1, 1), reason="Shop's difficulty", by=world.reviewer)
    pages = {
        user: client_of(user).get(certification.get_absolute_url())
        for user in (world.engineer, world.assembler, world.reviewer)
    }
    seen = [
        ("trouble" in page.text, "difficulty" in page.text, len(page.context["permissions"])) for page in pages.values()
    ]
    assert seen == [(True, False, 2), (False, True, 1), (True, True, 2)]
    for user in (world.rival, world.observer):
        assert client_of(user).get(certification.get_absolute_url()).status_code == 404
        assert "RC-00001" not in client_of(user).get(reverse("register:list")).text


def test_the_list_filters_and_sorts_by_status(world, certification, client_of):
    register.certification(world, "EX-200")
    page = client_of(world.engineer).get(reverse("register:list"), {"status": "pending", "sort": "-expires_on"})
    assert [row.number for row in page.context["page"]] == ["RC-00002"]
