"""Let in only the page that was opened at the printed address."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HOST = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guard:
    """The token starts every path, so the page's relative addresses carry it. A cookie would go
    to every other port of this machine too.

    A browser is started with the `ticket`, since other users can read its command line. That
    leads to the token once.
    """

    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app, self._host = app, HOST if port == 80 else f"{HOST}:{port}"
        self._token, self._ticket = secrets.token_urlsafe(24), secrets.token_urlsafe(24)
        self._ticket_used = False
        self.address = f"http://{self._host}/{self._token}/"
        self.ticket = f"http://{self._host}/{self._ticket}/"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def sending(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        if answer := self._turned_away(scope):
            await answer(scope, receive, sending)
        else:
            await self._app({**scope, "root_path": f"/{self._token}"}, receive, sending)

    def _turned_away(self, scope: Scope) -> Response | None:
        headers = Headers(scope=scope)
        if headers.getlist("host") != [self._host]:
            return _refused(f"it answers only as {self._host}")
        if any(origin != f"http://{self._host}" for origin in headers.getlist("origin")):
            return _refused("it answers only its own page")
        first, slash, _ = scope["path"][1:].partition("/")
        if _is(first, self._token):
            return None if slash else RedirectResponse(self.address, 303)
        if _is(first, self._ticket) and not self._ticket_used:
            self._ticket_used = True
            return RedirectResponse(self.address, 303)
        return _refused("open the whole address that `hullcollapse edit` printed when it started")


def _is(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())


def _refused(why: str) -> Response:
    return PlainTextResponse(f"The editor refuses this request: {why}.", 403)
