from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tests.browser.layout import check_layout
from tests.certification.intake.test_resending import FIRST, HEADINGS, SECOND, SECOND_AGAIN
from tests.factories.sheets import csv, steam_sheet
from tests.factories.testruns import opened

PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def upload(page, series, content):
    page.goto(f"/series/{series.pk}/upload/")
    page.get_by_label("Sheet").set_input_files({"name": "runs.csv", "mimeType": "text/csv", "buffer": content})
    page.get_by_role("button", name="Show how it is read").click()


def evaluated_runs(page):
    """They show once the page has reloaded itself, which would cut short a visit to another."""
    return page.locator("summary", has_text="Run ")


def test_a_sheet_is_previewed_corrected_recorded_and_remembered(log_in, world):
    series, page = opened(world), log_in(world.observer)
    habits = {"set_heading": "P1 (psig)", "flow_heading": "Flow pressure (psi)", "day": "03/04/2025"}
    upload(page, series, steam_sheet(**habits))
    expect(page.get_by_text("There is no column for Set pressure")).to_be_visible()
    check_layout(page)

    page.get_by_label("Gauge (psig)").check()
    page.get_by_label("Day first: 3 April 2025").check()
    page.get_by_label("Meaning of P1 (psig)").select_option("Set pressure")
    page.get_by_role("button", name="Read it with these answers").click()
    expect(page.get_by_role("cell", name="3 Apr 2025")).to_have_count(3)
    check_layout(page)
    page.get_by_role("button", name="Put 3 runs on record").click()
    expect(evaluated_runs(page)).to_have_count(3)

    upload(page, series, steam_sheet(4, **habits))
    page.get_by_role("button", name="Put 1 run on record").click()
    expect(evaluated_runs(page)).to_have_count(4)

    page.goto(series.runs.first().get_absolute_url())
    page.get_by_role("link", name="Correct a typing error").click()
    page.get_by_label("Capacity", exact=True).fill("195")
    page.get_by_label("Unit of capacity").select_option("kg/h")
    page.get_by_label("Reason").fill("Copied from the wrong line")
    check_layout(page)
    page.get_by_role("button", name="Save the correction").click()
    expect(page.get_by_role("cell", name="195 kg/h").first).to_be_visible()


def test_the_grid_by_keyboard_on_a_tablet_through_a_reload_and_an_ended_login(log_in, world):
    series = opened(world)
    page = log_in(world.observer, viewport={"width": 820, "height": 1180}, has_touch=True)
    page.goto(f"/series/{series.pk}/grid/")
    page.get_by_label("Serial, row 1").tap()
    for text in ("V-1", "1D2", "2025-03-14", "100", "100", "90", "110", "", "14.7", "99", "", "", "766.9"):
        page.keyboard.type(text)
        page.keyboard.press("Enter")
    expect(page.locator("#check-1")).to_contain_text("Does not count")
    page.get_by_label("Reseat pressure, row 1").fill("97")
    expect(page.locator("#check-1")).to_have_text("Counts: K_D 0.95")

    cells = "V-2\t1D2\t2025-03-14\t200\t200\t194\t220\t\t14,7\t99\t\t\t1443,4\r\n"
    cells += "V-3\t1D2\t2025-03-14\t50\t\t\t\t\t\t\t\t\tx\r\n"
    page.get_by_label("Serial, row 2").evaluate(PASTE, cells)
    expect(page.locator("#check-3")).to_contain_text("Capacity: “x” is not a number")
    page.reload()
    expect(page.locator("#check-2")).to_have_text("Counts: K_D 0.95")
    check_layout(page)
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_label("Remove row 3").click()

    page.get_by_label("Remarks, row 2").fill("slight chatter")
    expect(page.locator("#check-2")).to_have_text("Answer the question below")
    page.get_by_label("It changes nothing").check()
    expect(page.locator("#check-2")).to_have_text("Counts: K_D 0.95")

    Session.objects.all().delete()
    page.get_by_role("button", name="Put the runs on record").click()
    expect(page.get_by_text("Your login has ended")).to_be_visible()
    page.context.add_cookies(log_in(world.observer).context.cookies())
    page.get_by_role("link", name="Log in again").click()
    page.get_by_role("button", name="Put the runs on record").click()
    expect(page.get_by_text("2 runs are now on record")).to_be_visible()
    expect(evaluated_runs(page)).to_have_count(2)
    assert [run.data["capacity"] for run in series.runs.all()] == [766.9, 1443.4]
    page.goto(f"/series/{series.pk}/grid/")
    expect(page.get_by_label("Serial, row 1")).to_have_value("")


def test_cells_pasted_with_their_headings_open_in_the_preview(log_in, world):
    series, page = opened(world), log_in(world.observer, viewport={"width": 390, "height": 800})
    page.goto(f"/series/{series.pk}/plan/")
    check_layout(page)
    page.goto(f"/series/{series.pk}/grid/")
    page.get_by_label("Void, row 1").evaluate(PASTE, "a\tb")
    expect(page.get_by_text("Nothing was pasted")).to_be_visible()
    page.get_by_label("Serial, row 1").evaluate(PASTE, steam_sheet().decode().replace(",", "\t"))
    expect(page.get_by_role("button", name="Put 3 runs on record")).to_be_visible()
    check_layout(page)


def test_a_corrected_sheet_corrects_one_run_and_adds_a_second_test(log_in, world):
    series, page = opened(world), log_in(world.observer)
    upload(page, series, csv(HEADINGS, FIRST, SECOND))
    expect(page.get_by_text("The blowdown was 10 psi")).to_be_visible()
    page.get_by_role("button", name="Put 2 runs on record").click()
    expect(evaluated_runs(page)).to_have_count(2)

    upload(page, series, csv(HEADINGS, FIRST.replace("428.6", "426.8"), SECOND_AGAIN))
    expect(page.get_by_role("group", name="What to do with Row 3").get_by_label("It is another test")).to_be_checked()
    page.get_by_label("Reason for the correction", exact=True).fill("Digits swapped")
    check_layout(page)
    page.get_by_role("button", name="Correct 1 run").click()
    page.get_by_role("button", name="Put 1 run on record").click()
    expect(evaluated_runs(page)).to_have_count(3)
    expect(page.locator(".correction")).to_contain_text("Reason: Digits swapped")
