"""What every page must get right, on a desktop and on a phone."""

import json
import os
from pathlib import Path

from axe_playwright_python.base import AXE_SCRIPT, AxeResults

AXE_ON_REQUEST = f"window.loadAxe = function () {{ {AXE_SCRIPT}\n}}"
"""For ``add_init_script``. The browser then compiles axe once, and not again for each page."""

_VIOLATIONS = """async () => {
    if (!window.axe) loadAxe.call(window);
    return JSON.stringify((await axe.run({resultTypes: ["violations"], reporter: "no-passes"})).violations);
}"""


def check_layout(page, name="page"):
    """Axe runs at the page's own size. With ``SCREENSHOTS`` set to a folder, a picture is kept at each width."""
    own_size = page.viewport_size
    for width in sorted((375, 1280), key=lambda width: width == own_size["width"]):
        page.set_viewport_size({"width": width, "height": own_size["height"]})
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{name}-{width}.png", full_page=True)
        assert page.evaluate("document.documentElement.scrollWidth") <= width, f"{page.url} is wider than {width} px"
    if page.viewport_size != own_size:
        page.set_viewport_size(own_size)
    findings = AxeResults({"violations": json.loads(page.evaluate(_VIOLATIONS))})
    assert not findings.violations_count, f"{page.url}\n{findings.generate_report()}"
