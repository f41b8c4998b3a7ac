import pytest
from playwright.sync_api import expect

from certification.jobs import queue
from tests.browser.layout import check_layout
from tests.factories import testruns
from tests.factories.organizations import PASSWORD
from tests.factories.reports import rendered

PHONE = {"width": 375, "height": 750}


@pytest.mark.real_signatures
def test_an_observer_signs_on_a_phone_and_a_visitor_checks_the_file(world, log_in, tmp_path):
    report, page = rendered(world), log_in(world.observer, viewport=PHONE)
    page.goto(report.get_absolute_url())
    check_layout(page)
    page.get_by_role("link", name="Read and sign").click()
    check_layout(page)
    page.get_by_label("Your password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_text("Your signature has been added")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the PDF").click()
    download.value.save_as(tmp_path / "report.pdf")
    page.goto(world.observer.certificates.get().get_absolute_url())
    check_layout(page)

    visitor = log_in(None, viewport=PHONE)
    visitor.goto("/verify/")
    visitor.get_by_label("Report or certificate").set_input_files(tmp_path / "report.pdf")
    visitor.get_by_role("button", name="Verify").click()
    expect(visitor.locator("#answer")).to_contain_text("not fully signed")
    check_layout(visitor)


@pytest.mark.real_signatures
def test_an_observer_explains_a_run_and_signs_with_the_warnings_in_view(world, log_in):
    testruns.evaluated(world)  # of another design, with the same nine runs
    series = testruns.evaluated(world, [*testruns.nine_runs(), testruns.steam_run("W-1", steam_quality_pct=90.0)])
    page = log_in(world.observer, viewport=PHONE)
    page.goto(rendered(world, series).get_absolute_url())
    expect(page.get_by_text("Provisional: acceptable")).to_be_visible()
    check_layout(page)
    page.get_by_role("link", name="Explain the runs").click()
    check_layout(page)
    page.get_by_label("Run 10 (W-1)").fill("The trap of the separator had stuck.")
    page.get_by_role("button", name="Save the explanations").click()
    expect(page.get_by_text("Your explanations are on record")).to_be_visible()
    queue.drain()
    address = page.url
    page = log_in(world.observer, viewport=PHONE)  # the first page may be reloading itself
    page.goto(address)
    check_layout(page)
    page.get_by_role("link", name="Go to the report").click()
    page.get_by_role("link", name="Read and sign").click()
    expect(page.get_by_role("region", name="Warnings and assumptions")).to_contain_text(
        "the same readings as runs 1 to 9"
    )
    check_layout(page)
    page.get_by_label("Your password").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_text("Shown on the signing page").click()
    expect(page.get_by_text("The trap of the separator had stuck.")).to_be_visible()
    check_layout(page)
