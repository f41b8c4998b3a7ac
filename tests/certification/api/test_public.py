import pytest

from certification.calculators.registry import CALCULATORS
from certification.jobs import queue
from certification.register.models import Certification
from tests.factories import register
from tests.factories.api import Api

PLATE = {"size": "1D2", "set_pressure": 100, "fluid": "steam", "year": 2021}


@pytest.fixture
def number(world):
    made = register.certification(world, term=register.LONG_TERM)
    register.permission(made, world.assembler_company)
    return made.number


def test_the_directory_is_searched_and_asked_as_of_a_day(number):
    api = Api()
    (entry,) = api.results("directory/", q="ex 100", pressure="10 barg")
    assert (entry["number"], entry["status"], entry["figures"][0]["value"]) == (number, "current", 0.855)
    assert api.results("directory/", pressure=30, units="metric") == []
    assert api.get(f"directory/{number}/")["assemblers"][0]["name"] == "Example Assembly Shop"
    assert api.get(f"directory/{number}/", as_of="2020-01-15")["status"] == "pending"
    api.get(f"directory/{number}/", as_of="2019-01-01", expect=404)
    assert api.get("directory/", as_of="2999-01-01", expect=400)["problems"][0]["field"] == "as_of"


def test_a_number_with_a_slash_has_an_address(number):
    Certification.objects.update(number="OLD/12 3")
    assert Api().get("directory/OLD/12%203/")["number"] == "OLD/12 3"


def test_the_capacity_table(number):
    table = Api().get(f"capacities/{number}/")
    assert (table["sizes"][0], table["unit"]) == ("1D2", "lb/hr")
    assert {row["set_pressure"]: row["capacities"][0] for row in table["rows"]}[100] == 690
    assert Api().get(f"capacities/{number}/", units="metric")["unit"] == "kg/h"


@pytest.mark.parametrize(("capacity", "outcome"), [(690, "passed"), (720, "failed")])
def test_a_nameplate_is_checked(number, capacity, outcome):
    """51.5 × 0.1257 in² × 124.7 psia × 0.855 is 690.2 lb/hr."""
    assert [one["outcome"] for one in Api().results("check/", number=number, capacity=capacity, **PLATE)] == [outcome]


def test_devices_are_found_smallest_first(number):
    found = Api().results("find/", fluid="steam", set_pressure=100, capacity=691)
    assert [one["size"]["name"] for one in found] == ["1.5G3", "2J3"]


@pytest.mark.parametrize(
    "doubtful", [{"temperature": 600}, {"with_pending": "0"}, {"capacity": [1, 2]}, {"capacity": "nan"}]
)
def test_an_input_that_would_be_dropped_or_misread_is_refused(db, doubtful):
    error = Api().get("find/", expect=400, **{"set_pressure": 100, "capacity": 500} | doubtful)
    assert [one["field"] for one in error["problems"]] == list(doubtful)


def test_a_calculator_answers_with_its_working():
    """51.5 × 0.503 in² × 124.7 psia × 0.878 is 2836.2 lb/hr, or 1286.5 kg/h."""
    case = {"section": "VIII", "fluid": "steam", "coefficient": 0.878, "area": "0.503 in2", "set_pressure": "100 psig"}
    answer = Api().get("calculators/coefficient/", units="metric", **case)
    first = answer["figures"][0]
    assert (first["value"], first["shown"], first["shown_unit"]) == (pytest.approx(2836.2, abs=0.05), 1286, "kg/h")
    assert answer["steps"]
    Api().get("calculators/coefficient/", expect=422, **case | {"coefficient": 1.5})


def test_every_calculator_is_listed_and_names_what_it_lacks():
    slugs = [one["slug"] for one in Api().results("calculators/")]
    assert slugs == list(CALCULATORS)
    for slug in slugs:
        assert Api().get(f"calculators/{slug}/", expect=400)["problems"][0]["field"]


def test_the_book(number):
    api = Api()
    api.get("book/file/", expect=404)
    assert api.post("book/", expect=202)["as_of"] is None
    queue.drain()
    assert api.get("book/")["as_of"] and api.get("book/file/").startswith(b"%PDF")
