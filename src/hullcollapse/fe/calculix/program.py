"""Run CalculiX on a deck, and leave neither a process nor a file behind."""

import os
import shutil
import subprocess
import tempfile
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from hullcollapse.errors import InputError
from hullcollapse.fe.calculix.deck import Deck
from hullcollapse.fe.calculix.history import History, Reader
from hullcollapse.stopping import if_stopped

PROGRAM_VARIABLE = "HULLCOLLAPSE_CCX"
_JOB = "model"
# How it says that it found no next step, which is a result. Any other error is a fault.
_GAVE_UP = ("increment size smaller than minimum", "too many cutbacks", "max. # of increments")
# So is this, once the steel has carried some load.
_SINGULAR = "matrix found to be singular"
# They would override the number of threads.
_THREAD_VARIABLES = ("CCX_NPROC", "NUMBER_OF_CPUS")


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
    program, started = find_program(), list[subprocess.Popen[str]]()
    try:
        folder = Path(tempfile.mkdtemp(prefix="hullcollapse-"))
    except OSError as error:
        raise InputError(f"there is no temporary folder for CalculiX ({error})") from None

    def clear() -> None:
        for process in started:
            process.kill()
            process.wait()
        shutil.rmtree(folder, ignore_errors=True)

    with if_stopped(clear):
        try:
            (folder / f"{_JOB}.inp").write_text(text, "ascii")
            (results := folder / f"{_JOB}.dat").touch()
            started.append(_start(program, folder, threads))
            return _follow(started[0], results, Reader(deck), going)
        except OSError as error:
            raise InputError(f"{program} could not be run in {folder} ({error})") from None
        finally:
            clear()


def _start(program: str, folder: Path, threads: int) -> "subprocess.Popen[str]":
    """It prints to a pipe at each iteration, so it ends even if this process is killed."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith(_THREAD_VARIABLES)}
    return subprocess.Popen(
        [program, "-i", _JOB],
        cwd=folder,
        env=kept | {"OMP_NUM_THREADS": str(threads)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )


def _follow(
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
    if status < 0:
        raise InputError(
            f"CalculiX was ended by signal {-status}, perhaps for want of memory; try fewer runs "
            "at once with --jobs"
        )
    raise InputError(f"CalculiX failed with status {status}: {' / '.join(errors[:3] or said)}")
