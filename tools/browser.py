"""Open a report or the editor in Chromium."""

import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import hullcollapse as hc
from hullcollapse.editor.editor import Editor
from hullcollapse.editor.server.serving import Server

# These stop the browser from making network requests by itself.
CHROMIUM_FLAGS = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip
# This selector matches once every result in the editor is up to date.
SETTLED = "body.ready:not(:has([data-fresh=updating]))"


def chromium() -> str | None:
    """Return the path of Chromium, or None if it is not installed."""
    return shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def opened(address: str, width: int, height: int) -> Iterator[Any]:
    """Open an address in Chromium, and yield the page once it is ready."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium(), args=CHROMIUM_FLAGS)
        page = browser.new_page(viewport={"width": width, "height": height})
        page.goto(address)
        page.wait_for_selector("body.ready")
        yield page


@contextmanager
def opened_report(section: hc.Section, path: Path) -> Iterator[Any]:
    """Write the section's report to `path`, and yield its page in Chromium."""
    hc.write_report(section, path)
    with opened(path.as_uri(), 1200, 920) as page:
        yield page


@contextmanager
def served(path: Path | None) -> Iterator[Server]:
    """Run the editor's server in a thread of this process."""
    server = Server(Editor(path))
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield server
    finally:
        server.stop()
        thread.join()


def settled(page: Any) -> None:
    """Wait until every result in the editor is up to date."""
    page.wait_for_selector(SETTLED)
