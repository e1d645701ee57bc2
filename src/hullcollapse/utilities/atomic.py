"""Write a file or a folder completely or not at all. The old one stays until the new is on disk."""

import errno
import os
import shutil
import stat
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path

from hullcollapse.utilities.stopping import if_stopped, uninterrupted


@contextmanager
def scratch_in(folder: Path) -> Iterator[Path]:
    """An unused path in the folder. Any file or folder there is removed at the end."""
    scratch = folder / f".{os.urandom(6).hex()}.part"

    def remove() -> None:
        if scratch.is_dir():
            shutil.rmtree(scratch)
        elif scratch.exists():
            # Windows cannot remove a read-only file.
            with suppress(OSError):
                scratch.chmod(0o600)
            scratch.unlink()

    with if_stopped(remove):
        try:
            yield scratch
        finally:
            remove()


def _while_open() -> AbstractContextManager[None]:
    """Windows cannot remove an open file, so there Ctrl+C waits until the file is closed."""
    return uninterrupted() if os.name == "nt" else nullcontext()


def probe(folder: Path) -> None:
    """Raise OSError if no file can be made in the folder. Only trying shows that."""
    with scratch_in(folder) as scratch, _while_open():
        scratch.touch()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path beside the target, which takes the target's place if all goes well."""
    with _in_place_of(path) as scratch, _while_open():
        yield scratch


@contextmanager
def _in_place_of(path: Path) -> Iterator[Path]:
    path = path.resolve()
    with scratch_in(path.parent) as scratch:
        yield scratch
        with _while_open():
            _flush(scratch)
        if path.is_file():
            _inherit(scratch, path.stat())
        scratch.replace(path)
        _flush(path.parent)


@contextmanager
def filling(folder: Path, last: Collection[str]) -> Iterator[Path]:
    """A scratch folder whose files are moved to a new or empty `folder` if all goes well.

    An existing folder is kept, since it may be someone's working folder. The files named in `last`
    are moved after the others.
    """
    if not folder.is_dir():
        with _in_place_of(folder) as scratch:
            scratch.mkdir()
            yield scratch
        return
    with scratch_in(folder) as scratch:
        scratch.mkdir()
        yield scratch
        with uninterrupted():
            for file in sorted(scratch.iterdir(), key=lambda file: file.name in last):
                file.rename(folder / file.name)
                _flush(folder)


def _inherit(scratch: Path, old: os.stat_result) -> None:
    """Copy the old file's group, owner and mode, as far as this user and file system allow."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(scratch, -1, old.st_gid)
            os.chown(scratch, old.st_uid, -1)
    with suppress(OSError):
        scratch.chmod(stat.S_IMODE(old.st_mode))


def _flush(path: Path) -> None:
    folder = path.is_dir()
    try:
        descriptor = os.open(path, os.O_RDONLY if folder else os.O_RDWR)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        # Windows cannot open a folder, and some file systems have nothing to flush.
        if not folder and error.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise
