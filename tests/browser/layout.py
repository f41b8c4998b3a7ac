"""What every page must get right, on a desktop and on a phone."""

import os
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe


def check_layout(page, name):
    """With ``SCREENSHOTS`` set to a folder, it also keeps a picture at each width."""
    for width in (375, 1280):
        page.set_viewport_size({"width": width, "height": 800})
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{name}-{width}.png", full_page=True)
        assert page.evaluate("document.documentElement.scrollWidth") <= width, f"{name} is wider than {width} px"
    findings = Axe().run(page)
    assert not findings.violations_count, findings.generate_report()
