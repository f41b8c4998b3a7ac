from playwright.sync_api import expect

from tests.browser.layout import check_layout


def test_a_visitor_checks_a_boiler_on_a_phone_then_shares_and_prints_it(log_in):
    page = log_in(None, viewport={"width": 375, "height": 700})
    page.goto("/calculators/")
    page.get_by_role("link", name="Power boiler").click()
    page.get_by_label("Maximum allowable working pressure").fill("200")
    page.get_by_label("steaming capacity").fill("4000")
    page.get_by_label("Bare tube heating surface").fill("600")
    valve = page.get_by_role("group", name="Valve 1")
    valve.get_by_label("Set pressure").fill("200")
    valve.get_by_label("Stamped capacity").fill("4500")
    page.get_by_role("button", name="Calculate").click()

    expect(page.locator("#answer")).to_contain_text("Not acceptable")
    expect(page.locator("#answer")).to_contain_text("at least two valves")
    check_layout(page)

    page.get_by_role("link", name="Switch to metric units").click()
    expect(page.locator("#answer")).to_contain_text("1,815 kg/h")
    colleague = log_in(None)
    colleague.goto(page.locator(".address a").get_attribute("href"))
    colleague.emulate_media(media="print")
    expect(colleague.locator("#answer")).to_contain_text("1,815 kg/h")
    expect(colleague.get_by_text("set at 200 psig, 4500 lb/hr")).to_be_visible()
    expect(colleague.get_by_role("button", name="Calculate")).to_be_hidden()


def test_a_visitor_is_led_from_a_slip_through_a_provisional_answer_to_a_plain_one(log_in):
    page = log_in(None)
    page.goto("/calculators/hot-water-boiler/")
    page.get_by_label("Maximum allowable working pressure").fill("30")
    page.get_by_label("Construction").select_option("cast-iron")
    page.get_by_label("Greatest output").fill("600000")
    valve = page.get_by_role("group", name="Valve 1")
    valve.get_by_label("Set pressure").fill("30")
    valve.get_by_label("Stamped capacity").fill("650000")
    page.get_by_role("button", name="Calculate").click()
    expect(page.get_by_role("alert")).to_contain_text("If the stamp is in Btu/hr")

    valve.get_by_label("Stamped capacity").fill("650000 Btu/hr")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#answer")).to_contain_text("Provisional")
    check_layout(page)

    valve.get_by_label("Inlet").fill("3/4")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#answer")).to_contain_text("Meets the clauses checked")
