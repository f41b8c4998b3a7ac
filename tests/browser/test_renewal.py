"""A renewal from its reminder to the extended term, with every mail arriving by SMTP."""

import re
from datetime import timedelta

from dateutil.relativedelta import relativedelta
from django.utils import timezone
from playwright.sync_api import expect

from certification.jobs import queue
from tests.browser.layout import check_layout
from tests.factories import register
from tests.factories.organizations import PASSWORD

HEADER = (
    "Serial,Size,Set pressure (psig),Capacity (lb/hr),Test date,"
    "Opening pressure (psig),Reseat pressure (psig),Flow pressure (psig),Steam quality (%)"
)


def link_in(message):
    return re.search(r"http://\S+", message.get_body(["plain"]).get_content())[0]


def click(page, name, role="link"):
    page.get_by_role(role, name=name).first.click()


def sign(page, button):
    page.get_by_label("password").fill(PASSWORD)
    click(page, button, "button")
    expect(page.locator(".alert-success")).to_be_visible()


def test_a_permission_is_renewed(log_in, world, smtp):
    today = timezone.localdate()
    expiry = today + timedelta(days=80)
    register.certification(world, term=(today - timedelta(days=1500), expiry))
    queue.enqueue_daily()
    queue.drain()

    maker, reminder = log_in(world.engineer), smtp.wait_for(world.engineer, "1 reminder")
    assert f"ends on {expiry}" in reminder.get_body(["html"]).get_content()
    maker.goto(link_in(reminder))
    click(maker, "Ask for renewal")
    click(maker, "Ask for tests", "button")
    smtp.wait_for(world.reviewer, "asks for production tests")

    reviewer = log_in(world.reviewer)
    reviewer.goto("/")
    check_layout(reviewer)
    click(reviewer, "Pick samples")
    reviewer.get_by_label("Test date").fill(str(today))
    for number, serial in enumerate(["R-1", "R-2"], start=1):
        sample = reviewer.get_by_role("group", name=f"Sample {number}")
        sample.get_by_label("Serial").fill(serial)
        sample.get_by_label("Set pressure").fill("100")
    check_layout(reviewer)
    click(reviewer, "Pick these samples", "button")
    appointment = smtp.wait_for(world.engineer, "samples picked")
    assert str(today) in appointment.get_body(["plain"]).get_content()

    observer = log_in(world.observer)
    observer.goto(link_in(smtp.wait_for(world.observer, "samples picked")))
    click(observer, "Go to the series")
    click(observer, "Observer and instruments")
    observer.get_by_label("Pressure gauge").check()
    observer.locator("main form button").click()
    click(observer, "Upload a sheet")
    rows = [f"{serial},1D2,100,{flow},{today},100,97,110,99" for serial, flow in (("R-1", 760), ("R-2", 771))]
    sheet = {"name": "samples.csv", "mimeType": "text/csv", "buffer": "\n".join([HEADER, *rows]).encode()}
    observer.locator("input[type=file]").set_input_files(sheet)
    observer.locator("main form button").first.click()
    click(observer, "Put 2 runs on record", "button")
    click(observer, "Prepare the report", "button")
    click(observer, "Read and sign")
    sign(observer, "Sign")

    maker.goto("/")
    click(maker, "Read and sign")
    sign(maker, "Sign")

    reviewer.goto("/")
    click(reviewer, "Review the report")
    click(reviewer, "Accept")
    sign(reviewer, "Sign and accept")

    passed, new_expiry = smtp.wait_for(world.engineer, "samples passed"), expiry + relativedelta(years=5)
    assert f"extended until {new_expiry}" in passed.get_body(["plain"]).get_content()
    maker.goto(link_in(passed))
    expect(maker.get_by_role("row", name="R-2")).to_contain_text("Passed")
    expect(maker.get_by_role("region", name="Next step")).to_contain_text(f"to {new_expiry}")
    check_layout(maker)
    maker.get_by_role("searchbox", name="Search your records").fill("R-2")
    maker.keyboard.press("Enter")
    expect(maker.get_by_role("heading", name="Production tests")).to_be_visible()
    click(maker, "Home")
    expect(maker.get_by_text("Nothing is waiting for you")).to_be_visible()
