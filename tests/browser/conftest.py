"""One Chromium, one live server and one worker process serve all the browser tests."""

import os
import shutil
from urllib.parse import urlsplit

import pytest
from django.conf import settings as django_settings
from django.db import connection
from django.test import override_settings
from playwright.sync_api import expect, sync_playwright

from certification.jobs import broker, queue
from certification.jobs.models import Job
from tests.browser.layout import AXE_ON_REQUEST
from tests.harness.installation import Installation, child_environment
from tests.harness.processes import wait_until
from tests.harness.visitor import session_of

PATIENCE_MS = 60_000
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
HEADLESS_SHELL = "chromium-headless-shell"  # the same engine without the windows, at half the cost
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--js-flags=--max-opt=1",  # no script runs long enough to repay the optimizing compiler
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, (HEADLESS_SHELL, *BROWSERS))), None)
    assert path, "The browser tests need Chromium on PATH, or its path in CHROMIUM."
    expect.set_options(timeout=PATIENCE_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Playwright keeps an event loop in this thread
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="package")
def worker(live_server, mail_server, django_db_setup, django_db_blocker):
    """On a queue of its own, so that it never takes the jobs of tests outside this package."""
    name = f"{django_settings.CELERY_TASK_DEFAULT_QUEUE}-browser"
    variables = {"DATABASE_URL": _test_database_url(), "REDIS_URL": django_settings.REDIS_URL, "RELIEFCERT_QUEUE": name}
    variables |= {"RELIEFCERT_URL": live_server.url, "EMAIL_URL": mail_server.url}
    installation = Installation(child_environment(django_settings.HOME, **variables))
    try:
        with override_settings(CELERY_TASK_DEFAULT_QUEUE=name), django_db_blocker.unblock():
            broker.prepare()
            process = installation.start_worker()
        yield process
    finally:
        installation.close()


@pytest.fixture
def site(live_server, transactional_db, worker, smtp, settings, monkeypatch):
    """The live server's address. Here ``queue.drain()`` also waits for whatever the worker has taken."""
    settings.SITE_URL = live_server.url
    settings.CELERY_TASK_DEFAULT_QUEUE += "-browser"
    drain, logged = queue.drain, len(worker.log)

    def settled():
        drain()
        return not Job.objects.filter(status="running").exists() and not drain()

    monkeypatch.setattr(queue, "drain", lambda: wait_until(settled, "the worker to finish", worker))
    yield live_server.url
    queue.drain()
    print(worker.log[logged:])


@pytest.fixture
def log_in(browser, site):
    """``log_in(user)`` gives a page in a browser session of that user's own; ``log_in(None)`` that of a visitor.

    Keywords go to Playwright's ``new_context``. A script error, a breach of the content security policy, a missing
    asset or a server error on any page fails the test.
    """
    contexts, problems = [], []

    def open_page(user, **options):
        context = browser.new_context(base_url=site, reduced_motion="reduce", **options)
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(AXE_ON_REQUEST)
        _report_problems(context, problems.append)
        if user:
            context.add_cookies([{"name": django_settings.SESSION_COOKIE_NAME, "value": session_of(user), "url": site}])
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert not problems


@pytest.fixture
def page(log_in):
    """A visitor who has not logged in."""
    return log_in(None)


def _report_problems(context, report):
    def on_console(message):
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            report(message.text)

    def on_response(response):
        is_asset = response.request.resource_type in ("script", "stylesheet", "image", "font")
        if response.status == 500 or (is_asset and response.status >= 400 and "favicon" not in response.url):
            report(f"{response.status} {response.url}")

    context.on("console", on_console)
    context.on("response", on_response)
    context.on("weberror", lambda error: report(str(error.error)))


def _test_database_url():
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return f"sqlite:///{name}"
    address, mark, options = os.environ["DATABASE_URL"].partition("?")
    return f"{address.removesuffix(urlsplit(address).path)}/{name}{mark}{options}"
