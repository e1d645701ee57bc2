"""How a command ends: with a status and one message, never a traceback for bad input."""

import atexit
import gc
import os
import sys
from typing import Any

import click

from hullcollapse.errors import InputError

BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 2, 130, 141
COLLECTION_THRESHOLD = 200_000


class Group(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def main(self, *arguments: Any, **keywords: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):
                stream.reconfigure(errors="backslashreplace")
        # Loading numba and matplotlib makes many lasting objects. Searching them for garbage,
        # as they load and again at the end, would take a quarter of a short run.
        gc.set_threshold(COLLECTION_THRESHOLD)
        atexit.register(gc.freeze)
        return super().main(*arguments, **keywords)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            count = len(error.problems)
            lines = str(error).replace("\n", "\n  ")
            _end(
                BAD_INPUT,
                f"Error: {lines}" if count == 1 else f"Error: {count:,} problems\n  {lines}",
            )
        except BrokenPipeError:
            # Python would try to flush the stream again as it ends, and complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(PIPE_CLOSED)
        except OSError as error:
            _end(BAD_INPUT, f"Error: {error.filename or 'output'}: {error.strerror or error}")
        except KeyboardInterrupt:
            _end(INTERRUPTED, "Interrupted.")


def _end(status: int, message: str) -> None:
    from hullcollapse.report.terminal.console import say

    say(message, sys.stderr)
    sys.exit(status)
