from contextlib import ExitStack

import pytest

from tools.browser import served, settled


@pytest.fixture
def edit(browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    context, problems = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(60_000)
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    with ExitStack() as stack:

        def start(path):
            server, page = stack.enter_context(served(path)), context.new_page()
            address = server.guard.address
            page.on("pageerror", lambda error: problems.append(error))
            page.on(
                "console",
                lambda message: "to load resource" in message.text or problems.append(message.text),
            )
            page.on(
                "request",
                lambda request: request.url.startswith(address) or problems.append(request.url),
            )
            page.goto(address)
            settled(page)
            page.server = server
            return page

        yield start
        context.close()
    assert not problems
