"""Accept requests only from the page that was opened at the printed address."""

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
    """Middleware that checks the Host, the Origin and the secret token of each request.

    The token is the first part of every path, so the page's relative addresses include it. A cookie
    is not used, because the browser would send it to every other port of this machine.

    The browser is started with the `ticket` address, because other users of the machine can read
    its command line. The ticket redirects to the token once.
    """

    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app, self._host = app, HOST if port == 80 else f"{HOST}:{port}"
        self._token, self._ticket = secrets.token_urlsafe(24), secrets.token_urlsafe(24)
        self._ticket_used = False
        self.address = f"http://{self._host}/{self._token}/"
        self.ticket = f"http://{self._host}/{self._ticket}/"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        if answer := self._intercept(scope):
            await answer(scope, receive, send_with_headers)
        else:
            await self._app({**scope, "root_path": f"/{self._token}"}, receive, send_with_headers)

    def _intercept(self, scope: Scope) -> Response | None:
        """A refusal or a redirect, or None if the request may pass."""
        headers = Headers(scope=scope)
        if headers.getlist("host") != [self._host]:
            return _refused(f"the address must begin with http://{self._host}")
        if any(origin != f"http://{self._host}" for origin in headers.getlist("origin")):
            return _refused("it was not sent by the editor's page")
        first, slash, _ = scope["path"][1:].partition("/")
        if _matches(first, self._token):
            return None if slash else RedirectResponse(self.address, 303)
        if _matches(first, self._ticket) and not self._ticket_used:
            self._ticket_used = True
            return RedirectResponse(self.address, 303)
        return _refused(
            "open the complete address that `hullcollapse edit` printed when it started"
        )


def _matches(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())


def _refused(why: str) -> Response:
    return PlainTextResponse(f"The editor refuses this request: {why}.", 403)
