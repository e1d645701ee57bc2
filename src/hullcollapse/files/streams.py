"""Outputs that cannot be replaced, only written to: open descriptors, pipes and devices."""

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
    special = path.exists() and not (path.is_file() or path.is_dir())
    return special or descriptor_of(path) is not None


def descriptor_of(path: Path) -> int | None:
    """The one that the path names, as /dev/fd/3 does, or our own output if it is that file."""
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
    """A scratch path, whose content is sent on if all goes well."""
    with scratch_in(Path(tempfile.gettempdir())) as scratch:
        scratch.touch(0o600)
        yield scratch
        for own in (sys.stdout, sys.stderr):
            own.flush()
        # Opening /dev/stdout anew would empty the log that it leads to.
        descriptor = descriptor_of(path)
        stream = path.open("wb") if descriptor is None else os.fdopen(os.dup(descriptor), "wb")
        with stream, scratch.open("rb") as content:
            shutil.copyfileobj(content, stream)
