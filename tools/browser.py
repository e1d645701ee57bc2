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

# So that the browser itself asks nothing of the network.
CHROMIUM_FLAGS = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip


def chromium() -> str | None:
    return shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def opened(address: str, width: int, height: int) -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium(), args=CHROMIUM_FLAGS)
        page = browser.new_page(viewport={"width": width, "height": height})
        page.goto(address)
        page.wait_for_selector("body.ready")
        yield page


@contextmanager
def opened_report(section: hc.Section, path: Path) -> Iterator[Any]:
    hc.write_report(section, path)
    with opened(path.as_uri(), 1200, 920) as page:
        yield page


@contextmanager
def served(path: Path | None) -> Iterator[Server]:
    """The editor, in a thread of this process."""
    server = Server(Editor(path))
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield server
    finally:
        server.stop()
        thread.join()


def settled(page: Any) -> None:
    """Wait until no result of the editor is on its way."""
    page.wait_for_selector("body.ready:not(:has([data-fresh=updating]))")
