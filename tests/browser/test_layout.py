"""The check of every page can fail."""

import pytest

from tests.browser.layout import check_layout


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("document.querySelector('main').append(document.createElement('input'))", "label"),
        ("document.querySelector('h1').style.color = '#eee'", "color-contrast"),
        ("document.querySelector('h1').style.width = '500px'", "wider than 375 px"),
    ],
)
def test_a_fault_is_found(page, fault, words):
    page.goto("/verify/")
    page.evaluate(fault)
    with pytest.raises(AssertionError, match=words):
        check_layout(page)


def test_the_reviewer_s_menus_take_one_line_each(log_in, world):
    page = log_in(world.reviewer, viewport={"width": 1280, "height": 800})
    page.goto("/")
    assert all(menu.bounding_box()["height"] < 60 for menu in page.locator(".site-header, .work-menu").all())
    check_layout(page)
