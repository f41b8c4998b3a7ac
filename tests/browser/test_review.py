from playwright.sync_api import expect

from certification.jobs import queue
from tests.browser.layout import check_layout
from tests.factories import reports, reviews
from tests.factories.organizations import PASSWORD


def test_a_report_is_returned_mended_and_accepted_and_its_certificate_arrives(log_in, world, smtp):
    first = reports.submitted(world)
    page = log_in(world.reviewer)
    page.goto("/reviews/")
    check_layout(page)
    page.get_by_role("link", name=str(first)).click()
    page.get_by_label("About").select_option(label="Run 2 (V-102)")
    page.get_by_role("textbox", name="Comment").fill("Was the steam really this dry?")
    page.get_by_role("button", name="Add the comment").click()
    page.get_by_role("link", name="Return with comments").click()
    page.get_by_label("Reason").fill("Check run 2 against the log.")
    page.get_by_role("button", name="Return the report").click()
    assert "against the log" in smtp.wait_for(world.engineer, "was returned").as_string()

    maker = log_in(world.engineer, viewport={"width": 390, "height": 800})
    maker.goto(page.url)
    expect(maker.get_by_role("link", name="Start a new revision")).to_be_visible()
    assert maker.evaluate("document.documentElement.scrollWidth") <= 390
    check_layout(maker)
    second = reviews.corrected(world, first.series, 2, steam_quality_pct=98.5)

    page.get_by_role("link", name="Review queue").click()
    page.get_by_role("link", name=str(second)).click()
    expect(page.get_by_text("Steam quality went from")).to_be_visible()
    page.get_by_label("The devices tested match the drawing").check()
    page.get_by_role("button", name="Save the checklist").click()
    expect(page.get_by_text("The checklist is saved.")).to_be_visible()
    check_layout(page)
    page.get_by_role("link", name="Accept", exact=True).click()
    expect(page.get_by_text("K = 0.855").last).to_be_visible()
    check_layout(page)
    page.get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Sign and accept").click()
    page.get_by_role("link", name="Certification RC-00001").click()

    with page.expect_download() as download:
        page.get_by_role("link", name="Certificate (PDF)").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Production tests pending")
    check_layout(page)
    queue.drain()
