import pytest

from tests.factories import designs
from tests.factories.api import Api, upload
from tests.factories.organizations import PDF

SIZE = {"name": "1D2", "inlet_diameter_in": 1, "diameter_in": 0.4, "min_pressure_psig": 15, "max_pressure_psig": 300}


def new_design(world, **changes):
    return {
        "manufacturer_id": world.maker.pk,
        "type_number": "EX-900",
        "device_kind": "safety-valve",
        "section": "VIII",
        "fluids": ["steam"],
        "sizes": [SIZE],
        "set_pressure_definition": "Popping pressure",
        "drawing": upload("drawing.pdf", PDF),
        "drawing_number": "D-900",
        "drawing_revision": "A",
    } | changes


def test_a_design_is_registered_and_revised(world):
    maker = Api(world.engineer)
    first = maker.post("designs/", new_design(world), expect=201)
    assert first["sizes"][0]["area_in2"] == pytest.approx(0.12566, rel=1e-3)
    assert maker.get(f"designs/{first['design']['id']}/")["designator"] == "UV"
    assert maker.get(f"revisions/{first['id']}/drawing/") == PDF
    maker.get(f"revisions/{first['id']}/verification-burst/", expect=404)
    change = {"change": "editorial", "description": "Title block.", "drawing_revision": "B"}
    second = maker.post(f"revisions/{first['id']}/revise/", change | {"drawing": upload("b.pdf", PDF)}, expect=201)
    assert (second["number"], second["sizes"], second["needs_tests"]) == (2, first["sizes"], False)
    maker.post(f"revisions/{first['id']}/revise/", change, expect=409)
    assert maker.results("revisions/", design_id=first["design"]["id"]) == [first, second]
    assert len(maker.results(f"designs/{first['design']['id']}/history/")) == 2


def test_a_fault_in_a_size_is_named_by_its_place(world):
    sizes = [SIZE, SIZE | {"max_pressure_psig": "NaN"}, SIZE | {"area": 1}]
    error = Api(world.engineer).post("designs/", new_design(world, sizes=sizes), expect=400)
    assert [one["field"] for one in error["problems"]] == ["sizes.1.max_pressure_psig", "sizes.2.area"]


def test_an_assembler_sees_its_authorization_and_not_the_design(world):
    design, maker, assembler = designs.revision(world).design, Api(world.engineer), Api(world.assembler)
    (shop,) = maker.results("assemblers/")
    granted = maker.post(f"designs/{design.pk}/assemblers/", {"assembler_id": shop["id"]}, expect=201)
    assert assembler.results("assembler-authorizations/") == [granted]
    assert assembler.results("designs/") == []
    assert maker.post(f"assembler-authorizations/{granted['id']}/end/", {"reason": "Closed."})["ended_on"]


def test_a_design_is_reviewed(world):
    at, maker, reviewer = f"revisions/{designs.revision(world).pk}/review/", Api(world.engineer), Api(world.reviewer)
    assert maker.get(at)["review"] is None
    assert maker.post(at, {"note": "Before we test."})["status"] == "requested"
    assert len(reviewer.results("design-review-queue/")) == 1
    maker.post(at + "decide/", {"decision": "confirmed"}, expect=403)
    assert reviewer.post(at + "decide/", {"decision": "confirmed"}) == maker.get(at)["review"]
    assert len(maker.results(at + "history/")) == 2
