"""Take the manual's pictures from a throwaway demo: ``.venv/bin/python scripts/screenshots.py``.

It needs what ``make setup-tests`` installs, and Chromium on PATH or its path in CHROMIUM.
"""

import os
import re
import shutil
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
IMAGES = ROOT / "docs" / "images"
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
QUIET = ["--disable-gpu", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
DESKTOP, PHONE = ViewportSize(width=1280, height=400), ViewportSize(width=390, height=400)


@dataclass(frozen=True)
class Demo:
    address: str
    password: str
    home: Path
    browser: Browser

    def visit(self, handle: str = "", size: ViewportSize = DESKTOP) -> Page:
        page = self.browser.new_page(base_url=self.address, viewport=size, reduced_motion="reduce")
        page.set_default_timeout(90_000)
        if handle:
            page.goto("/accounts/login/")
            page.locator("[name=login]").fill(f"{handle}@example.org")
            page.locator("[name=password]").fill(self.password)
            press(page, "Log in")
        return page


def follow(page: Page, *links: str) -> None:
    for link in links:
        page.get_by_role("link", name=re.compile(link.replace(":", " ?:"))).first.click()


def press(page: Page, button: str) -> None:
    page.get_by_role("button", name=button).first.click()


def fill(page: Page, entries: dict[str, str]) -> None:
    for label, text in entries.items():
        page.get_by_label(label).first.fill(text)


def save(page: Page, name: str, height: int) -> None:
    """The top of the page, down to ``height`` pixels."""
    page.wait_for_load_state()
    page.mouse.move(0, 0)
    image = Image.open(BytesIO(page.screenshot(full_page=True))).convert("RGB")
    image = image.crop((0, 0, image.width, min(height, image.height)))
    image = image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
    image.save(IMAGES / f"{name}.png", optimize=True)
    print(f"docs/images/{name}.png")


def manufacturer(demo: Demo) -> None:
    page = demo.visit("engineer")
    save(page, "home", 770)
    follow(page, "Add the runs: BV-300")
    save(page, "more-tests", 1030)
    follow(page, "Home", "Add the runs: SV-110", "Upload a sheet")
    page.get_by_label("Sheet").set_input_files(demo.home / "example-sheet.csv")
    press(page, "Show how it is read")
    save(page, "preview", 975)
    press(page, "on record")
    page.get_by_role("region", name="Verdict").wait_for()
    page.reload()
    save(page, "series", 960)
    page.goto("/nameplates/RC-00001/?size=1D2&set_pressure=100&fluid=steam")
    save(page, "nameplate-data", 725)


def assembler(demo: Demo) -> None:
    page = demo.visit("assembler")
    follow(page, "Production tests", "Production test ")
    save(page, "production-test", 520)


def observer(demo: Demo) -> None:
    page = demo.visit("observer")
    follow(page, "Read and sign")
    save(page, "sign", 1050)
    follow(page, "Home", "Add the runs: BV-300", "Enter runs")
    run = {
        "serial": "B-110",
        "size": "1.5G3",
        "set_pressure_psig": "220",
        "opening_pressure_psig": "221",
        "reseat_pressure_psig": "214",
        "flow_pressure_psig": "226.6",
        "steam_quality_pct": "99.2",
        "capacity": "6750",
    }
    for field, text in run.items():
        page.locator(f"#grid tbody input[data-field={field}]").first.fill(text)
    page.keyboard.press("Tab")
    page.locator("#check-1", has_text="Counts").wait_for()
    page.locator("#grid tbody input").first.click()
    save(page, "grid", 720)


def reviewer(demo: Demo) -> None:
    page = demo.visit("reviewer")
    follow(page, "Review the report: RD-400")
    save(page, "review", 1240)
    follow(page, "Home", "Pick samples")
    save(page, "pick-samples", 1000)


def administrator(demo: Demo) -> None:
    page = demo.visit("administrator")
    follow(page, "Approve or decline")
    save(page, "application", 405)
    follow(page, "Certifications", "Import a register")
    page.locator("[type=file]").set_input_files(demo.home / "example-register.csv")
    press(page, "Show a preview")
    page.get_by_role("button", name="Import 2 certifications").wait_for()
    save(page, "import", 598)


def public(demo: Demo) -> None:
    page = demo.visit()
    page.goto("/directory/")
    save(page, "directory", 668)
    follow(page, "Find a device")
    fill(page, {"Set pressure": "150", "Needed capacity": "4000"})
    press(page, "Find")
    save(page, "find", 800)
    page = demo.visit(size=PHONE)
    page.goto("/check/")
    fill(page, {"Certification number": "OLD-201", "Size": "1D2", "Set or burst pressure": "100"})
    fill(
        page,
        {"Capacity": "700", "Year built": str(date.today().year), "Maker": "Sample Safety Devices (fictional)"},
    )
    press(page, "Check")
    save(page, "check", 760)


@contextmanager
def running_demo(browser: Browser) -> Iterator[Demo]:
    """On SQLite in a temporary folder, whatever installation the environment names."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    foreign = ("RELIEFCERT_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "DJANGO_SETTINGS_MODULE")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
    command = [sys.executable, str(ROOT / "manage.py"), "demo", f"--port={port}", "--processes=1", "--workers=1"]
    with (
        TemporaryDirectory(prefix="reliefcert-screenshots-") as home,
        subprocess.Popen(command, env=inherited | {"RELIEFCERT_HOME": home}, stdout=subprocess.PIPE, text=True) as run,
    ):
        try:
            passwords = (found[1] for line in run.stdout or () if (found := re.search(r"of each is (\S+)", line)))
            if not (password := next(passwords, None)):
                sys.exit("The demo did not start. See the log above.")
            yield Demo(f"http://127.0.0.1:{port}", password, Path(home), browser)
        finally:
            run.terminate()


def main() -> None:
    if not (chromium := os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)):
        sys.exit("The pictures need Chromium on PATH, or its path in CHROMIUM.")
    IMAGES.mkdir(exist_ok=True)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        with running_demo(browser) as demo:
            for role in (manufacturer, assembler, observer, reviewer, administrator, public):
                role(demo)


if __name__ == "__main__":
    main()
