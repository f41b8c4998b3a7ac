"""Time passes, and people look at pages."""

import re

from certification.accounts.models import User
from tests.harness.visitor import logged_in
from tests.lifetime.steps.step import step

DAYS = (1, 1, 7, 25, 25, 61, 61, 150, 365, 1700)
"""The longest brings a new term into its renewal window."""


@step(7, lambda: ["some days"], None)
def time_passes(walk, _, by, days=None):
    days = days or walk.one_of(DAYS)
    walk.remark = f"({days})"
    walk.wait(days)


@step(2, lambda: User.objects.order_by("pk"), lambda user: [user])
def follow_home_page(walk, _, by):
    """Every link in the body of a person's home page leads to a page that they may see."""
    client = logged_in(by)
    home = client.get("/")
    assert home.status_code == 200
    links = sorted(set(re.findall(r'href="(/[^"#]*)', home.text.partition("<main")[2].partition("</main>")[0])))
    for link in walk.random.sample(links, min(3, len(links))):
        status = client.get(link.replace("&amp;", "&"), follow=True).status_code
        assert status == 200, f"The home page of {by} leads to {link}, which answers {status}."
