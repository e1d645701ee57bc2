"""Write to outputs that cannot be replaced: open file descriptors, pipes and devices."""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from hullcollapse.utilities.atomic import scratch_in


def is_stream(path: Path) -> bool:
    """Whether the path is a pipe, a device or an open file descriptor."""
    special = path.exists() and not (path.is_file() or path.is_dir())
    return special or descriptor_of(path) is not None


def descriptor_of(path: Path) -> int | None:
    """Return the descriptor that a path such as /dev/fd/3 names, or 1 or 2 if it is our output."""
    if named := re.fullmatch(r"/(?:dev|proc/self)/fd/(\d{1,9})", path.absolute().as_posix()):
        return int(named[1])
    for descriptor in (1, 2):
        with suppress(OSError):
            if path.stat().st_ino and os.path.samestat(path.stat(), os.fstat(descriptor)):
                return descriptor
    if path.exists() and path.is_symlink():
        return descriptor_of(path.parent.resolve() / path.readlink())
    return None


@contextmanager
def appending(path: Path) -> Iterator[Path]:
    """Yield a temporary path, whose content is sent to the stream if the block succeeds."""
    with scratch_in(Path(tempfile.gettempdir())) as scratch:
        scratch.touch(0o600)
        yield scratch
        for standard_stream in (sys.stdout, sys.stderr):
            standard_stream.flush()
        # Opening /dev/stdout again would empty a log file that it is redirected to.
        descriptor = descriptor_of(path)
        stream = path.open("wb") if descriptor is None else os.fdopen(os.dup(descriptor), "wb")
        with stream, scratch.open("rb") as content:
            shutil.copyfileobj(content, stream)
