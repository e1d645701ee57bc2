"""The exit statuses, and the conversion of an exception into a status and one message."""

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
def exit_on_error(*passed_on: type[Exception]) -> Iterator[None]:
    """Turn any exception, except those of the types `passed_on`, into a message and a status.

    Python and click would exit with status 1 for most exceptions, but 1 means a failed check.
    """
    try:
        yield
    except passed_on:
        raise
    except InputError as error:
        count, lines = len(error.problems), str(error).replace("\n", "\n  ")
        heading = f"{count:,} problems\n  " if count > 1 else ""
        exit_with(BAD_INPUT, f"Error: {heading}{lines}")
    except OSError as error:
        if _is_closed_pipe(error):
            exit_with(PIPE_CLOSED)
        if error.errno is None:
            _unexpected(error)
        exit_with(BAD_INPUT, f"Error: {error.filename or 'output'}: {error.strerror}")
    except KeyboardInterrupt:
        exit_with(INTERRUPTED, "Interrupted.")
    except MemoryError:
        exit_with(UNEXPECTED, "Error: out of memory; close other programs, or run a smaller job")
    except Exception as error:
        _unexpected(error)


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or on_windows


def _unexpected(error: Exception) -> NoReturn:
    if os.environ.get(_TRACEBACK):
        exit_with(UNEXPECTED, "".join(traceback.format_exception(error)).rstrip())
    last = traceback.extract_tb(error.__traceback__)[-1]
    cause = ": ".join([type(error).__name__, *str(error)[:200].splitlines()[:1]])
    exit_with(
        UNEXPECTED,
        f"Unexpected error in hullcollapse {__version__} "
        f"({Path(last.filename).name}, line {last.lineno}): {cause}\n"
        "Please report it on the project's issue tracker, with the command and its files. "
        f"Set {_TRACEBACK}=1 to see the details.",
    )


def exit_with(status: int, message: str = "") -> NoReturn:
    """Print the message to standard error and exit, even if a stream cannot be written."""
    with suppress(OSError):
        if message:
            say(message, sys.stderr)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            # Python would flush again on exit, print an error and change the status.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(status)
