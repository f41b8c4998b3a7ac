from playwright.sync_api import expect

from certification.jobs import queue
from tests.browser.layout import check_layout
from tests.factories import combinations, register, reviews
from tests.factories.organizations import PDF


def test_an_engineer_sees_what_is_wrong_while_typing_and_fills_in_the_bore_later(log_in, world):
    page = log_in(world.engineer)
    page.goto("/designs/new/")
    page.get_by_label("Type number").fill("EX-400")
    page.get_by_label("Device kind").select_option("safety-valve")
    page.get_by_label("Code section").select_option("VIII")
    page.get_by_label("Steam", exact=True).check()
    page.get_by_label("Set pressure is defined as").fill("Popping pressure")
    drawing = {"name": "d.pdf", "mimeType": "application/pdf", "buffer": PDF}
    page.get_by_label("Drawing", exact=True).set_input_files(drawing)
    page.get_by_label("Drawing number").fill("D-400")
    page.get_by_label("Drawing revision").fill("A")
    row = page.get_by_role("group", name="Size 1")
    for label, text in (("Name", "4M6"), ("Flow area", "41.86"), ("Lowest", "15"), ("Highest", "300")):
        row.get_by_label(label).fill(text)
    page.keyboard.press("Tab")
    check = page.locator("#size-check")
    expect(check).to_contain_text("41.86 in² is more than the 12.73 in²")
    check_layout(page, "size-check")
    row.get_by_label("Flow area").fill("4.186")
    page.keyboard.press("Tab")
    expect(check).not_to_contain_text("41.86")
    expect(check).to_contain_text("The inlet bore of size 4M6")
    page.get_by_role("button", name="Register the design").click()

    page.get_by_role("link", name="Fill in empty figures").click()
    page.get_by_label("Size 4M6, inlet bore").fill("40")
    page.get_by_role("button", name="Save the figures").click()
    expect(page.get_by_role("alert")).to_contain_text("more than 25% over")
    check_layout(page, "fill-in")
    page.get_by_label("Size 4M6, inlet bore").fill("4.4")
    page.get_by_role("button", name="Save the figures").click()
    page.get_by_role("link", name="Take back").click()
    page.get_by_label("Reason").fill("It is 4 in.")
    page.get_by_role("button", name="Take the figure back").click()
    expect(page.get_by_text("The inlet bore of size 4M6", exact=True)).to_be_visible()
    check_layout(page, "filled-in")


def test_a_listed_combination_is_named_and_confirmed_and_then_has_capacities(log_in, world):
    valve = register.certification(world, revision=combinations.valve(world, "RV-1", "rival"), term=register.LONG_TERM)
    combinations.disk(world)
    revision = combinations.combination(world)
    certification = reviews.certified(world, combinations.tested(world, revision))

    page = log_in(world.engineer)
    page.goto(revision.design.get_absolute_url())
    check_layout(page, "combination-unnamed")
    page.get_by_role("link", name="Name the valve and disk").click()
    page.get_by_label("Valve", exact=True).fill(valve.number)
    page.get_by_label("Rupture disk").fill("RD-1")
    check_layout(page, "name-parts")
    page.get_by_role("button", name="Name them").click()
    expect(page.get_by_text("Until a reviewer confirms the names")).to_be_visible()

    page = log_in(world.reviewer)
    page.goto("/")
    page.get_by_role("link", name="Confirm or decline").click()
    check_layout(page, "confirm-parts")
    page.get_by_role("button", name="Confirm the names").click()
    expect(page.get_by_text("The names are confirmed.")).to_be_visible()
    queue.drain()
    page = log_in(world.reviewer)  # the first page may be reloading itself
    page.goto(f"/directory/{certification.number}/")
    expect(page.get_by_role("region", name="Table of capacities")).to_contain_text("655")
    check_layout(page, "combination-listed")
