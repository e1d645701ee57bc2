from contextlib import ExitStack

import pytest

from tools.browser import served, settled


@pytest.fixture
def edit(browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    context, faults = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(60_000)
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    with ExitStack() as stack:

        def start(path):
            server, page = stack.enter_context(served(path)), context.new_page()
            address = server.guard.address
            page.on("pageerror", lambda error: faults.append(error))
            page.on(
                "console", lambda one: "to load resource" in one.text or faults.append(one.text)
            )
            page.on("request", lambda one: one.url.startswith(address) or faults.append(one.url))
            page.goto(address)
            settled(page)
            page.server = server
            return page

        yield start
        context.close()
    assert not faults
