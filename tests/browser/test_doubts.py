from playwright.sync_api import expect

from tests.browser.layout import check_layout
from tests.factories import doubts, register, reviews


def test_a_doubt_reaches_holder_and_public_and_a_reviewer_closes_it(log_in, world, smtp):
    certification = reviews.certified(world)
    register.permission(certification, world.assembler_company)
    doubts.withdrawn(world)
    assert "was withdrawn" in smtp.wait_for(world.engineer, "In doubt").as_string()

    visitor = log_in(None, viewport={"width": 390, "height": 800})
    visitor.goto(f"/directory/{certification}/")
    expect(visitor.get_by_text("a reviewer has yet to decide")).to_be_visible()
    check_layout(visitor, "doubt-directory")

    page = log_in(world.reviewer)
    page.goto(certification.get_absolute_url())
    check_layout(page, "doubt-certification")
    page.goto("/")
    check_layout(page, "doubt-home")
    page.get_by_role("link", name="Decide").click()
    check_layout(page, "doubt-open")
    page.get_by_label("It is suspended").check()
    page.get_by_label("Reason").fill("The gauge read high.")
    page.get_by_role("button", name="Close the doubt").click()
    expect(page.get_by_text(f"{certification} is suspended from").first).to_be_visible()
    check_layout(page, "doubt-closed")
    page.get_by_role("navigation", name="Your work").get_by_role("link", name="Doubts").click()
    check_layout(page, "doubt-list")
    assert doubts.subjects() == []
