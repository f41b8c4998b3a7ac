from playwright.sync_api import expect

from certification.intake.actions import record_runs
from certification.jobs import queue
from tests.browser.layout import check_layout
from tests.factories import testruns
from tests.factories.api import csv_of, row_of


def test_a_misfiled_sheet_is_voided_by_three_people(log_in, world):
    series = testruns.evaluated(world)
    stray = csv_of([row_of(testruns.steam_run("X-1", kd=0.7))])
    record_runs(series.pk, stray.read(), by=world.technician, name="job-4711.csv")
    queue.drain()

    page = log_in(world.engineer)
    page.goto(series.get_absolute_url())
    page.get_by_role("link", name="Void a misfiled sheet or runs").click()
    page.get_by_label("job-4711.csv").check()
    page.get_by_label("Reason").fill("This is the sheet of job 4711.")
    check_layout(page, "amendment-form")
    page.get_by_role("button", name="See what would follow").click()
    page.get_by_role("button", name="Change it").click()
    expect(page.get_by_label("job-4711.csv")).to_be_checked()
    page.get_by_role("button", name="See what would follow").click()
    expect(page.get_by_role("region", name="Consequences")).to_contain_text("the verdict is “Acceptable")
    check_layout(page, "amendment-preview")
    page.get_by_role("button", name="Propose the amendment").click()
    expect(page.get_by_role("region", name="Next step")).to_contain_text("It waits for the Authorized Observer")

    steps = [(world.observer, "Consent or decline", "Consent"), (world.reviewer, "Confirm or decline", "Confirm")]
    for user, link, button in steps:
        page = log_in(user)
        page.goto("/")
        page.get_by_role("link", name=link).click()
        check_layout(page, f"amendment-{button.lower()}")
        page.get_by_role("button", name=button).click()
    expect(page.get_by_text("The amendment is in effect.")).to_be_visible()
    queue.drain()
    page.get_by_role("link", name=str(series)).click()
    expect(page.get_by_role("heading", name="Verdict")).to_contain_text("Acceptable")
    expect(page.get_by_role("link", name="Run 10 (X-1)")).to_be_visible()
    check_layout(page, "misfiled-runs")
