from playwright.sync_api import expect


def test_a_token_is_made_and_tried_on_the_page_of_the_schema(world, log_in):
    page = log_in(world.technician)
    page.goto("/tokens/")
    page.get_by_label("Name").fill("Test stand 2")
    page.get_by_label("Tests: orders").check()
    page.get_by_role("button", name="Make the token").click()
    secret = page.get_by_label("Your new token").input_value()

    page.get_by_role("link", name="REST API").click()
    page.get_by_role("button", name="Authorize").click()
    page.locator(".modal-ux input").fill(secret)
    page.get_by_role("button", name="Apply credentials").click()
    page.locator(".modal-ux").get_by_text("Close").click()
    page.get_by_role("link", name="Organizations", exact=True).last.click()
    page.get_by_text("Whose token this is").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("technician@example.org")
