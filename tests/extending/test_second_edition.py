"""A made-up edition beside that of 1998. Each record keeps to its own, whichever is current.

On steam at 100 psig the size 1D2 flows K × 51.5 × 0.1257 in² × 124.7 psia:
690.2 lb/hr with K = 0.855, and 645.8 lb/hr with the made-up cap of 0.8.
"""

import io
import json
import re
from dataclasses import replace
from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.vocabulary import Section, Service
from certification.designs import actions as designs
from certification.designs.entries import SizeEntry
from certification.files.store import read
from certification.jobs import queue
from certification.moving_in import actions as moving_in
from certification.organizations.actions.grants import grant_authorization
from certification.register.models import Certification, Term
from certification.reviews import checklist
from certification.signing import authority
from certification.verification import checking
from tests.factories import design_entries, renewals, reports, reviews, testruns
from tests.factories.api import Api
from tests.factories.designs import SIZES
from tests.factories.editions import CLAUSE_OF_1998, made_up_edition
from tests.factories.renewals import GOOD, SHORT

PLATE = {"size": "1D2", "set_pressure": 100, "fluid": "steam"}


@pytest.fixture(autouse=True)
def clock(time_machine):
    def move_to(day):
        time_machine.move_to(renewals.at(day))

    move_to("2030-03-01")
    return move_to


def design(world, type_number):
    span = {"min_pressure_psig": 15, "max_pressure_psig": 300}
    sizes = [
        SizeEntry(name=name, inlet_diameter_in=inlet, diameter_in=throat, area_in2=area, **span)
        for name, (inlet, throat, area) in SIZES.items()
    ]
    return design_entries.register(world, type_number=type_number, sizes=sizes)


def certified(world, type_number):
    return reviews.certified(
        world, testruns.evaluated(world, series=testruns.opened(world, design(world, type_number)))
    )


def sampled(world, certification, kds, holder=None):
    test = renewals.scheduled(world, certification, holder, samples=renewals.picks([""] * len(kds)))
    return renewals.flowed(world, test, kds)


def permitted(world, type_number, samples):
    certification = certified(world, type_number)
    renewals.accepted(world, sampled(world, certification, [GOOD] * samples))
    return certification


def authorize(world, company):
    certificate = {"designator": "XV", "number": f"XV-{company.pk}", "plant": "Plant"}
    grant_authorization(company.pk, by=world.reviewer, valid_from=timezone.localdate(), **certificate)


@pytest.fixture
def old(world):
    return permitted(world, "OLD-1", samples=2)


@pytest.fixture
def new(world, old, add_edition):
    add_edition(made_up_edition(), current=True)
    authorize(world, world.maker)
    return permitted(world, "NEW-1", samples=3)


def found(capacity):
    matches = Api().results("find/", fluid="steam", set_pressure=100, capacity=capacity)
    return [(one["number"], one["rating"]["stamped"]) for one in matches if one["size"]["name"] == "1D2"]


def test_each_listing_is_rated_found_and_checked_under_its_own_edition(old, new, client):
    api = Api()
    expected = {old: ("1998-A99", "UV", 0.855, "2035-03-01", 690), new: ("2099-Z", "XV", 0.8, "2033-03-01", 645)}
    for certification, (*facts, capacity) in expected.items():
        entry = api.get(f"directory/{certification}/")
        assert [entry["edition"], entry["designator"], entry["figures"][0]["value"], entry["expires_on"]] == facts
        assert entry["status"] == "current"
        rows = api.get(f"capacities/{certification}/")["rows"]
        assert {row["set_pressure"]: row["capacities"][0] for row in rows}[100] == capacity
        for stamped, outcome in ((capacity, "passed"), (capacity + 1, "failed")):
            (answer,) = api.results(
                "check/", number=certification.number, capacity=stamped, year=2030, month=3, **PLATE
            )
            assert answer["outcome"] == outcome
    assert found(600) == [(new.number, 645), (old.number, 690)]
    assert "1998 edition" in client.get(f"/directory/{old}/").text
    assert "edition of 2099" in client.get(f"/directory/{new}/").text


