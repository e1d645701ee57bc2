"""Write output files safely.

A file is written completely or not at all. An input or a write-protected file is never replaced.
"""

import errno
import os
import stat
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hullcollapse.errors import InputError, OutputError
from hullcollapse.files.streams import appending, descriptor_of, is_stream
from hullcollapse.utilities import atomic


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path]) -> None:
    """Before any work starts, refuse outputs that cannot be written or would overwrite an input."""
    wanted, inputs = [path for path in outputs if path], list(inputs)
    for number, path in enumerate(wanted):
        with _as_output_error(path):
            found = _status(path)
            if found and any(path.samefile(other) for other in inputs if other.is_file()):
                raise InputError(
                    f"{path}: is an input, and would be overwritten; give another name"
                )
            _check_file(path)
            if not is_stream(path) and path.resolve() in map(Path.resolve, wanted[:number]):
                raise InputError(
                    f"{path}: is given for two outputs; give each output a different name"
                )


def check_folder(path: Path) -> None:
    """Refuse an output folder that is not new or empty, or that cannot be written."""
    with _as_output_error(path):
        if _status(path) and (not path.is_dir() or any(path.iterdir())):
            raise InputError(f"{path}: already exists; give a new or empty folder")
        _check_parent(path, path if path.is_dir() else path.resolve().parent)


def _status(path: Path) -> os.stat_result | None:
    """Return the status, or None for an absent path. Unlike `exists`, it raises on a link loop."""
    try:
        return path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None


def _check_file(path: Path) -> None:
    found = _status(path)
    if (descriptor := descriptor_of(path)) is not None:
        os.write(descriptor, b"")
        return
    if path.is_dir():
        raise InputError(f"{path}: is a folder; give the name of a file")
    # Windows gives a device such as NUL no permissions, though anyone may write to it.
    if os.name == "nt" and is_stream(path):
        return
    # The mode is checked too, because `os.access` lets an administrator write anything.
    if found and not (found.st_mode & 0o222 and os.access(path, os.W_OK)):
        raise InputError(f"{path}: is write-protected; give another name, or make it writable")
    if is_stream(path):
        return
    if found and os.name == "nt":
        # This fails for a workbook that is open in Excel, which could not be replaced either.
        path.open("r+b").close()
    _check_parent(path, folder := path.resolve().parent)
    shared = folder.stat().st_mode & stat.S_ISVTX
    if found and shared and os.geteuid() not in (0, found.st_uid, folder.stat().st_uid):
        raise InputError(f"{path}: only its owner may replace it in that folder; give another name")


def _check_parent(path: Path, folder: Path) -> None:
    shown = folder if path.is_symlink() or path.is_dir() else path.parent
    if not folder.is_dir() or not path.absolute().parent.is_dir():
        raise InputError(f"{path}: the folder {shown} does not exist; make it first")
    try:
        atomic.probe(folder)
    except OSError as error:
        raise InputError(f"{path}: cannot write in the folder {shown}: {error.strerror}") from None


@contextmanager
def _as_output_error(path: Path) -> Iterator[None]:
    """Turn an `OSError` into an `OutputError` that names the path and the cause."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = error.strerror or str(error)
        if error.errno == errno.ELOOP:
            cause = "its symbolic links form a loop"
        elif isinstance(error, PermissionError) and os.name == "nt":
            cause += "; is it open in another program?"
        raise OutputError(f"{path}: cannot write it: {cause}") from None


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """Yield a temporary path to write to. Its content goes to `path` if the block succeeds."""
    with _as_output_error(path):
        # Check again, because a long run may have passed since `check_outputs`.
        _check_file(path)
        with (appending if is_stream(path) else atomic.replacing)(path) as scratch:
            yield scratch


@contextmanager
def writing_folder(path: Path, last: Collection[str]) -> Iterator[Path]:
    """Yield a temporary folder whose files go to `path`, with the files named in `last` last."""
    check_folder(path)
    with _as_output_error(path), atomic.filling(path, last) as scratch:
        try:
            yield scratch
        except OutputError as error:
            # Name the folder that the user asked for, not the temporary folder.
            raise OutputError(str(error).replace(str(scratch), str(path))) from None


def write_bytes(path: Path, content: bytes) -> None:
    with writing(path) as scratch:
        scratch.write_bytes(content)


def write_text(path: Path, text: str) -> None:
    with writing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def refuse_existing(path: Path, force: bool) -> None:
    """Refuse to replace a section file without `force`, since it may contain hours of work."""
    if not force and path.is_file() and path.stat().st_size:
        raise InputError(f"{path}: already exists; give another name, or --force to replace it")
