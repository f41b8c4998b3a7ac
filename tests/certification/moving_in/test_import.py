import csv
import io
from datetime import date
from pathlib import Path

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from calculations.errors import Refusal
from certification.jobs import queue
from certification.moving_in import actions, writing
from certification.moving_in.columns import COLUMNS
from certification.organizations.models import Organization
from certification.register import figures
from certification.register.actions.standing import transfer
from certification.register.annotations import certifications_on, permissions_on
from certification.register.models import Certification, Offer
from certification.sheets import scan_table, write_csv, write_xlsx
from tests.factories import designs

SHEET = Path(__file__).with_name("register.csv").read_bytes()
HEADINGS, *ROWS = csv.reader(io.StringIO(SHEET.decode()))


def changed(row, heading, value):
    rows = [list(one) for one in ROWS]
    rows[row - 2][HEADINGS.index(heading)] = value
    return b"".join(write_csv(HEADINGS, rows))


def previewed(world, content=SHEET):
    sent = actions.send_sheet("register.csv", content, by=world.administrator)
    queue.drain()
    sent.refresh_from_db()
    return sent


def imported(world, content=SHEET):
    sent = previewed(world, content)
    assert sent.preview["problems"] == []
    actions.confirm(sent.pk, by=world.administrator)
    queue.drain()
    return sent


def counts():
    models = [
        model for app in ("organizations", "designs", "register") for model in apps.get_app_config(app).get_models()
    ]
    return {model: model.objects.count() for model in models}


def test_a_register_arrives_with_its_figures_terms_and_marks(world):
    imported(world)
    found = {one.number: one for one in certifications_on(date(2022, 1, 1))}
    assert {number: (one.status, *figures.rows(one.current.figures)) for number, one in found.items()} == {
        "M-1001": ("current", ("All sizes", "K = 0.855")),
        "M-1002": ("current", ("Size 1D2", "K = 0.650")),
        "N-2001": ("current", ("All sizes", "K = 0.878")),
        "D-3001": ("pending", ("All sizes", "K_RL = 2.75")),
        "D-3002": ("withdrawn", ("Size 1 in", "K_RGL = 1.10")),
        "S-4001": ("current", ("Size 1.5", "Slope = 21.35 lb/hr/psia")),
        "H-5001": ("current", ("Size 3/4", "Capacity = 650 lb/hr at 30 psig")),
    }
    assert all(one.imported and not one.current.certificate for one in found.values())
    assert found["M-1001"].design == found["M-1002"].design == world.maker.designs.get(type_number="OLD-10")
    assert [found[number].current.fluids for number in ("M-1001", "M-1002")] == [["steam", "air", "gas"], ["water"]]
    assembler = permissions_on(date(2022, 1, 1)).get(holder__kind="assembler")
    assert (assembler.status, assembler.expires_on) == ("current", date(2025, 6, 30))
    assert Offer.objects.filter(listing=found["N-2001"].listing).exists()