def test_an_old_listing_is_found_when_the_new_edition_rates_at_a_lower_pressure(old, add_edition):
    """At 3% overpressure the same valve would pass 651 lb/hr, and the index would leave it out."""
    edition = made_up_edition()
    general = (Section.VIII, Service.GENERAL)
    overpressures = {**edition.overpressures, general: replace(edition.overpressures[general], percent=3)}
    add_edition(replace(edition, overpressures=overpressures), current=True)
    assert found(690) == [(old.number, 690)]


def test_an_old_listing_renews_by_its_own_samples_window_and_term(world, old, new, clock):
    clock("2032-10-01")  # five months before the new one's term ends, and its window is four
    assert renewals.accepted(world, sampled(world, new, [GOOD] * 3)).effect == "none"
    clock("2032-11-01")
    renewals.accepted(world, sampled(world, new, [GOOD] * 3))
    assert renewals.terms(new) == ["2030-03-01 to 2033-03-01", "2033-03-02 to 2036-03-01"]

    clock("2034-10-01")
    with pytest.raises(Refusal, match="Pick 2 samples"):
        sampled(world, old, [GOOD] * 3)
    assert renewals.accepted(world, sampled(world, old, [GOOD] * 2)).series.edition == "1998-A99"
    assert renewals.terms(old) == ["2030-03-01 to 2035-03-01", "2035-03-02 to 2040-03-01"]
    editions = Term.objects.values_list("permission__certification", "edition")
    assert set(editions) == {(old.pk, "1998-A99"), (new.pk, "2099-Z")}


def test_the_operators_term_holds_for_every_edition(world, second_edition, settings):
    settings.TERM_YEARS = 5
    assert renewals.terms(permitted(world, "NEW-1", samples=3)) == ["2030-03-01 to 2035-03-01"]


def test_the_time_to_remedy_is_that_of_the_listing(world, old, new):
    low = SHORT - 0.05  # under the K of both
    for certification, kds, last_day in (
        (old, [GOOD, low], date(2030, 4, 30)),
        (new, [GOOD, GOOD, low], date(2030, 3, 31)),
    ):
        test = renewals.further(world, sampled(world, certification, kds))
        assert renewals.accepted(world, renewals.flowed(world, test, [GOOD, low])).remedy_by == last_day


def test_the_band_and_the_checklist_are_those_of_the_series(world, add_edition):
    """The mean is 0.9052, which puts the last run 4.6% over it: inside a band of 5%, and outside one of 4%."""
    before = testruns.opened(world, design(world, "OLD-1"))
    add_edition(made_up_edition(), current=True)
    after = testruns.opened(world, design(world, "NEW-1"))
    runs = testruns.nine_runs([0.90] * 8 + [0.947])
    assert testruns.evaluated(world, runs, before).evaluation.verdict == "acceptable"
    assert testruns.evaluated(world, runs, after).evaluation.verdict == "refused"
    assert [point.key for point in checklist.for_series(after)] == ["record", "drawing", "range", "history", "paint"]
    assert "UG-136(a)(2)" in [point.clause for point in checklist.for_series(before)]


def test_a_new_designator_goes_from_authorization_to_nameplate(world, old, new, client_of):
    engineer = client_of(world.engineer)
    assert "XV: Fictional pressure relief valves" in engineer.get(reverse("designs:create")).text
    designs.authorize_assembler(new.design_id, assembler_id=world.assembler_company.pk, by=world.engineer)
    renewals.accepted(world, sampled(world, new, [GOOD] * 3, world.assembler_company))
    assert renewals.status(new, world.assembler_company) == "unauthorized"
    authorize(world, world.assembler_company)
    assert renewals.status(new, world.assembler_company) == "current"
    assert "Place for the Code symbol (XV)" in client_of(world.assembler).get(f"/nameplates/{new}/", PLATE).text
    assert "Place for the Code symbol (UV)" in engineer.get(f"/nameplates/{old}/", PLATE).text
    assert old.design.can_be_assembled


def test_a_type_with_a_designator_that_is_gone_gets_no_new_tests(world, add_edition):
    revision = design(world, "OLD-1")
    add_edition(made_up_edition(), current=True)
    with pytest.raises(Refusal, match="is stamped XV, not UV"):
        testruns.opened(world, revision)


