from playwright.sync_api import expect

from certification.organizations.models import Organization
from tests.browser.layout import check_layout
from tests.certification.moving_in.test_import import changed, imported
from tests.factories.imports import entry

INC = "Example Valve Works Inc"


def propose(page, reason):
    page.get_by_label("Reason").fill(reason)
    check_layout(page)
    page.locator("main form button.btn-primary").click()
    check_layout(page)
    page.locator("main form button.btn-primary").click()
    expect(page.get_by_text("The amendment is proposed.")).to_be_visible()
    return page.url


def confirm(page, address):
    page.goto(address)
    page.get_by_role("button", name="Confirm").click()
    expect(page.get_by_text("The amendment is in effect.")).to_be_visible()


def test_a_wrong_figure_is_corrected_and_a_second_record_of_a_company_is_merged(log_in, world):
    imported(world, changed(9, "Holder", INC))
    page, reviewer = log_in(world.administrator), log_in(world.reviewer)

    page.goto(entry().get_absolute_url())
    page.get_by_role("link", name="Correct an imported figure").click()
    page.get_by_label("All sizes: K").fill("0.817")
    confirm(reviewer, propose(page, "The old certificate says 0.817."))
    page.goto("/directory/M-1001/")
    expect(page.get_by_role("heading", name="K = 0.817")).to_be_visible()

    page.goto(Organization.objects.get(name=INC).get_absolute_url())
    page.get_by_role("link", name="Merge into another company").click()
    page.get_by_label("The record that stays").select_option(label=world.maker.name)
    page.get_by_label("The Certificates of Authorization of each").check()
    confirm(reviewer, propose(page, "The import spelt it with Inc."))
    page.goto("/directory/S-4001/")
    expect(page.get_by_role("heading", name=f"S-4001: OLD-20, {world.maker.name}", exact=True)).to_be_visible()
