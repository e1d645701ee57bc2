"""How a command ends: with a status that a script can trust, and one message."""

import errno
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NoReturn

from hullcollapse.errors import InputError
from hullcollapse.report.terminal.text import say
from hullcollapse.version import __version__

CHECK_FAILED, BAD_INPUT, UNEXPECTED, INTERRUPTED, PIPE_CLOSED = 1, 2, 3, 130, 141
_TRACEBACK = "HULLCOLLAPSE_TRACEBACK"


@contextmanager
def ending(*passed_on: type[Exception]) -> Iterator[None]:
    """Left to Python or click, most of these would end with 1, as a failed check does."""
    try:
        yield
    except passed_on:
        raise
    except InputError as error:
        count, lines = len(error.problems), str(error).replace("\n", "\n  ")
        several = f"{count:,} problems\n  " * (count > 1)
        end(BAD_INPUT, f"Error: {several}{lines}")
    except OSError as error:
        if _is_closed_pipe(error):
            end(PIPE_CLOSED)
        if error.errno is None:
            _unexpected(error)
        end(BAD_INPUT, f"Error: {error.filename or 'output'}: {error.strerror}")
    except KeyboardInterrupt:
        end(INTERRUPTED, "Interrupted.")
    except MemoryError:
        end(UNEXPECTED, "Error: out of memory; free some, or ask for less at once")
    except Exception as error:
        _unexpected(error)


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or on_windows


def _unexpected(error: Exception) -> NoReturn:
    if os.environ.get(_TRACEBACK):
        end(UNEXPECTED, "".join(traceback.format_exception(error)).rstrip())
    last = traceback.extract_tb(error.__traceback__)[-1]
    cause = ": ".join([type(error).__name__, *str(error)[:200].splitlines()[:1]])
    end(
        UNEXPECTED,
        f"Unexpected error in hullcollapse {__version__} "
        f"({Path(last.filename).name}, line {last.lineno}): {cause}\n"
        "Please report it on the project's issue tracker, with the command and its files. "
        f"Set {_TRACEBACK}=1 to see the details.",
    )


def end(status: int, message: str = "") -> NoReturn:
    with suppress(OSError):
        if message:
            say(message, sys.stderr)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            # Python would try again as it ends, complain, and change the status.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(status)
