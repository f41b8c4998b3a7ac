from playwright.sync_api import expect

from certification.jobs.mail import DELIVER
from certification.jobs.models import Job, Mail
from tests.browser.layout import check_layout


def test_an_administrator_retries_failed_mail_and_the_worker_sends_it(log_in, world, smtp):
    mail = Mail.objects.create(recipient=world.engineer.email, subject="Your report", body="It is ready.")
    failure = {"status": "failed", "attempts": 8, "last_attempt": 8, "error": "The mail server did not take it."}
    Job.objects.create(name=DELIVER, arguments={"mail_id": mail.pk}, **failure)
    page = log_in(world.administrator)
    page.goto("/status/")
    expect(page.get_by_text("1 job has failed")).to_be_visible()
    check_layout(page)

    page.get_by_role("button", name="Try again").click()

    expect(page.get_by_text("The job is queued again.")).to_be_visible()
    assert smtp.wait_for(world.engineer, "Your report").get_content().strip() == "It is ready."
