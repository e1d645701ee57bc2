"""Run CalculiX on a deck, and leave neither a process nor a file behind."""

import os
import shutil
import subprocess
import tempfile
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from hullcollapse.errors import InputError
from hullcollapse.fe.calculix.deck import Deck
from hullcollapse.fe.calculix.failures import failure
from hullcollapse.fe.calculix.process import started
from hullcollapse.fe.calculix.reader import Reader
from hullcollapse.fe.history import History, Stopped
from hullcollapse.utilities import stopping

PROGRAM_VARIABLE = "HULLCOLLAPSE_CCX"
_JOB = "model"
_REMOVAL_TRIES, _REMOVAL_PAUSE_SECONDS = 50, 0.1
# These messages mean that the solution did not converge, which is a result and not a failure.
_NOT_CONVERGED = (
    "increment size smaller than minimum",
    "too many cutbacks",
    "max. # of increments",
)
# This message means the same, if at least one step has converged.
_SINGULAR = "matrix found to be singular"


def is_set_up() -> bool:
    """Whether CalculiX is installed, or the user has said where it is, rightly or wrongly."""
    return bool(os.environ.get(PROGRAM_VARIABLE) or shutil.which("ccx"))


def find_program() -> str:
    """The path of the CalculiX executable."""
    given = os.environ.get(PROGRAM_VARIABLE)
    if found := shutil.which(given or "ccx"):
        return str(Path(found).absolute())
    if given:
        raise InputError(f"{PROGRAM_VARIABLE} is {given!r}, which is not an executable program")
    raise InputError(
        "finite element analysis requires CalculiX (ccx), which was not found. Install it with "
        "`sudo apt install calculix-ccx` or `conda install -c conda-forge calculix`, or set "
        f"{PROGRAM_VARIABLE} to its path. Or set `solver` to finite-strip, which requires no "
        "other program"
    )


def solve(deck: Deck, threads: int, keep_going: Callable[[History], bool]) -> History:
    """Run the deck as a static analysis, and again as a dynamic one if that stops too early.

    `keep_going` is called with the history so far. If it returns False, `Stopped` is raised.
    """
    history = _attempt(deck, deck.text, threads, keep_going)
    # In bending, only the peak is required.
    if history.finished or (deck.bent and history.peak_passed):
        return history
    return max(
        history,
        _attempt(deck, deck.with_inertia, threads, keep_going),
        key=lambda attempt: attempt.steps[-1],
    )


def _attempt(deck: Deck, text: str, threads: int, keep_going: Callable[[History], bool]) -> History:
    if stopping.under_way.is_set():
        raise Stopped
    program = find_program()
    try:
        folder = Path(tempfile.mkdtemp(prefix="hullcollapse-"))
    except OSError as error:
        raise InputError(
            f"a temporary folder for CalculiX could not be created ({error})"
        ) from None

    def clear() -> None:
        # Windows closes the files of a process a little after it has ended.
        for _ in range(_REMOVAL_TRIES):
            shutil.rmtree(folder, ignore_errors=True)
            if not folder.exists():
                return
            time.sleep(_REMOVAL_PAUSE_SECONDS)

    with stopping.if_stopped(clear):
        try:
            (folder / f"{_JOB}.inp").write_text(text, "ascii")
            (results := folder / f"{_JOB}.dat").touch()
            with started([program, "-i", _JOB], folder, threads) as process:
                return _follow(program, process, results, Reader(deck), keep_going)
        except OSError as error:
            raise InputError(f"{program} could not be run in {folder} ({error})") from None
        finally:
            clear()


def _follow(
    program: str,
    process: "subprocess.Popen[str]",
    results: Path,
    reader: Reader,
    keep_going: Callable[[History], bool],
) -> History:
    last_lines, errors, position = deque[str](maxlen=3), [], 0

    def read_new_results() -> None:
        nonlocal position
        # CalculiX deletes and recreates the file when it starts.
        with suppress(FileNotFoundError), results.open("rb") as file:
            file.seek(position)
            position += len(more := file.read())
            reader.read(more.decode("ascii", "replace"))

    assert process.stdout
    with process.stdout:
        for line in (text for raw in process.stdout if (text := " ".join(raw.split()))):
            last_lines.append(line)
            if "*ERROR" in line:
                errors.append(line)
            if line.startswith("iteration"):
                read_new_results()
                if reader.enough:
                    return reader.history
                if not keep_going(reader.history):
                    raise Stopped
    status = process.wait()
    read_new_results()
    with suppress(OSError):
        # The equation solver, SPOOLES, ends CalculiX silently and reports only to this file.
        errors += [
            line
            for line in results.with_name("spooles.out").read_text("ascii", "replace").splitlines()
            if _SINGULAR in line
        ]
    messages = (*_NOT_CONVERGED, _SINGULAR) if len(reader.times) > 1 else _NOT_CONVERGED
    if reader.history.finished or any(words in line for line in errors for words in messages):
        return reader.history
    raise InputError(failure(program, status, errors[:3] or list(last_lines)))