def test_a_listing_never_holds_figures_of_two_editions(world, add_edition):
    revision = design(world, "OLD-1")

    def submitted(*sizes):
        runs = [testruns.steam_run(f"{size}-{number}", size, kd=0.85) for size in sizes for number in (1, 2, 3)]
        return reports.submitted(
            world, testruns.evaluated(world, runs, testruns.opened(world, revision, "three-valve"))
        )

    reviews.accept(submitted("1D2"), world.reviewer)
    first = made_up_edition()
    same_designators = {name: getattr(get_edition("1998-A99"), name) for name in ("designators", "certifiable")}
    add_edition(replace(first, **same_designators), current=True)
    with pytest.raises(Refusal, match="editions 1998-A99 and 2099-Z together"):
        reviews.accept(submitted("2J3"), world.reviewer)
    reviews.accept(submitted("1D2", "2J3"), world.reviewer)
    listings = Certification.objects.get().listings.all()
    assert [(one.edition, len(one.entries)) for one in listings] == [("1998-A99", 1), ("2099-Z", 2)]


@pytest.mark.parametrize(("named", "k", "expected"), [("1998-A99", 0.855, "1998-A99"), ("", 0.8, "2099-Z")])
def test_an_imported_entry_may_name_its_edition(world, second_edition, named, k, expected):
    sheet = (
        "Certification number,Holder,Type,Device kind,Section,Method,Test fluid,Edition,Size,Flow area (in2),"
        "Lowest set pressure (psig),Highest set pressure (psig),Certified figure,Granted on,Expires on\n"
        f"A-1,Fictional Valves,T-1,safety valve,VIII,coefficient,steam,{named},"
        f"1D2,0.1257,15,300,{k},2029-01-01,2032-01-01"
    )
    sent = moving_in.send_sheet("register.csv", sheet.encode(), by=world.administrator)
    queue.drain()
    moving_in.confirm(sent.pk, by=world.administrator)
    queue.drain()
    assert Certification.objects.get().current.edition == Term.objects.get().edition == expected


def everything_about(certification, world, client_of):
    """The text of each page, API answer and PDF."""
    listing = certification.current
    report = listing.reports.get()
    test = certification.permissions.get().production_tests.get()
    sample_report = test.series.reports.get()
    plate = {"number": certification.number, "capacity": 700, "year": 2030, **PLATE}
    reviewer = client_of(world.reviewer)
    api = Api(world.reviewer)
    records = [certification, certification.design, listing.revision, test]
    for one in (report, sample_report):
        records += [one, one.series, one.series.runs.first()]
        yield reviewer.get(reverse("reviews:detail", args=[one.pk])).text
        yield json.dumps(api.get(f"reports/{one.pk}/review/"))
        yield json.dumps(api.get(f"series/{one.series_id}/evaluation/"))
    addresses = [one.get_absolute_url() for one in records]
    addresses += [f"/directory/{certification}/", reverse("reviews:design", args=[listing.revision_id])]
    for address in addresses:
        response = reviewer.get(address)
        assert response.status_code == 200
        yield response.text
    yield client_of(world.engineer).get(reverse("intake:plan", args=[report.series_id])).text
    yield client_of(world.engineer).get(f"/nameplates/{certification}/", PLATE).text
    yield reviewer.get("/check/", plate).text
    yield json.dumps([api.get(f"capacities/{certification}/"), api.get("check/", **plate)])
    for file in (report.file, sample_report.file, listing.certificate):
        yield " ".join(page.extract_text() for page in PdfReader(io.BytesIO(read(file))).pages)


def cited(pattern, texts):
    """Each match, with the words before it."""
    return sorted(
        {text[max(0, one.start() - 70) : one.end() + 12] for text in texts for one in re.finditer(pattern, text)}
    )


@pytest.mark.real_documents
def test_each_cites_only_its_own_edition_and_verifies(world, old, new, client_of):
    for certification in (old, new):
        for file in (certification.current.reports.get().file, certification.current.certificate):
            assert checking.check(read(file), authority.roots_pem()).outcome == "valid"
    of_old = list(everything_about(old, world, client_of))
    of_new = list(everything_about(new, world, client_of))
    assert "UG-131(e)(2)" in " ".join(of_old)
    assert "ZZ-UG131(e)(2)" in " ".join(of_new)
    assert "designator XV" in of_new[-1]
    assert cited("ZZ-", of_old) == []
    without_gauge = [text.replace(f"gauge {world.gauge.serial}", "") for text in of_new]  # Its serial is PG-1.
    assert cited(CLAUSE_OF_1998, without_gauge) == []
