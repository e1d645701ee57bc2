"""A script can trust the exit status, and a stop is clean at any moment."""

import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from hullcollapse.commands import exits, job
from hullcollapse.utilities import stopping
from tests.helpers import BOX_FILE, COMMAND, shell
from tests.processes import HEARS_CTRL_C, needs_posix_signals


@pytest.mark.parametrize("error", [EOFError(), ZeroDivisionError("by zero"), OSError("odd")])
def test_an_unexpected_error_exits_with_status_3(error, run, monkeypatch):
    def broken(path):
        raise error

    monkeypatch.setattr(job, "load", broken)
    message = run(f"check {BOX_FILE}", 3).err
    assert type(error).__name__ in message and "report it" in message and message.count("\n") == 2
    monkeypatch.setenv("HULLCOLLAPSE_TRACEBACK", "1")
    assert "in broken" in run(f"check {BOX_FILE}", 3).err


@pytest.mark.parametrize("library", ["click", "numpy"])
def test_a_broken_library_exits_with_status_3_and_no_traceback(library, tmp_path):
    (tmp_path / f"{library}.py").write_text("raise ImportError('half installed')")
    done = shell("check", BOX_FILE, env={"PYTHONPATH": str(tmp_path)}, text=True)
    assert done.returncode == 3 and "half installed" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("line", ["formulas", "--help", "--version", "check -h", "example frigate"])
def test_a_closed_pipe_exits_silently_with_status_141(line):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, *line.split()], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.stderr, done.returncode) == (b"", 141)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the device /dev/full")
@pytest.mark.parametrize("line", ["formulas", "--help", "check absent.toml", "check --absent"])
def test_a_full_disk_for_both_streams_exits_with_status_2(line):
    with Path("/dev/full").open("w") as full:
        assert subprocess.call([*COMMAND, *line.split()], stdout=full, stderr=full) == 2


def test_the_windows_error_for_a_closed_pipe_exits_with_status_141(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(SystemExit, match="141"), exits.exit_on_error():
        raise OSError(errno.EINVAL, "Invalid argument")


def test_a_signal_is_delayed_until_an_uninterrupted_block_ends():
    before, steps = signal.signal(signal.SIGTERM, lambda *_: steps.append("signal")), []
    with stopping.uninterrupted():
        signal.raise_signal(signal.SIGTERM)
        steps.append("work")
    signal.signal(signal.SIGTERM, before)
    assert steps == ["work", "signal"]


def started(*arguments):
    return subprocess.Popen(
        [*COMMAND, *arguments],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        **HEARS_CTRL_C,
    )


@pytest.mark.parametrize("number", stopping.INTERRUPTS, ids=lambda number: number.name)
def test_an_interrupt_during_a_write_keeps_the_old_file(number, tmp_path):
    (path := tmp_path / "out.csv").write_text("old")
    (plugin := tmp_path / "own.py").write_text(
        "import os, signal\ndef own(beta):\n    return 0.5\n"
        f"os.fsync = lambda descriptor: signal.raise_signal({number:d})\n"
    )
    process = started("section", BOX_FILE, "--csv", path, "--plugin", plugin)
    assert (process.communicate(timeout=60)[1], process.returncode) == ("Interrupted.\n", 130)
    assert set(tmp_path.iterdir()) == {path, plugin} and path.read_text() == "old"


def test_ctrl_c_removes_a_temporary_file_that_is_still_open(tmp_path):
    script = (
        "import pathlib, signal\nfrom hullcollapse import __main__\n"
        "from hullcollapse.utilities import atomic\n"
        "signal.signal(signal.SIGINT, __main__._stop)\n"
        "with atomic.replacing(pathlib.Path('out.csv')) as scratch, scratch.open('w'):\n"
        "    signal.raise_signal(signal.SIGINT)"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.returncode == 130 and not list(tmp_path.iterdir())


def test_ctrl_c_exits_even_where_an_exception_would_be_swallowed(tmp_path):
    (tmp_path / "own.py").write_text(
        "import signal\ndef own(beta):\n    return 0.5\n"
        "try:\n    signal.raise_signal(signal.SIGINT)\nexcept BaseException:\n    pass\n"
    )
    process = started("formulas", "--plugin", tmp_path / "own.py")
    assert (process.communicate(timeout=60)[1], process.returncode) == ("Interrupted.\n", 130)


@needs_posix_signals
@pytest.mark.parametrize(
    "work", [["sample", "--samples", "1000000"], ["sweep", "--vary", "span=1000:9000:1"]], ids=str
)
def test_ctrl_c_stops_a_long_study_and_leaves_no_file(work, tmp_path):
    process = started(*work, BOX_FILE, "--csv", tmp_path / "out.csv")
    assert "%" in process.stderr.readline()
    os.killpg(process.pid, signal.SIGINT)
    message = process.communicate(timeout=60)[1]
    assert process.returncode == 130 and message.endswith("Interrupted.\n")
    assert "Traceback" not in message and not list(tmp_path.iterdir())
