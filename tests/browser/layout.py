"""What every page must get right, on a desktop and on a phone."""

import os
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe


def check_layout(page, name="page"):
    """Axe runs at the page's own size. With ``SCREENSHOTS`` set to a folder, a picture is kept at each width."""
    own_size = page.viewport_size
    for width in (375, 1280):
        page.set_viewport_size({"width": width, "height": own_size["height"]})
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{name}-{width}.png", full_page=True)
        assert page.evaluate("document.documentElement.scrollWidth") <= width, f"{page.url} is wider than {width} px"
    page.set_viewport_size(own_size)
    findings = Axe().run(page)
    assert not findings.violations_count, f"{page.url}\n{findings.generate_report()}"
