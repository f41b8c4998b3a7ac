import pytest
from playwright.sync_api import expect

from certification.designs.models import Revision
from certification.files.store import read
from tests.browser.layout import check_layout
from tests.factories.organizations import PDF


def fill_size(page, number, name, diameter):
    row = page.get_by_role("group", name=f"Size {number}")
    for label, text in (("Name", name), ("Throat or seat", diameter), ("Lowest", "1"), ("Highest", "20")):
        row.get_by_label(label).fill(text)
    return row


def test_an_engineer_registers_a_design_in_metric_units_and_revises_it(log_in, world):
    page = log_in(world.engineer)
    page.goto("/designs/")
    page.get_by_role("link", name="Register a design").click()
    page.get_by_label("Type number").fill("EX-500")
    page.get_by_label("Device kind").select_option("safety-valve")
    page.get_by_label("Code section").select_option("VIII")
    page.get_by_label("Steam", exact=True).check()
    page.get_by_label("Set pressure is defined as").fill("Popping pressure")
    page.get_by_label("Drawing", exact=True).set_input_files(
        {"name": "d.pdf", "mimeType": "application/pdf", "buffer": PDF}
    )
    page.get_by_label("Drawing number").fill("D-500")
    page.get_by_label("Drawing revision").fill("A")
    page.get_by_label("The figures below are in").select_option("metric")
    page.get_by_role("button", name="Add a size").click()
    for number, (name, diameter) in enumerate([("DN20", "12.7"), ("Slip", "1"), ("DN40", "25.4"), ("DN80", "50.8")], 1):
        last = fill_size(page, number, name, diameter)
    page.get_by_role("button", name="Remove size 2").click()
    last.get_by_label("Flow area").fill("3.14")
    page.get_by_role("button", name="Register the design").click()

    expect(page.get_by_role("alert")).to_contain_text("Size DN80, flow area")
    expect(page.get_by_role("alert")).to_be_in_viewport()
    check_layout(page, "design-form")
    last.get_by_label("Flow area").fill("")
    page.get_by_role("button", name="Register the design").click()

    expect(page.get_by_role("heading", name="Type EX-500")).to_be_visible()
    revision = Revision.objects.get()
    assert page.url.endswith(revision.design.get_absolute_url())
    assert read(revision.drawing) == PDF
    areas = dict(revision.sizes.values_list("name", "area_in2"))
    assert areas == pytest.approx({"DN20": 0.19635, "DN40": 0.78540, "DN80": 3.14159}, abs=1e-5)
    check_layout(page, "design")

    page.get_by_role("link", name="Revise the design").click()
    page.get_by_label("Kind of change").select_option("editorial")
    page.get_by_label("What has changed").fill("A new nameplate")
    page.get_by_role("button", name="Save the new revision").click()
    expect(page.get_by_text("Revision 2 is declared as a change that needs no new tests")).to_be_visible()
