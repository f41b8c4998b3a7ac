"""Each role follows the demo's links to every kind of page that it can reach."""

from collections import defaultdict
from urllib.parse import urlsplit

import pytest
from django.core.management import call_command
from django.urls import resolve
from playwright.sync_api import Error

from certification.accounts.models import User
from certification.demo import logins
from tests.browser.layout import check_layout

PHONE, DESKTOP = {"width": 375, "height": 750}, {"width": 1280, "height": 800}
ROLES = {
    None: (PHONE, "directory:detail"),
    "engineer": (DESKTOP, "intake:grid"),
    "assembler": (PHONE, "reports:sign"),
    "observer": (PHONE, "intake:correct"),
    "technician": (DESKTOP, "organizations:calibrate"),
    "reviewer": (DESKTOP, "reviews:accept"),
    "administrator": (DESKTOP, "moving_in:detail"),
}
"""The size at which each works, and a page that its links must lead to."""

LINKS = "[...new Set([...document.links].filter(link => link.origin === location.origin).map(link => link.href))]"
MARKUP = "[...new Set([...document.querySelectorAll('main *')].map(one => one.tagName + ' ' + one.classList))]"


@pytest.fixture
def demo(transactional_db, settings):
    settings.DEMO = True
    call_command("load_demo")


def kinds_of_page(page):
    """Open one page of each route, and yield the route. No link that is followed may be dead."""
    waiting, found = ["/"], {"home:index", "api:browse"}  # the API's browser is not of our making
    for address in waiting:
        try:
            response = page.goto(address)
        except Error as error:
            assert "Download is starting" in error.message
            continue
        assert response.ok, f"{address} answers {response.status}"
        for link in page.evaluate(LINKS):
            if (route := resolve(urlsplit(link).path).view_name) not in found:
                found.add(route)
                waiting.append(link)
        yield resolve(urlsplit(address).path).view_name


def test_every_kind_of_page_is_accessible_and_fits_a_phone_in_every_role(demo, log_in):
    checked = defaultdict(set)
    for handle, (size, deepest) in ROLES.items():
        page = log_in(handle and User.objects.get(email=logins.email(handle)), viewport=size)
        opened = set()
        for route in kinds_of_page(page):
            opened.add(route)
            # For another role, a page is checked again only if it shows a kind of element that it has not shown yet.
            if not (markup := set(page.evaluate(MARKUP))) <= checked[route]:
                checked[route] |= markup
                check_layout(page, f"{handle or 'public'}-{route.replace(':', '-')}")
        assert deepest in opened, handle
        page.close()
