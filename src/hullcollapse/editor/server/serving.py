"""Run the server on the loopback address only."""

import os
import socket

import uvicorn

from hullcollapse.editor.editor import Editor
from hullcollapse.editor.server.guard import HOST, Guard
from hullcollapse.editor.server.routes import application
from hullcollapse.errors import InputError
from hullcollapse.utilities.stopping import if_stopped


class Server:
    """The editor's server. It listens from construction, so a browser may connect before `run`."""

    def __init__(self, editor: Editor, port: int = 0) -> None:
        self._editor, self.socket = editor, _listening(port)
        self.guard = Guard(application(editor), self.socket.getsockname()[1])
        config = uvicorn.Config(
            self.guard,
            lifespan="off",
            ws="none",
            # A log of requests would contain the token.
            access_log=False,
            log_level="error",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        self._server = uvicorn.Server(config)

    def run(self) -> None:
        try:
            with self.socket, if_stopped(self._editor.end_strips):
                self._server.run([self.socket])
        finally:
            self._editor.end_strips()

    def stop(self) -> None:
        self._server.should_exit = True


def _listening(port: int) -> socket.socket:
    # With IPPROTO_TCP stated, asyncio sends small responses at once instead of 40 ms later.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    # On Windows, SO_REUSEADDR would let another program share the port.
    reuse = getattr(socket, "SO_EXCLUSIVEADDRUSE" if os.name == "nt" else "SO_REUSEADDR")
    listener.setsockopt(socket.SOL_SOCKET, reuse, 1)
    try:
        listener.bind((HOST, port))
        listener.listen()
    except OSError as error:
        listener.close()
        raise InputError(
            f"port {port}: {error.strerror}; give another port, or omit it to use any free port"
        ) from None
    return listener
