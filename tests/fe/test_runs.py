"""Running the solvers, or a script in place of CalculiX: the cache, failures and stopping."""

import json
import os
import signal
import subprocess
import threading
from pathlib import Path

import numpy as np
import psutil
import pytest

import hullcollapse as hc
from hullcollapse.fe import cache
from hullcollapse.fe.calculix.failures import failure
from hullcollapse.fe.history import History, Stopped
from hullcollapse.fe.strips import assembly
from hullcollapse.fe.strips import solver as strips
from hullcollapse.utilities import stopping
from tests.helpers import (
    BOX_FILE,
    COMMAND,
    DAMAGED_JSON,
    PANEL,
    box,
    refused,
    stiffened_box,
    warned,
)
from tests.processes import HEARS_CTRL_C, ended, interpreter, needs_posix_signals, until

PLATE = {"length": 600, "breadth": 600, "thickness": 10, "yield_stress": 315}
PLATE_LINE = "plate --length 600 --breadth 600 --thickness 10 --yield 315 --fe"
GIVES_UP = "print(' *ERROR: increment size smaller than minimum'); sys.exit(201)"


def test_a_missing_calculix_is_explained_and_the_finite_strips_work_without_it(run, no_ccx):
    for line in (PLATE_LINE, f"analyse {BOX_FILE} --curve fe", f"verify {BOX_FILE}"):
        error = run(f"{line} --solver calculix", 2).err
        assert "apt install calculix-ccx" in error and "set `solver` to finite-strip" in error
        done = run(line)
        assert "CalculiX" not in done.out + done.err
    run(f"analyse {BOX_FILE} --curve calibrated")
    run(f"verify {BOX_FILE} --write-only")
    assert sorted(p.name for p in Path("box-girder-fe").iterdir()) == ["hogging.inp", "sagging.inp"]


def test_calculix_is_never_run_for_a_comparison_report_or_sample(fake_ccx, tmp_path):
    fake_ccx()
    chosen = stiffened_box(
        method={"curve": "fe"}, ship={"still_water_sagging_kNm": 1, "wave_sagging_kNm": 1}
    )
    assert "fe" not in [method.name for method in hc.compare(chosen).methods]
    assert "fe" not in hc.panel(**PANEL).strength
    hc.write_report(chosen, tmp_path / "page.html", curve="csr")
    for work in (
        lambda: hc.compare(chosen, only=["fe"]),
        lambda: hc.sample(chosen),
        lambda: hc.write_report(chosen, tmp_path / "page.html"),
    ):
        with refused("fe curves are never run for"):
            work()
    assert not (tmp_path / "runs").exists()


def test_a_finished_run_is_cached_and_an_altered_entry_is_run_again(ccx, fake_ccx, tmp_path):
    fake_ccx(real=ccx)
    first = hc.plate(**PLATE, fe=True).strength["fe"]
    assert hc.plate(**PLATE, fe=True).strength["fe"] == first
    assert (tmp_path / "runs").read_text().count("run") == 1
    (file,) = cache.cache_folder().iterdir()
    stored = json.loads(file.read_text())
    stored["history"]["loads"][5][0] *= 9
    file.write_text(json.dumps(stored))
    assert hc.plate(**PLATE, fe=True).strength["fe"] == first
    assert hc.plate(**PLATE, fe=True, initial_deflection="slight").strength["fe"] > 1.02 * first
    assert (tmp_path / "runs").read_text().count("run") == 3


def test_a_run_that_does_not_converge_gives_no_strength(fake_ccx):
    fake_ccx(GIVES_UP)
    found = hc.panel(**PANEL, fe=True)
    assert found.strength["fe"] is None and "fe" not in found.curves
    assert warned(found, "no convergence before the peak")
    hull = hc.analyse(stiffened_box(), curve="fe")
    assert warned(hull, "so the calibrated curve was used instead")
    with refused("did not converge before the peak load; turn off `strict`"):
        hc.analyse(stiffened_box(), curve="fe", strict=True)
    shells = hc.verify(box(), direction="sagging")
    assert shells.sagging.ultimate_moment_kNm is None and shells.sagging.ratio is None
    assert warned(shells, "so it gives no ultimate moment")


