"""The main job from end to end: three people log in, and a worker process does the rest."""

import subprocess
import sys
from datetime import date

import pytest
from django.conf import settings
from playwright.sync_api import expect

from tests.browser.layout import check_layout
from tests.factories.organizations import PASSWORD, PDF

AREAS = {"1D2": 0.1257, "1.5G3": 0.5809, "2J3": 1.4957}
BORES = {"1D2": 1.049, "1.5G3": 1.61, "2J3": 2.067}
HEADINGS = (
    "Serial,Size,Test date,Set pressure (psig),Opening pressure (psig),Reseat pressure (psig),"
    "Flow pressure (psig),Steam quality (%),Capacity (lb/hr)"
)


def sheet(count):
    """Each valve passes 0.95 of 51.5·A·P and a hair, so K is 0.855."""
    plan = [(size, area, psig) for size, area in AREAS.items() for psig in (50, 150, 250)]
    rows = [
        f"V-{number},{size},{date(2025, 3, 14)},{psig},{psig},{psig - 2},{1.1 * psig:.0f},99.5,"
        f"{0.9501 * 51.5 * area * (1.1 * psig + 14.7):.2f}"
        for number, (size, area, psig) in enumerate(plan[:count], 1)
    ]
    return {"name": "runs.csv", "mimeType": "text/csv", "buffer": "\n".join([HEADINGS, *rows]).encode()}


def at_the_login_page(log_in, user):
    page = log_in(None)
    page.goto("/")
    page.get_by_role("navigation", name="Site").get_by_role("link", name="Log in").click()
    page.locator("[name=login]").fill(user.email)
    page.locator("[name=password]").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="What needs you now")).to_be_visible()
    return page


def register_design(page):
    page.get_by_role("link", name="Designs", exact=True).click()
    page.get_by_role("link", name="Register a design").click()
    page.get_by_label("Type number").fill("EX-500")
    page.get_by_label("Device kind").select_option("safety-valve")
    page.get_by_label("Code section").select_option("VIII")
    page.get_by_label("Steam", exact=True).check()
    page.get_by_label("Set pressure is defined as").fill("Popping pressure")
    drawing = {"name": "drawing.pdf", "mimeType": "application/pdf", "buffer": PDF}
    page.get_by_label("Drawing", exact=True).set_input_files(drawing)
    page.get_by_label("Drawing number").fill("D-500")
    page.get_by_label("Drawing revision").fill("A")
    for number, (name, area) in enumerate(AREAS.items(), 1):
        row = page.get_by_role("group", name=f"Size {number}")
        for label, text in (("Name", name), ("Flow area", str(area)), ("Lowest", "15"), ("Highest", "300")):
            row.get_by_label(label).fill(text)
        row.get_by_label("Inlet bore").fill(str(BORES[name]))
    page.get_by_role("button", name="Register the design").click()


def open_series(page, world):
    page.get_by_role("link", name="Open a test series").first.click()
    page.get_by_role("link", name="Test here").click()
    page.get_by_label("Authorized Observer").select_option(label=world.observer.name)
    page.get_by_label(str(world.gauge)).check()
    page.get_by_role("button", name="Open the series").click()


def upload(page, link, count, button):
    page.get_by_role("link", name=link).click()
    page.get_by_label("Sheet").set_input_files(sheet(count))
    page.get_by_role("button", name="Show how it is read").click()
    page.get_by_role("button", name=button).click()


def sign(page):
    page.goto("/")
    page.get_by_role("link", name="Read and sign").click()
    page.get_by_label("Your password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_text("Your signature has been added")).to_be_visible()


@pytest.mark.real_documents
def test_from_a_sheet_of_flow_tests_to_a_listed_certification(log_in, world, smtp, tmp_path):
    engineer = at_the_login_page(log_in, world.engineer)
    register_design(engineer)
    open_series(engineer, world)
    upload(engineer, "Upload a sheet", 8, "Put 8 runs on record")
    expect(engineer.get_by_role("region", name="Verdict")).to_contain_text("To test next")
    upload(engineer, "Upload more runs", 9, "Put 1 run on record")
    expect(engineer.get_by_role("region", name="Verdict")).to_contain_text("0.855")
    check_layout(engineer, "series")
    engineer.get_by_role("button", name="Prepare the report").click()
    expect(engineer.get_by_role("link", name="Download the PDF")).to_be_visible()

    smtp.wait_for(world.observer, "sign")
    sign(at_the_login_page(log_in, world.observer))
    smtp.wait_for(world.engineer, "sign")
    sign(engineer)

    smtp.wait_for(world.reviewer, "review")
    reviewer = at_the_login_page(log_in, world.reviewer)
    reviewer.get_by_role("link", name="Review queue").first.click()
    reviewer.get_by_role("cell").get_by_role("link").first.click()
    reviewer.get_by_role("link", name="Accept", exact=True).click()
    reviewer.get_by_label("Your password").fill(PASSWORD)
    reviewer.get_by_role("button", name="Sign and accept").click()
    smtp.wait_for(world.engineer, "was accepted")

    engineer.reload()
    with engineer.expect_download() as download:
        engineer.get_by_role("link", name="Download the PDF").click()
    download.value.save_as(report := tmp_path / "report.pdf")
    signatures = subprocess.run(["pdfsig", report], capture_output=True, text=True).stdout
    assert signatures.count("Signature is Valid") == 3
    command = [sys.executable, settings.ASSETS / "manage.py", "verify_report", report]
    assert subprocess.run(command, capture_output=True).returncode == 0

    visitor = log_in(None)
    visitor.goto("/directory/")
    row = visitor.get_by_role("row").filter(has_text="EX-500")
    for text in ("RC-00001", "K = 0.855", "Production tests pending"):
        expect(row).to_contain_text(text)
