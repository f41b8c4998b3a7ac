import pytest
from playwright.sync_api import expect

from tests.browser.layout import check_layout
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