def test_a_run_that_is_still_rising_gives_no_strength(solver, monkeypatch):
    def rising(models, solver, runner):
        steps = np.array([0, *models[0].steps])
        shown = np.zeros_like(solver.outline(models[0])[1])
        return [History(steps, 1e7 * steps[:, None], True, shown)]

    monkeypatch.setattr("hullcollapse.fe.runs.run_models", rising)
    monkeypatch.setattr("hullcollapse.studies.verification.result.run_models", rising)
    shells = hc.verify(box(), direction="sagging", solver=solver)
    assert shells.sagging.ultimate_moment_kNm is None and warned(shells, "had not passed a peak")
    found = hc.plate(**PLATE, fe=True, solver=solver)
    assert found.strength["fe"] is None and warned(found, "no peak by 3 times yield strain")


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("print(' *ERROR reading *NODE'); sys.exit(201)", r"status 201: \*ERROR reading"),
        pytest.param(
            "os.kill(os.getpid(), 9)",
            "ended by signal 9, perhaps because memory ran out",
            marks=needs_posix_signals,
        ),
        ("print('hello')", "failed with status 0: hello"),
        ("sys.exit(1)", "status 1: it printed nothing, so it may lack a library.*fake ccx"),
    ],
)
def test_a_failure_of_calculix_is_an_error_and_is_not_cached(script, words, fake_ccx):
    fake_ccx(script)
    with refused(words):
        hc.plate(**PLATE, fe=True)
    assert not list(cache.cache_folder().iterdir())


# Published: Microsoft's NTSTATUS values DLL_NOT_FOUND, ILLEGAL_INSTRUCTION and ACCESS_VIOLATION.
@pytest.mark.parametrize(
    ("status", "printed", "words"),
    [
        (3221225781, [], "0xC0000135: a library that it needs was not found"),
        (3221225501, [], "0xC000001D: it was built for a newer processor"),
        (3221225477, ["iteration 1"], "0xC0000005: iteration 1; it crashed"),
    ],
)
def test_a_windows_exit_status_is_explained(status, printed, words):
    assert words in failure("ccx", status, printed)


@pytest.mark.parametrize("content", DAMAGED_JSON)
def test_a_corrupt_cache_entry_is_run_again(content, fake_ccx, tmp_path):
    fake_ccx(GIVES_UP)
    hc.plate(**PLATE, fe=True)
    (entry,) = cache.cache_folder().iterdir()
    sound = entry.read_bytes()
    entry.write_bytes(DAMAGED_JSON[content])
    hc.plate(**PLATE, fe=True)
    assert entry.read_bytes() == sound


def test_a_cache_that_cannot_be_written_is_reported_before_the_run(fake_ccx, tmp_path):
    fake_ccx()
    (tmp_path / "cache").touch()
    with refused("set HULLCOLLAPSE_CACHE to another folder"):
        hc.plate(**PLATE, fe=True)
    assert not (tmp_path / "runs").exists()


def test_no_further_run_starts_while_the_program_is_stopping(fake_ccx, monkeypatch, tmp_path):
    fake_ccx()
    monkeypatch.setattr(stopping.under_way, "is_set", lambda: True)
    with pytest.raises(Stopped):
        hc.plate(**PLATE, fe=True)
    assert not (tmp_path / "runs").exists()


@pytest.fixture
def silent_run(fake_ccx, tmp_path):
    """Start a command whose CalculiX never ends. Returns the command and the solver's process."""
    commands, pid_file = [], tmp_path / "pid"

    def start(script, *arguments):
        fake_ccx(
            f"import time\nwith open({str(pid_file)!r}, 'w') as file:\n"
            f"    file.write(str(os.getpid()))\nfor _ in range(2000):\n    {script}time.sleep(0.1)"
        )
        (scratch := tmp_path / "scratch").mkdir()
        line, env = [*COMMAND, *PLATE_LINE.split(), *arguments], {"TMPDIR": str(scratch)}
        commands.append(
            subprocess.Popen(
                line, env=os.environ | env, stderr=subprocess.PIPE, text=True, **HEARS_CTRL_C
            )
        )
        pid = until(lambda: pid_file.exists() and pid_file.read_text())
        return commands[-1], psutil.Process(int(pid))

    yield start
    for command in commands:
        command.kill()
        command.communicate()


def test_a_run_ends_when_the_command_is_killed(silent_run):
    # Elsewhere than on Windows, it is the closed pipe that ends CalculiX.
    command, solver = silent_run("" if os.name == "nt" else "print('working', flush=True); ")
    interpreter(command).kill()
    until(lambda: ended(solver))


