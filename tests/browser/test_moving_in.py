from pathlib import Path

from playwright.sync_api import expect

from tests.browser.layout import check_layout

SHEET = Path(__file__).parents[1] / "certification" / "moving_in" / "register.csv"


def test_an_administrator_previews_and_imports_a_register(log_in, world):
    page = log_in(world.administrator)
    page.goto("/certifications/")
    page.get_by_role("link", name="Import a register").click()
    page.locator("input[type=file]").set_input_files(SHEET)
    page.get_by_role("button", name="Show a preview").click()
    expect(page.get_by_text("K_RGL = 1.10")).to_be_visible()
    check_layout(page)

    page.get_by_role("button", name="Import 7 certifications").click()
    page.get_by_role("link", name="Go to the certifications").click()
    page.get_by_role("link", name="M-1001").click()

    expect(page.get_by_text("with no signed report")).to_be_visible()
    expect(page.get_by_role("heading", name="Fictional Assembly Co.")).to_be_visible()
