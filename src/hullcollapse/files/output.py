"""Write files safely: whole or not at all, and never over an input."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hullcollapse.atomic import replacing
from hullcollapse.errors import InputError


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path]) -> None:
    """Refuse at once what would otherwise fail, or do harm, after the work is done."""
    wanted, inputs = [path for path in outputs if path], list(inputs)
    for number, path in enumerate(wanted):
        if not path.absolute().parent.is_dir():
            raise InputError(f"{path}: the folder {path.parent} does not exist; make it first")
        if path.exists() and any(path.samefile(other) for other in inputs if other.exists()):
            raise InputError(f"{path}: is an input, and would be overwritten; give another name")
        if path.resolve() in (other.resolve() for other in wanted[:number]):
            raise InputError(f"{path}: is given for two outputs; give each its own name")


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    try:
        with replacing(path) as scratch:
            yield scratch
    except BrokenPipeError:
        raise
    except OSError as error:
        busy = "; is it open in another program?" * isinstance(error, PermissionError)
        raise InputError(f"{path}: cannot write it: {error.strerror or error}{busy}") from None


def write_text(path: Path, text: str) -> None:
    with writing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def keep_existing(path: Path, force: bool) -> None:
    """A section file may hold hours of work, so it is replaced only on request."""
    if not force and path.is_file() and path.stat().st_size:
        raise InputError(f"{path}: is there already; give another name, or --force to replace it")
