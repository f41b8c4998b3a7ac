from datetime import date

from playwright.sync_api import expect

from tests.browser.layout import check_layout
from tests.factories.register import certification


def test_an_inspector_checks_a_nameplate_on_a_phone(log_in, world):
    certification(world, term=(date(2020, 7, 1), date(2098, 7, 1)))
    page = log_in(None, viewport={"width": 375, "height": 750}, has_touch=True)
    page.goto("/directory/")
    page.get_by_label("Maker, type or certification number").fill("ex 100")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="RC-00001").tap()
    page.get_by_role("main").get_by_role("link", name="Check a nameplate").tap()
    stamped = {"Size": "1D2", "Set or burst pressure (psig)": "100", "Capacity": "690", "Year built": "2022"}
    for label, text in stamped.items():
        page.get_by_label(label, exact=True).fill(text)
    answer = page.get_by_role("heading", level=2).first

    def check(label, text):
        page.get_by_label(label, exact=True).fill(text)
        page.get_by_role("button", name="Check").tap()

    check("Capacity", "690")  # 0.855 × 51.5 × 0.1257 × 124.7 = 690.2
    expect(answer).to_have_text("Agrees with the register")
    expect(answer).to_be_in_viewport()
    check("Year built", "2020")
    expect(answer).to_have_text("Cannot be settled")
    check("Capacity", "700")
    expect(answer).to_have_text("Does not agree")
    expect(page.get_by_text("700 lb/hr is over the certified 690 lb/hr")).to_be_visible()
    check_layout(page, "check")
    for name, address in {"entry": "/directory/RC-00001/", "find": "/find/?set_pressure=100&capacity=900"}.items():
        page.goto(address)
        check_layout(page, name)
