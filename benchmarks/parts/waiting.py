"""How long a person waits in a real browser for a verdict and for a report, with ``reliefcert serve`` as it comes."""

import os
import shutil
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from django.conf import settings
from playwright.sync_api import Page, sync_playwright

from benchmarks import work
from benchmarks.figures import Figure, at_most
from benchmarks.sheets import run_sheet
from benchmarks.sites import Site, Sites, serve
from benchmarks.visiting import session_for
from certification.jobs.models import Heartbeat, Job
from certification.sheets import XLSX_TYPE
from tests.browser.conftest import BROWSERS, QUIET
from tests.harness.processes import wait_until

ROUNDS = 7
_PAINTED = """() => {
    const [paint] = performance.getEntriesByName("first-contentful-paint");
    return paint && (performance.timeOrigin + paint.startTime) / 1000;
}"""


def measure(sites: Sites) -> Iterator[Figure]:
    with sites.copy_of(sites.usual) as site:
        yield from _waits(site, "on PostgreSQL")
    yield from _waits(sites.embedded, "embedded")


def _waits(site: Site, mode: str) -> Iterator[Figure]:
    with site.opened() as installation, ThreadPoolExecutor(1) as apart:  # Django refuses Playwright's event loop
        port = serve(installation, "serve")
        wait_until(lambda: Heartbeat.objects.count() == 3 and Job.objects.exclude(day=None).exists(), "the workers")
        work.wait_for_jobs()
        uploads = [f"http://127.0.0.1:{port}/series/{work.new_series(site.cast).pk}/upload/" for _ in range(ROUNDS)]
        verdicts, reports = apart.submit(_browse, uploads, session_for(site.cast.makers[0].signer)).result()
    for what, limit, times in (("Upload to verdict", 1, verdicts), ("Request to report", 3, reports)):
        yield at_most(f"{what} on the screen, {mode}", limit, median(times), "s", f"slowest {max(times):.2f} s")


def _browse(uploads: list[str], session: str) -> list[tuple[float, ...]]:
    chromium = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=QUIET).new_page()
        cookie = {"name": settings.SESSION_COOKIE_NAME, "value": session, "domain": "127.0.0.1", "path": "/"}
        page.context.add_cookies([cookie])  # type: ignore[list-item]
        return list(zip(*(_round(page, address) for address in uploads), strict=True))


def _round(page: Page, upload: str) -> tuple[float, float]:
    """The upload's wait is in two parts. The time in which a person would read the preview is left out."""
    page.goto(upload)
    page.set_input_files("[type=file]", {"name": "runs.xlsx", "mimeType": XLSX_TYPE, "buffer": run_sheet("xlsx")})
    preview = _press(page, "Show how it is read", until="button[value=record]")
    verdict = _press(page, "Put 9 runs on record", until="#verdict:has-text('Acceptable')")
    return preview + verdict, _press(page, "Prepare the report", until="a[href$='/download/']")


def _press(page: Page, button: str, *, until: str) -> float:
    """From the click until the browser paints the page that has ``until``, by the browser's own record."""
    page.wait_for_load_state()
    clicked = page.get_by_role("button", name=button).evaluate("one => (setTimeout(() => one.click()), Date.now())")
    page.locator(until).first.wait_for()
    return page.wait_for_function(_PAINTED).json_value() - clicked / 1000
