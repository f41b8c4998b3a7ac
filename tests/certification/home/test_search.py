import pytest

from certification.home.search import find
from tests.factories import register, renewals, testruns


@pytest.fixture
def series(world):
    made = testruns.evaluated(world)
    made.reports.create(revision=1, evaluation=made.evaluation, requested_by=world.engineer)
    certification = register.certification(world, revision=made.revision)
    register.permission(certification, world.assembler_company, None)
    renewals.flowed(world, renewals.scheduled(world, certification, world.assembler_company))
    return made


def found(user, text):
    return {group.title: [hit.title for hit in group.hits] for group in find(user, text)}


def test_each_person_finds_only_what_they_may_see(world, series):
    everything = {"Certifications", "Designs", "Test series", "Reports", "Production tests"}
    assert set(found(world.reviewer, "ex-100")) == everything
    assert set(found(world.engineer, "ex-100")) == everything - {"Production tests"}
    assert set(found(world.assembler, "ex-100")) == {"Certifications", "Test series", "Production tests"}
    assert set(found(world.administrator, "ex-100")) == {"Certifications"}
    assert not found(world.rival, "ex-100")


@pytest.mark.parametrize(
    ("text", "kind", "finder", "stranger"),
    [
        ("v-105", "Runs", "engineer", "assembler"),
        ("P-2", "Production tests", "assembler", "engineer"),
        ("gauge pg-1", "Instruments", "technician", "engineer"),
        ("engineer@example", "People", "administrator", "rival"),
        ("valve works", "Organizations", "reviewer", "rival"),
        ("rc00001", "Certifications", "engineer", "rival"),
    ],
)
def test_serials_names_and_numbers(world, series, text, kind, finder, stranger):
    assert len(found(getattr(world, finder), text)[kind]) == 1
    assert kind not in found(getattr(world, stranger), text)


def test_a_record_is_found_as_its_page_names_it(world, series):
    assert found(world.engineer, f"Series {series.pk}") == {"Test series": [str(series)]}
    assert found(world.engineer, f"report {series.pk}-1") == {"Reports": [f"Report {series.pk}-1"]}
    assert not found(world.rival, f"Series {series.pk}")


@pytest.mark.parametrize("text", ["", " ", "%", "\x00", "9" * 40, "<script>", "x" * 5000])
def test_odd_input_finds_nothing(world, series, client_of, text):
    page = client_of(world.reviewer).get("/search/", {"q": text})
    assert page.context["groups"] == []
    assert "<script>" not in page.text


def test_a_visitor_must_log_in(db, client):
    assert client.get("/search/?q=ex").status_code == 302
