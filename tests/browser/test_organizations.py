import re

from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value, yield_hotp_counters_from_time
from playwright.sync_api import expect

from certification.organizations.models import Organization
from tests.browser.layout import check_layout
from tests.factories.organizations import PASSWORD, PDF


def follow(page, mail):
    page.goto(re.search(r"http://\S+", mail.get_body("plain").get_content())[0])


def fill(page, button, fields):
    for label, text in fields.items():
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_role("main").get_by_role("button", name=button).click()


def join(page, smtp, email):
    follow(page, smtp.wait_for(email, "Join"))
    fill(page, "Join", {"Password": PASSWORD, "Password again": PASSWORD})
    fill(page, "Log in", {"Email": email, "Password": PASSWORD})
    expect(page.get_by_role("heading", level=1)).to_have_text("New Example Valves")


def test_a_company_applies_is_approved_and_invites_and_removes_a_colleague(log_in, world, smtp):
    founder, body, colleague = log_in(None), log_in(world.administrator), log_in(None)
    founder.goto("/accounts/login/")
    check_layout(founder, "login")
    founder.get_by_role("link", name="apply to join").click()
    founder.get_by_label("Kind of company").select_option("manufacturer")
    company = {"Company name": "New Example Valves", "Postal address": "2 Example Road"}
    fill(founder, "Apply", company | {"Your name": "Test Founder", "Your mail address": "founder@example.org"})
    follow(founder, smtp.wait_for("founder@example.org", "Confirm"))
    fill(founder, "Confirm", {})

    follow(body, smtp.wait_for(world.administrator, "applies"))
    fill(body, "Approve", {})
    join(founder, smtp, "founder@example.org")
    founder.get_by_role("link", name="Invite someone").click()
    fill(founder, "Send the invitation", {"Name": "Test Colleague", "Mail address": "colleague@example.org"})
    check_layout(founder, "company")
    join(colleague, smtp, "colleague@example.org")

    founder.reload()
    founder.get_by_role("link", name="Remove Test Colleague").click()
    fill(founder, "Remove", {})
    expect(founder.get_by_text("Test Colleague no longer belongs")).to_be_visible()
    assert colleague.reload().status == 404
    assert Organization.objects.get(name="New Example Valves").memberships.filter(ended_at=None).count() == 1


def test_a_laboratory_records_a_calibration_and_withdraws_it(log_in, world, smtp):
    page = log_in(world.technician)
    page.goto(world.laboratory.get_absolute_url())
    page.get_by_role("link", name="Record a calibration").click()
    page.get_by_label("Calibration certificate").set_input_files(
        {"name": "c.pdf", "mimeType": "application/pdf", "buffer": PDF}
    )
    fill(page, "Record the calibration", {"Calibrated on": "2024-01-10", "Last day": "2025-01-10"})
    page.get_by_role("link", name="Withdraw").last.click()
    fill(page, "Withdraw", {"Withdrawn from": "2024-06-01", "Reason": "The gauge was dropped."})
    expect(page.get_by_text("Withdrawn from 2024-06-01: The gauge was dropped.")).to_be_visible()
    check_layout(page, "laboratory")
    assert "/reviews/reliance/" in smtp.wait_for(world.reviewer, "Withdrawn").get_body("plain").get_content()


def test_a_reviewer_must_set_up_an_authenticator_and_then_logs_in_with_it_or_a_recovery_code(log_in, world, settings):
    settings.TWO_FACTOR_REQUIRED = True

    def past_the_password():
        page = log_in(None)
        page.goto("/accounts/profile/")
        fill(page, "Log in", {"Email": world.reviewer.email, "Password": PASSWORD})
        return page

    def code():
        return format_hotp_value(hotp_value(key, max(yield_hotp_counters_from_time())))

    page = past_the_password()
    expect(page.get_by_text("Next you set up two-factor login")).to_be_visible()
    fill(page, "Confirm", {"Password": PASSWORD})
    key = page.locator("#totp-key").inner_text()
    check_layout(page, "two-factor")
    fill(page, "Turn on", {"Authenticator code": code()})
    recovery_code = page.locator("#recovery-codes li").first.inner_text()
    check_layout(page, "recovery-codes")
    for name, path in (("two-factor-index", "2fa/"), ("password", "password/change/"), ("profile", "profile/")):
        page.goto(f"/accounts/{path}")
        check_layout(page, name)

    for second_factor in (code, lambda: recovery_code):
        page = past_the_password()
        fill(page, "Log in", {"Code": second_factor()})
        expect(page.get_by_text("on, and required for your role")).to_be_visible()
    page = past_the_password()
    fill(page, "Log in", {"Code": recovery_code})
    expect(page.get_by_text("Incorrect code")).to_be_visible()
