"""Write a file or a folder whole, or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path beside the target, which takes the target's place if all goes well."""
    if path.exists() and not (path.is_file() or path.is_dir()):
        # A device or a pipe cannot be replaced, only written to.
        yield path
        return
    path = path.resolve()
    scratch = path.with_name(f".{os.urandom(6).hex()}.part{path.suffix}")
    try:
        yield scratch
        if path.is_file():
            shutil.copymode(path, scratch)
        elif path.is_dir() and scratch.is_dir():
            path.rmdir()
        scratch.replace(path)
    finally:
        if scratch.is_dir():
            shutil.rmtree(scratch)
        scratch.unlink(missing_ok=True)