def test_a_repeat_changes_nothing_even_in_another_form_and_after_a_transfer(world):
    sent = imported(world)
    transfer(Certification.objects.get(number="S-4001").pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    before = counts()
    actions.carry_out(sent.pk)
    again = previewed(world, write_xlsx(HEADINGS, ROWS[::-1]))
    assert [again.preview[name] for name in ("problems", "new", "unchanged")] == [[], 0, 7]
    with pytest.raises(Refusal, match="nothing that can be imported"):
        actions.confirm(again.pk, by=world.administrator)
    assert "with other facts" in previewed(world, changed(2, "Certified figure", "0.86")).preview["problems"][0]
    assert counts() == before


def test_a_later_listing_is_no_wider_than_the_imported_one(world):
    slope = dict(zip(HEADINGS, ROWS[0], strict=True)) | {"Certification number": "M-1003", "Method": "slope"}
    slope |= {"Certified for": "air", "Certified figure": "1.9", "Flow in": "SCFM"}
    imported(world, b"".join(write_csv(HEADINGS, [*ROWS, list(slope.values())])))
    transfer(Certification.objects.get(number="M-1001").pk, to=world.rival_company.pk, reason="Sold", by=world.reviewer)
    for number, fluid in (("M-1002", "water"), ("M-1003", "air")):
        design = Certification.objects.get(number=number).current.as_design()
        assert ([size.name for size in design.sizes], design.fluids) == (["1D2"], (fluid,))


@pytest.mark.parametrize(
    ("row", "heading", "value", "problem"),
    [
        (2, "Certified figure", "0.975", "Row 2 (M-1001): Certified figure: A coefficient K of 0.975 is over"),
        (3, "Certified figure", "0.8", "Row 3, Certified figure: “0.8” differs from “0.855” in row 2."),
        (5, "Certified for", "water, air", "earned on water never rates air"),
        (5, "Flow area (in2)", "0.2", "size 1d2 is not as under M-1001"),
        (9, "Certified figure", "213.5", "8.29 times what an ideal nozzle"),  # 213.5 / (51.5 × 0.5)
        (9, "Flow in", "", "Row 9, Flow in: a value is needed here."),
        (9, "Flow in", "SCFM", "a flow of steam is in lb/hr or Btu/hr"),
        (10, "Flow in", "lb/hr", "times what an ideal nozzle"),
        (10, "At set pressure (psig)", "200", "outside the pressures of size 3/4"),
        (9, "Expires on", "2096-10-13", "when a renewal would end"),
        (9, "Granted on", "2004-10-13", "is not between the certification"),
        (9, "Expires on", "", "Row 9, Expires on: a value is needed here."),
        (9, "Lowest set pressure (psig)", "400", "above the highest"),
        (9, "Certification number", "S/4001", "part of an address"),
        (9, "Test fluid", "K_RGL", "only a flow resistance holds for both"),
        (7, "Method", "coefficient", "a rupture disk is not certified by"),
        (7, "Certified figure", "-1", "at least 0"),
    ],
)
def test_one_bad_cell_names_its_place_and_stops_the_whole_file(world, row, heading, value, problem):
    sent = previewed(world, changed(row, heading, value))
    assert problem in " ".join(sent.preview["problems"])
    with pytest.raises(Refusal):
        actions.confirm(sent.pk, by=world.administrator)


def test_neither_an_applicant_nor_a_registered_type_is_taken_over(world):
    Organization.objects.create(kind="manufacturer", name="fictional disks")
    designs.revision(world, "old-20", section="I")
    problems = " ".join(previewed(world).preview["problems"])
    assert "Fictional Disks has an open application" in problems
    assert "type OLD-20 of Example Valve Works is registered already" in problems


def test_a_failure_half_way_leaves_nothing(world, monkeypatch):
    before = counts()
    monkeypatch.setattr(writing, "index_offers", lambda listed: 1 / 0)
    assert queue.latest(actions.WRITE, imported(world)).error
    assert counts() == before


def test_only_what_was_previewed_is_imported(world):
    sent = previewed(world)
    Organization.objects.create(kind="manufacturer", name="Fictional Disks", status="approved")
    actions.confirm(sent.pk, by=world.administrator)
    queue.drain()
    assert "changed since the preview" in queue.latest(actions.WRITE, sent).error
    assert not Certification.objects.exists()


def test_an_unclear_date_is_asked_about(world, client_of):
    row = ["03/04/2005" if cell == "2005-09-19" else cell for cell in ROWS[7]]
    sent = previewed(world, b"".join(write_csv(HEADINGS, [row])))
    assert [question["key"] for question in sent.preview["questions"]] == ["date_order"]
    client = client_of(world.administrator)
    client.post(sent.get_absolute_url(), {"question_0": "dmy"})
    queue.drain()
    client.post(reverse("moving_in:confirm", args=[sent.pk]))
    queue.drain()
    assert Certification.objects.get().certified_on == date(2005, 4, 3)


def test_writing_makes_no_more_queries_for_more_certifications(world):
    def queries(numbers):
        rows = [[f"X-{n}", ROWS[0][1], f"T-{n}", *ROWS[0][3:]] for n in numbers]
        sent = actions.confirm(previewed(world, b"".join(write_csv(HEADINGS, rows))).pk, by=world.administrator)
        with CaptureQueriesContext(connection) as captured:
            actions.carry_out(sent.pk)
        return len(captured)

    queries([0])
    assert queries(range(1, 3)) == queries(range(10, 40))


@pytest.mark.parametrize("query", ["", "?units=metric&export=csv"])
def test_every_column_of_the_blank_sheet_is_understood(world, client_of, query):
    blank = client_of(world.administrator).get(reverse("moving_in:blank") + query).getvalue()
    assert [one.column for one in scan_table(blank, COLUMNS).columns] == list(COLUMNS)


def test_only_the_bodys_administrator_imports(world, client_of):
    sent = previewed(world)
    pages = [reverse("moving_in:upload"), sent.get_absolute_url(), reverse("moving_in:confirm", args=[sent.pk])]
    for user in (world.reviewer, world.engineer):
        assert {client_of(user).post(page).status_code for page in pages} == {403}
        with pytest.raises(PermissionDenied):
            actions.confirm(sent.pk, by=user)


@pytest.mark.parametrize(
    ("status", "problem"), [("Withdrawn", "Withdrawn on: a value is needed"), ("Revoked", "not one of")]
)
def test_a_status_that_the_dates_do_not_bear_out_is_never_imported_as_current(world, status, problem):
    sheet = b"".join(write_csv([*HEADINGS, "Status"], [[*ROWS[7], status]]))
    assert problem in previewed(world, sheet).preview["problems"][0]


def test_an_area_that_the_inlet_could_not_pass_is_refused(world):
    (problem,) = previewed(world, changed(3, "Flow area (in2)", "14.957")).preview["problems"]
    assert "Size 2J3, flow area: 14.96 in²" in str(problem)
    assert "standard NPS 2 pipe" in str(problem)


@pytest.mark.parametrize(
    ("name", "like"),
    [
        ("Example Valve Works, Inc.", "“Example Valve Works”, which is in the register"),
        ("Exmaple Valve Works", "“Example Valve Works”, which is in the register"),
        ("Fictional Disks Ltd", "“Fictional Disks”, which is also in this file"),
        ("Example Pump Foundry", None),
    ],
)
def test_the_preview_warns_of_a_company_that_may_be_there_already(world, client_of, name, like):
    sent = previewed(world, changed(9, "Holder", name))
    assert [like in warning for warning in sent.preview["near_duplicates"]] == [True] * bool(like)
    assert ("may be there already" in client_of(world.administrator).get(sent.get_absolute_url()).text) == bool(like)
