"""User-defined code runs in worker processes, and the workers end with the command."""

import importlib
import os
import signal
import subprocess
import threading
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import psutil
import pytest

import hullcollapse as hc
from hullcollapse.running.local import in_threads, in_turn
from tests.helpers import BOX_FILE, COMMAND, stiffened_box
from tests.processes import HEARS_CTRL_C, ended, interpreter, needs_posix_signals, workers

HEAD = "import functools\nimport hullcollapse as hc\n"
# Each gives 0.5.
PLUGINS = {
    "cached": "@functools.lru_cache\ndef own(lam):\n    return 0.5",
    "cached and decorated": "@hc.panel_formula\n@functools.cache\ndef own(lam):\n    return 0.5",
    "a cached helper": "@functools.cache\ndef half(n):\n    return half(n - 1) if n else 0.5\n"
    "def own(lam):\n    return half(3)",
    "partial": "def base(lam, k):\n    return k\nown = functools.partial(base, k=0.5)",
    "a bound quantity": "def base(lam, beta):\n    return beta\n"
    "own = functools.partial(base, beta=0.5)",
    "a neighbour": "import yard_data\ndef own(lam):\n    return yard_data.half()",
    "from a neighbour": "from yard_data import half\ndef own(lam):\n    return half()",
    "a late import": "def own(lam):\n    import yard_data\n    return yard_data.half()",
}
NEIGHBOUR = "import functools\nK = 0.5\n@functools.cache\ndef half():\n    return K\n"
SWEEP = f"sweep {BOX_FILE} --vary steps=50:81:1 --json"


@pytest.mark.parametrize("kind", PLUGINS)
def test_a_wrapped_plugin_works_on_one_core_or_many(kind, run):
    Path("mine").mkdir()
    Path("mine/own.py").write_text(HEAD + PLUGINS[kind])
    Path("mine/yard_data.py").write_text(NEIGHBOUR)
    expected = run(f"{SWEEP} --peak-stress 0.5 --jobs 1").json["sagging_kNm"]
    for jobs in (2, 1):
        result = run(f"{SWEEP} --plugin mine/own.py --formula own --jobs {jobs}")
        assert result.json["sagging_kNm"] == expected and "one core" not in result.err


def test_code_that_cannot_be_sent_runs_on_one_core_and_says_so(run):
    Path("own.py").write_text(
        "import threading\nLOCK = threading.Lock()\n"
        "def own(lam):\n    with LOCK:\n        return 0.5"
    )
    result = run(f"{SWEEP} --plugin own.py --formula own --jobs 2")
    assert result.json["sagging_kNm"] == run(f"{SWEEP} --peak-stress 0.5").json["sagging_kNm"]
    assert "one core was used" in result.err


def test_two_plugins_with_helper_modules_of_the_same_name_are_refused(run):
    for name in ("a", "b"):
        Path(name).mkdir()
        Path(name, "yard_data.py").write_text(NEIGHBOUR)
        Path(name, "own.py").write_text(PLUGINS["a neighbour"].replace("own", name))
    assert "rename one" in run("formulas --plugin a/own.py --plugin b/own.py", 2).err


def test_a_worker_sees_a_module_as_the_caller_has_changed_it(tmp_path, monkeypatch):
    (tmp_path / "yard_rules.py").write_text("K = 0.9\ndef own(lam, k):\n    return K * k\n")
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("yard_rules")
    module.K, grid = 0.5, {"steps": range(50, 82)}
    swept = hc.sweep(stiffened_box(), grid, formula=partial(module.own, k=1), jobs=2)
    assert all(swept.sagging_kNm == hc.sweep(stiffened_box(), grid, peak_stress=0.5).sagging_kNm)


def running(processes):
    deadline = time.monotonic() + 30
    while not all(map(ended, processes)) and time.monotonic() < deadline:
        time.sleep(0.05)
    return [process for process in processes if not ended(process)]


@pytest.fixture
def sweeping():
    process = psutil.Popen(
        [*COMMAND, "sweep", BOX_FILE, "--vary", "span=1000:9000:4", "--jobs", "2"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        **HEARS_CTRL_C,
    )
    yield process
    if process.poll() is None:
        for member in (process, *process.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                member.kill()


@pytest.mark.parametrize("killed", [pytest.param(False, marks=needs_posix_signals), True])
def test_no_worker_outlives_the_command(killed, sweeping):
    assert "%" in sweeping.stderr.readline() and len(workers(sweeping)) == 2
    command = interpreter(sweeping)
    children = command.children()
    if killed:
        command.kill()
    else:
        command.terminate()
    # On Windows, psutil gives a process that it kills the status 15.
    status = (15 if os.name == "nt" else -9) if killed else 143
    assert not running(children) and sweeping.wait() == status
    assert {line[:8] for line in sweeping.stderr} <= {"Sweeping", "Terminat"}


def test_a_killed_worker_is_reported(sweeping):
    assert "%" in sweeping.stderr.readline()
    children = sweeping.children()
    workers(sweeping)[0].kill()
    message = sweeping.communicate(timeout=60)[1]
    assert sweeping.returncode == 2 and "worker process was killed" in message
    assert "Traceback" not in message and not running(children)


@needs_posix_signals
def test_ctrl_c_while_the_workers_start_prints_no_traceback(sweeping):
    while not workers(sweeping):
        time.sleep(0.01)
    time.sleep(0.05)
    children = sweeping.children()
    os.killpg(sweeping.pid, signal.SIGINT)
    assert (sweeping.communicate(timeout=60)[1], sweeping.returncode) == ("Interrupted.\n", 130)
    assert not running(children)


@pytest.mark.parametrize(("jobs", "at_once"), [(2, 1), (4, 2)])
def test_in_turn_admits_half_of_the_threads_at_a_time(jobs, at_once):
    inside, seen, together = [], [], threading.Barrier(at_once, timeout=30)

    def work(number):
        with in_turn():
            inside.append(number)
            together.wait()
            seen.append(len(inside))
            together.wait()
            inside.remove(number)
        return {}

    assert len(list(in_threads(work, range(8), jobs))) == 8
    assert max(seen) == at_once
