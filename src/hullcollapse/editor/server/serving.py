"""Listen on this machine's own address, and nowhere else."""

import os
import socket

import uvicorn

from hullcollapse.editor.editor import Editor
from hullcollapse.editor.server.guard import HOST, Guard
from hullcollapse.editor.server.routes import application
from hullcollapse.errors import InputError


class Server:
    """It has its port as soon as it is made, so a browser may ask before it runs."""

    def __init__(self, editor: Editor, port: int = 0) -> None:
        self.socket = _listening(port)
        self.guard = Guard(application(editor), self.socket.getsockname()[1])
        config = uvicorn.Config(
            self.guard,
            lifespan="off",
            ws="none",
            # A log of requests would hold the token.
            access_log=False,
            log_level="error",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        self._server = uvicorn.Server(config)

    def run(self) -> None:
        with self.socket:
            self._server.run([self.socket])

    def stop(self) -> None:
        self._server.should_exit = True


def _listening(port: int) -> socket.socket:
    # With its protocol named, asyncio sends small answers at once, not 40 ms later.
    own = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    # On Windows, to reuse an address would let another program share the port.
    reuse = getattr(socket, "SO_EXCLUSIVEADDRUSE" if os.name == "nt" else "SO_REUSEADDR")
    own.setsockopt(socket.SOL_SOCKET, reuse, 1)
    try:
        own.bind((HOST, port))
        own.listen()
    except OSError as error:
        own.close()
        raise InputError(f"--port {port}: {error.strerror}; give another, or none") from None
    return own
