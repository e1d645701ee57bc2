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
from hullcollapse.fe.calculix.history import History, Reader
from hullcollapse.fe.calculix.process import started
from hullcollapse.utilities import stopping

PROGRAM_VARIABLE = "HULLCOLLAPSE_CCX"
_JOB = "model"
_REMOVAL_TRIES, _REMOVAL_PAUSE_SECONDS = 50, 0.1
# How it says that it found no next step, which is a result. Any other error is a fault.
_GAVE_UP = ("increment size smaller than minimum", "too many cutbacks", "max. # of increments")
# So is this, once the steel has carried some load.
_SINGULAR = "matrix found to be singular"


def find_program() -> str:
    given = os.environ.get(PROGRAM_VARIABLE)
    if found := shutil.which(given or "ccx"):
        return str(Path(found).absolute())
    if given:
        raise InputError(f"{PROGRAM_VARIABLE} is {given!r}, which is no program that can be run")
    raise InputError(
        "finite elements need the program CalculiX (ccx), which was not found. Install it with "
        "`sudo apt install calculix-ccx` or `conda install -c conda-forge calculix`, or set "
        f"{PROGRAM_VARIABLE} to its path"
    )


def solve(deck: Deck, threads: int, going: Callable[[History], bool]) -> History:
    """`going` hears how far it has come, and stops it by giving False."""
    history = _attempt(deck, deck.text, threads, going)
    # What lies far past a bent model's peak is of no use.
    if history.finished or (deck.bent and history.peak_passed):
        return history
    return max(
        history, _attempt(deck, deck.with_inertia, threads, going), key=lambda one: one.steps[-1]
    )


class Stopped(Exception):
    """The run was not wanted any more."""


def _attempt(deck: Deck, text: str, threads: int, going: Callable[[History], bool]) -> History:
    if stopping.under_way.is_set():
        raise Stopped
    program = find_program()
    try:
        folder = Path(tempfile.mkdtemp(prefix="hullcollapse-"))
    except OSError as error:
        raise InputError(f"there is no temporary folder for CalculiX ({error})") from None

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
                return _follow(program, process, results, Reader(deck), going)
        except OSError as error:
            raise InputError(f"{program} could not be run in {folder} ({error})") from None
        finally:
            clear()


def _follow(
    program: str,
    process: "subprocess.Popen[str]",
    results: Path,
    reader: Reader,
    going: Callable[[History], bool],
) -> History:
    said, errors, position = deque[str](maxlen=3), [], 0

    def read_on() -> None:
        nonlocal position
        # CalculiX makes the file anew as it starts.
        with suppress(FileNotFoundError), results.open("rb") as file:
            file.seek(position)
            position += len(more := file.read())
            reader.read(more.decode("ascii", "replace"))

    assert process.stdout
    with process.stdout:
        for line in (text for one in process.stdout if (text := " ".join(one.split()))):
            said.append(line)
            errors += [line] * ("*ERROR" in line)
            if line.startswith("iteration"):
                read_on()
                if reader.enough:
                    return reader.history
                if not going(reader.history):
                    raise Stopped
    status = process.wait()
    read_on()
    with suppress(OSError):
        # Its solver ends it without a word, and tells only its own file.
        errors += [
            one
            for one in results.with_name("spooles.out").read_text("ascii", "replace").splitlines()
            if _SINGULAR in one
        ]
    gave_up = (*_GAVE_UP, *[_SINGULAR] * (len(reader.times) > 1))
    if reader.history.finished or any(words in line for line in errors for words in gave_up):
        return reader.history
    raise InputError(failure(program, status, errors[:3] or list(said)))
