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
