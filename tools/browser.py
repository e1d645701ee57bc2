"""Open a report in Chromium."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import hullcollapse as hc

# So that the browser itself asks nothing of the network.
CHROMIUM_FLAGS = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip


def chromium() -> str | None:
    return shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def opened_report(section: hc.Section, path: Path) -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    hc.write_report(section, path)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium(), args=CHROMIUM_FLAGS)
        page = browser.new_page(viewport={"width": 1200, "height": 920})
        page.goto(path.as_uri())
        page.wait_for_selector("body.ready")
        yield page
