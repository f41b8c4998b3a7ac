from datetime import date
from importlib import import_module

import pytest
from django.apps import apps
from django.http import Http404
from django.urls import reverse

from calculations.errors import Refusal
from certification.amendments.models import Amendment
from certification.audit import trail
from certification.directory.queries import Search, search
from certification.jobs import queue
from certification.organizations.models import Organization
from certification.register import certificate
from certification.register.actions.renaming import reissue_outdated
from tests.certification.moving_in.test_import import HEADINGS, ROWS, imported, previewed, write_csv
from tests.factories import combinations, pairings, reviews
from tests.factories.amendments import amended, proposed
from tests.factories.api import secret_of
from tests.factories.imports import ASSEMBLER, MAKER, entry, listed, permitted, plate

NEW = "Fictional Flow Control"


@pytest.fixture
def register(clock, world):
    imported(world)
    clock(2022, 6, 15)


@pytest.fixture
def renamed(register, world, clock):
    amended("company-name", world.maker, world.engineer, name=NEW)
    clock(2022, 12, 1)


def test_a_past_day_has_the_name_of_that_day_in_pages_api_and_downloads(renamed, client):
    for day, name, other in (("2022-06-14", MAKER, NEW), ("2022-06-15", NEW, MAKER)):
        answer = client.get("/api/v1/directory/M-1001/", {"as_of": day}).json()
        assert (answer["holder"], answer["listings"][-1]["holder"]) == (name, MAKER)
        assert f"OLD-10, {name}</h1>" in client.get(reverse("directory:detail", args=["M-1001"]), {"as_of": day}).text
        assert other not in client.get(reverse("directory:index"), {"as_of": day}).text
        rows = client.get(reverse("directory:index"), {"as_of": day, "export": "csv"}).getvalue().decode()
        assert name in rows and other not in rows
    assert answer["former_names"] == [{"name": MAKER, "new_name": NEW, "changed_on": "2022-06-15"}]


def test_a_plate_passes_with_the_name_of_its_time(renamed):
    assert [permitted(MAKER, 2022, month) for month in (5, 6, 7)] == ["passed", "passed", "unsettled"]
    assert [permitted(NEW, 2022, month) for month in (5, 6, 7)] == ["unsettled", "passed", "passed"]
    assert f"{MAKER} (now {NEW}) had the permission" in plate(MAKER, 2021).answers[0].sentences[0]


def test_a_company_is_found_by_a_former_name(renamed, world, client_of):
    assert {one.number for one in search(Search(q="example valve works OLD-10"))} == {"M-1001", "M-1002"}
    client, words = client_of(world.reviewer), {"q": "valve works"}
    assert NEW in client.get(reverse("organizations:list"), words).text
    assert world.maker.get_absolute_url() in client.get(reverse("home:search"), words).text
    bearer = {"Authorization": f"Bearer {secret_of(world.reviewer)}"}
    answer = client.get("/api/v1/organizations/", words, headers=bearer).json()
    assert [one["name"] for one in answer["results"]] == [NEW]


def test_an_import_under_a_former_name_makes_no_second_company(world, renamed):
    sheet = b"".join(write_csv(HEADINGS, [["M-9", MAKER, "OLD-90", *ROWS[0][3:]]]))
    assert f"former name of {NEW}" in imported(world, sheet).preview["notes"][-1]
    assert entry("M-9").holder == world.maker
    same_type = b"".join(write_csv(HEADINGS, [["M-10", *ROWS[0][1:]]]))
    assert "registered already" in previewed(world, same_type).preview["problems"][0]


def test_an_assemblers_name_is_dated_too_and_may_have_begun_earlier(world, register, client):
    assembler = Organization.objects.get(name=ASSEMBLER)
    amended("company-name", assembler, world.administrator, name="Second Assembly", since="2022-03-01")
    answers = [client.get("/api/v1/directory/M-1001/", {"as_of": day}).json() for day in ("2022-02-28", "2022-03-01")]
    assert [one["assemblers"][0]["name"] for one in answers] == [ASSEMBLER, "Second Assembly"]
    for day, problem in (("2022-02-01", "present name began on 2022-03-01"), ("2022-06-16", "still to come")):
        with pytest.raises(Refusal, match=problem):
            proposed("company-name", assembler, world.administrator, name="Third Assembly", since=day)


def test_a_misspelling_is_corrected_for_all_days_but_a_new_name_cannot_pass_for_one(world, register):
    with pytest.raises(Refusal, match="more than a slip"):
        proposed("company-name", world.maker, world.engineer, name=NEW, cause="misspelt")
    amended("company-name", world.maker, world.engineer, name="Exemple Valve Works", cause="misspelt")
    assert listed(on=(2020, 1, 1)).holder_name == "Exemple Valve Works"
    assert [permitted(name, 2020) for name in (MAKER, "Exemple Valve Works")] == ["passed", "passed"]


def test_the_released_route_still_renames_at_once_and_the_certificate_is_reissued(world, client_of):
    certification = reviews.certified(world)
    first = certification.current
    typed = {"name": NEW, "address": "2 Example Road"}
    page = client_of(world.administrator).post(reverse("organizations:edit", args=[world.maker.pk]), typed, follow=True)
    assert "Saved." in page.text
    world.maker.refresh_from_db()
    assert (world.maker.name, world.maker.address) == (NEW, "2 Example Road")
    assert (Amendment.objects.get().status, world.maker.former_names.get().name) == ("in_effect", MAKER)

    queue.drain()
    second = entry(certification.number).current
    assert (second.cause, second.entries, certificate.contents(second)["holder"]) == ("renamed", first.entries, NEW)
    assert second.certificate and not certification.doubts.exists()


def test_a_company_never_renames_itself_alone_nor_takes_anothers_name(world):
    assert proposed("company-name", world.maker, world.engineer, name=NEW).is_open
    with pytest.raises(Http404):
        proposed("company-name", world.maker, world.rival, name=NEW)
    with pytest.raises(Refusal, match="already named"):
        proposed("company-name", world.rival_company, world.administrator, name=MAKER.upper())


def test_a_rename_by_an_earlier_release_is_recovered_from_the_trail(world, clock):
    certification = reviews.certified(world)
    queue.drain()
    clock(2022, 6, 15)
    # As the earlier release left it.
    Organization.objects.filter(pk=world.maker.pk).update(name=NEW)
    for former in (MAKER, NEW):
        trail.record("details.changed", world.maker, by=world.administrator, name=NEW, former_name=former)
    import_module("certification.organizations.migrations.0004_recover_former_names").recover(apps, None)

    assert [(one.name, one.ended_on) for one in world.maker.former_names.all()] == [(MAKER, date(2022, 6, 15))]
    clock(2022, 7, 1)
    for _ in range(2):
        reissue_outdated()
        queue.drain()
    assert [one.holder_name for one in certification.listings.all()] == [MAKER, NEW]


def test_a_combination_names_its_valves_maker_as_on_that_day_and_gets_a_new_certificate(clock, world, client):
    valve = pairings.listed_valve(world)
    revision = combinations.combination(world)
    combinations.disk(world)
    combinations.named(world, revision, valve)
    number, former = pairings.certified(world, revision).number, world.rival_company.name
    clock(2022, 6, 15)
    amended("company-name", world.rival_company, world.rival, name=NEW)
    assert [listed(number, day).parts["valve"].manufacturer for day in ((2022, 6, 14), None)] == [former, NEW]
    assert NEW not in client.get(reverse("directory:detail", args=[number]), {"as_of": "2022-06-14"}).text
    assert pairings.embedded(entry(number).current.certificate)["valve"]["manufacturer"] == NEW
