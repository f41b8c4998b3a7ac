import csv
import io
import json
from datetime import date

import openpyxl
import pytest
from django.urls import reverse
from pypdf import PdfReader

from calculations.devices import CertifiedFigure
from calculations.vocabulary import Fluid, Method
from certification.directory.models import Book
from certification.directory.queries import Search, search
from certification.jobs import queue
from tests.factories.register import LONG_TERM, certification, permission

SLOPE = CertifiedFigure(method=Method.SLOPE, value=2.5, fluid=Fluid.AIR, size="1D2")


@pytest.fixture
def register(world):
    first = certification(world, "EX-100/A", term=(date(2020, 2, 1), date(2025, 2, 1)))
    second = certification(world, "=R 7", figures=(SLOPE,), fluids=["air"], maker=world.rival_company, term=LONG_TERM)
    third = certification(world, "B-1", on=date(2023, 1, 1), section="I", designator="V")
    return first, second, third


def types(**wanted):
    return [row.design.type_number for row in search(Search(**wanted))]


@pytest.mark.parametrize(
    ("wanted", "found"),
    [
        ({}, ["EX-100/A", "=R 7", "B-1"]),
        ({"q": "ex 100a"}, ["EX-100/A"]),
        ({"q": "RIVAL, example"}, ["=R 7"]),
        ({"q": "rc00003"}, ["B-1"]),
        ({"section": "I"}, ["B-1"]),
        ({"kind": "rupture-disk"}, []),
        ({"fluid": "air"}, ["=R 7"]),
        ({"size": "2j3"}, ["EX-100/A", "B-1"]),
        ({"pressure": 300}, ["EX-100/A", "=R 7", "B-1"]),
        ({"pressure": 300.1}, []),
        ({"status": "lapsed"}, ["EX-100/A"]),
        ({"status": "current", "as_of": date(2025, 2, 1)}, ["EX-100/A", "=R 7"]),
        ({"as_of": date(2022, 12, 31)}, ["EX-100/A", "=R 7"]),
        ({"sort": "-maker"}, ["=R 7", "EX-100/A", "B-1"]),
    ],
)
def test_search(register, wanted, found):
    assert types(**wanted) == found


def test_the_list_shows_figure_and_status(register, client):
    page = client.get("/directory/").text
    assert all(text in page for text in ("K = 0.855", "Production tests pending", "Slope = 2.5 SCFM/psia", "Lapsed"))


def test_a_future_date_is_refused(register, client):
    assert "today and the past only" in client.get("/directory/?as_of=2999-01-01").text


def test_an_entry_shows_assemblers_history_and_capacities(world, register, client):
    permission(register[0], world.assembler_company)
    page = client.get(f"/directory/{register[0].number}/").text
    assert "Example Assembly Shop" in page
    assert "From 2025-02-02" in page
    assert ">690<" in page  # 0.855 × 51.5 × 0.1257 × (110 + 14.7) = 690.2
    assert "no entry under this number" in client.get(f"/directory/{register[0].number}/?as_of=2019-01-01").text
    assert client.get("/directory/RC-99999/").status_code == 404


def test_only_tested_sizes_are_listed(register, client):
    assert "2J3" not in client.get(f"/directory/{register[1].number}/").text


def test_the_three_downloads_agree_and_text_stays_text(register, client):
    def download(kind):
        return client.get(f"/directory/?export={kind}").getvalue()

    rows = list(csv.DictReader(io.StringIO(download("csv").decode("utf-8-sig"))))
    assert [(row["Size"], row["Value"]) for row in rows[2:4]] == [("2J3", "0.855"), ("1D2", "2.5")]
    assert not rows[3]["Type"].startswith("=")
    sheet = openpyxl.load_workbook(io.BytesIO(download("xlsx"))).active
    assert (sheet.max_row, sheet["C5"].value, sheet["C5"].data_type) == (8, "=R 7", "s")
    assert [one["figures"][0]["value"] for one in json.loads(download("json"))["results"]] == [0.855, 2.5, 0.855]


def test_the_book_has_contents_and_bookmarks_that_lead_to_the_entries(register, client):
    address = reverse("directory:book")
    client.post(address)
    assert "Building the book" in client.post(address, follow=True).text
    queue.drain()
    client.post(address)
    assert Book.objects.count() == 1
    book = PdfReader(io.BytesIO(client.get(f"{address}?download").getvalue()))
    contents, first, _, second, (entry,) = book.outline
    assert [one.title for one in (contents, first, second)] == [
        "Contents",
        "Example Valve Works",
        "Rival Example Valves",
    ]
    number = book.get_destination_page_number(entry)
    assert all(text in book.pages[number].extract_text() for text in ("=R 7 (RC-00002)", f"Page {number}"))
    assert "Rival Example Valves (1 type)" in book.pages[0].extract_text()
