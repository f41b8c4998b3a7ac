from playwright.sync_api import expect

from tests.browser.layout import check_layout
from tests.factories import combinations, reviews, testruns


def test_an_engineer_corrects_a_listed_throat_and_a_reviewer_confirms_it(log_in, world):
    series = testruns.evaluated(world, series=testruns.opened(world, combinations.valve(world)))
    certification = reviews.certified(world, series)
    page = log_in(world.engineer)
    page.goto(certification.design.get_absolute_url())
    page.get_by_role("link", name="Revise the design").click()
    page.get_by_role("link", name="correct the mistake").click()
    page.get_by_role("link", name="EV-1, revision 1").click()
    row = page.get_by_role("group", name="Size 1D2")
    row.get_by_label("Throat").fill("10.1 mm")
    row.get_by_label("Flow area").fill("")
    page.get_by_role("group", name="Size 2J3").get_by_label("Remove").check()
    page.get_by_label("Reason").fill("The drawing was misread.")
    check_layout(page, "correction-form")
    page.get_by_role("button", name="See what would follow").click()
    expect(page.get_by_role("main")).to_contain_text("the runs of size 2J3 still count")
    check_layout(page, "correction-preview")
    page.get_by_role("button", name="Propose the amendment").click()

    reviewer = log_in(world.reviewer)
    reviewer.goto(page.url)
    reviewer.get_by_role("button", name="Confirm").click()
    page.goto(certification.design.get_absolute_url())
    expect(page.get_by_role("main")).to_contain_text("Revision 2 is certified")
    check_layout(page, "corrected-design")
    page.goto(series.get_absolute_url())
    expect(page.get_by_role("main")).to_contain_text("which revision 2 has superseded")
    check_layout(page, "superseded-series")