@pytest.mark.parametrize("number", stopping.INTERRUPTS, ids=lambda number: number.name)
def test_ctrl_c_and_ctrl_break_end_a_run_that_prints_nothing(number, silent_run, tmp_path):
    # The signal comes in another thread, as Windows delivers it.
    (plugin := tmp_path / "own.py").write_text(
        "import os, signal, threading, time\ndef own(beta):\n    return 0.5\ndef _press():\n"
        f"    while not os.path.exists({str(tmp_path / 'pressed')!r}):\n        time.sleep(0.05)\n"
        f"    signal.raise_signal({number:d})\n"
        "threading.Thread(target=_press, daemon=True).start()",
        "utf-8",
    )
    command, solver = silent_run("", "--plugin", plugin)
    (tmp_path / "pressed").touch()
    assert command.communicate(timeout=60)[1].endswith("Interrupted.\n")
    assert command.returncode == 130 and not list((tmp_path / "scratch").iterdir())
    until(lambda: ended(solver))


@needs_posix_signals
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_stopping_leaves_no_process_and_keeps_what_was_finished(name, ccx, fake_ccx, tmp_path):
    fake_ccx(real=ccx)
    rows = [f"{span},500,12,315,FB 120x12" for span in (600, 4500)]
    Path(table := tmp_path / "panels.csv").write_text(
        "\n".join(["span,spacing,thickness,yield,profile", *rows])
    )
    (scratch := tmp_path / "scratch").mkdir()
    line = [*COMMAND, "panel", "--table", table, "--fe", "--jobs", "2"]
    command = subprocess.Popen(
        line,
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.DEVNULL,
        **HEARS_CTRL_C,
    )
    until(lambda: list(cache.cache_folder().glob("*.json")))
    solvers = [child for child in psutil.Process(command.pid).children() if "ccx" in child.name()]
    command.send_signal(getattr(signal, name))
    assert solvers and command.wait(60) != 0
    until(lambda: all(map(ended, solvers)))
    assert len(list(cache.cache_folder().iterdir())) == 1
    assert name == "SIGKILL" or not list(scratch.iterdir())


def test_the_strips_runs_are_cached_and_report_their_progress(no_ccx, monkeypatch):
    told = []
    first = hc.verify(box(), progress=lambda done, total: told.append(done / total))
    assert told == sorted(told) and told[-1] == 1 and len(set(told)) > 10
    monkeypatch.setattr(strips, "solve", lambda *_: pytest.fail("the model was run again"))
    again = hc.verify(box())
    assert hc.to_dict(again) == hc.to_dict(first)
    assert np.array_equal(again.sagging.shape.moved, first.sagging.shape.moved)
    monkeypatch.setattr(assembly, "EDITION", assembly.EDITION + 1)
    with pytest.raises(pytest.fail.Exception, match="run again"):
        hc.verify(box())


def test_an_interrupt_in_python_ends_every_run_of_the_strips(no_ccx):
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    threads = threading.active_count()
    with pytest.raises(KeyboardInterrupt):
        hc.verify(hc.example("box-girder"), refine=True, jobs=2, progress=interrupt)
    assert threading.active_count() <= threads and not list(cache.cache_folder().iterdir())


@pytest.mark.parametrize("number", stopping.INTERRUPTS, ids=lambda number: number.name)
def test_ctrl_c_ends_the_strips_and_keeps_the_finished_runs(number, no_ccx, tmp_path):
    # The signal comes in another thread, as Windows delivers it, once the first mesh is cached.
    (plugin := tmp_path / "own.py").write_text(
        "import glob, signal, threading, time\ndef own(beta):\n    return 0.5\ndef _press():\n"
        f"    while not glob.glob('[!.]*.json', root_dir={str(cache.cache_folder())!r}):\n"
        f"        time.sleep(0.01)\n    signal.raise_signal({number:d})\n"
        "threading.Thread(target=_press, daemon=True).start()",
        "utf-8",
    )
    line = [*COMMAND, "verify", BOX_FILE, "--refine", "--jobs", "1", "--plugin", plugin]
    done = subprocess.run(line, capture_output=True, text=True, timeout=300, **HEARS_CTRL_C)
    assert done.returncode == 130 and done.stderr.endswith("Interrupted.\n")
    assert 1 <= len(list(cache.cache_folder().glob("*.json"))) < 6
