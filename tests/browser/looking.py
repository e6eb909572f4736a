"""Checks the open page on a desktop and on a phone. SCREENSHOTS=folder keeps a picture of each."""

import os
from pathlib import Path

from axe_playwright_python.base import AXE_SCRIPT

SCREENS = {"desktop": {"width": 1280, "height": 800}, "phone": {"width": 360, "height": 740}}
AXE_OPTIONS = {
    # To preload admin's imported style sheets, axe adds inline styles, which the policy forbids.
    "desktop": {"resultTypes": ["violations"], "preload": False},
    # The page is the same, so only the rules that depend on its width are run again.
    "phone": {"runOnly": ["scrollable-region-focusable", "target-size", "button-name"]},
}


def faults_in(page, name):
    was = page.viewport_size
    page.evaluate(AXE_SCRIPT)
    faults = []
    for screen, size in SCREENS.items():
        page.set_viewport_size(size)
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{name}-{screen}.png", full_page=True)
        if page.evaluate("document.documentElement.scrollWidth") > size["width"]:
            faults.append(f"{name}, {screen}: the page scrolls sideways")
        faults += [
            f"{name}, {screen}: {found['id']} at {found['nodes'][0]['html'][:150]}"
            for found in page.evaluate("options => axe.run(options)", AXE_OPTIONS[screen])[
                "violations"
            ]
            if found["impact"] in ("serious", "critical")
        ]
    page.set_viewport_size(was)
    return faults
