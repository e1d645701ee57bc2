"""A real Dask scheduler, which lacks the package, and worker processes, all on loopback."""

import json
import os
import socket
import subprocess
import sys
import threading
import time
from pathlib import Path

import psutil
import pytest

import hullcollapse as hc
from hullcollapse.running import cluster
from tests.helpers import BOX_FILE, COMMAND, SHIP, refused, stiffened_box
from tests.processes import command_line, interpreter, until
from validation.awkward import AWKWARD

distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def start(tmp_path):
    started = []

    # A package of this name that comes first hides ours.
    (tmp_path / "hiding").mkdir()
    (tmp_path / "hiding" / "hullcollapse.py").write_text("raise ImportError('not installed')")

    def start(*arguments, bare=False):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        quiet["env"] = os.environ | ({"PYTHONPATH": str(tmp_path / "hiding")} if bare else {})
        started.append(subprocess.Popen([*DASK, *arguments, *LOOPBACK], cwd=tmp_path, **quiet))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def address(start, tmp_path):
    start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json", bare=True)
    for _ in range(1200):
        try:
            return json.loads((tmp_path / "scheduler.json").read_text())["address"]
        except (FileNotFoundError, ValueError):
            time.sleep(0.1)
    pytest.fail("the scheduler did not start")


def test_a_cluster_gives_the_local_numbers_even_when_a_worker_is_killed(start, address):
    workers = [start("worker", address, "--no-nanny", "--nthreads", "1") for _ in range(2)]
    with distributed.Client(address) as client:
        client.wait_for_workers(2, timeout=120)
    hull, grid = stiffened_box(), {"span": range(1000, 3000, 100), "formula": [lambda lam: 0.5]}
    assert hc.to_dict(hc.sweep(hull, grid, scheduler=address)) == hc.to_dict(hc.sweep(hull, grid))

    def kill_one(done, total):
        if done == 10:
            workers[0].kill()

    remote = hc.sample(hull, samples=4000, scheduler=address, progress=kill_one)
    assert workers[0].wait(10) != 0
    assert hc.to_dict(remote) == hc.to_dict(hc.sample(hull, samples=4000))


def test_a_plugin_is_sent_with_the_modules_in_its_folder(start, address, run, monkeypatch):
    start("worker", address, "--no-nanny", "--nthreads", "1")
    Path("mine").mkdir()
    Path("mine/yard_data.py").write_text("def half():\n    return 0.5")
    Path("mine/own.py").write_text(
        "import functools, yard_data\n@functools.cache\ndef own(lam):\n    return yard_data.half()"
    )
    line = f"sweep {BOX_FILE} --vary span=1000,2000 --plugin mine/own.py --formula own --json"
    assert run(f"{line} --scheduler {address}").json == run(line).json
    monkeypatch.setattr(cluster, "source_digest", lambda: "another")
    assert "different version of hullcollapse" in run(f"{line} --scheduler {address}", 2).err


def test_a_worker_without_the_package_is_reported(start, address):
    start("worker", address, "--no-nanny", "--nthreads", "1", bare=True)
    with refused(r"a worker cannot import hullcollapse \(not installed\); install"):
        hc.sample(stiffened_box(), scheduler=address)


def test_code_that_cannot_be_sent_is_refused(address):
    lock = threading.Lock()
    with refused("cannot be sent to a cluster"):
        hc.sample(stiffened_box(), scheduler=address, formula=lambda lam: lock and 0.5)


def test_a_scheduler_with_no_worker_is_reported(address, monkeypatch):
    monkeypatch.setattr(cluster, "IDLE_SECONDS", 1)
    with refused("no worker"):
        hc.sample(stiffened_box(), scheduler=address)


def test_an_address_with_no_scheduler_is_reported(run, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    with socket.socket() as ours:
        # Bound but not listening, so the port is ours and refuses.
        ours.bind(("127.0.0.1", 0))
        line = f"sample {BOX_FILE} --scheduler tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert "no Dask scheduler answers" in run(line, 2).err


def runs_calculix(process):
    return command_line(process)[-2:] == ["-i", "model"]


def test_finite_elements_run_on_a_cluster_and_end_with_their_client(
    start, address, ccx, monkeypatch, tmp_path
):
    monkeypatch.setenv("HULLCOLLAPSE_CACHE", str(tmp_path / "cache"))
    worker = psutil.Process(start("worker", address, "--no-nanny", "--nthreads", "1").pid)
    trough = AWKWARD["deck-bare"]
    with monkeypatch.context() as here:
        here.setenv("HULLCOLLAPSE_CCX", "only the worker has it")
        found = hc.verify(trough.section, direction="sagging", scheduler=address)
    # From another program.
    assert found.sagging.ultimate_moment_kNm == pytest.approx(trough.finite_elements_kNm, rel=0.05)

    line = [*COMMAND, "verify", BOX_FILE, "--direction", "sagging", "--scheduler", address]
    client = subprocess.Popen(line, stderr=subprocess.DEVNULL)
    while not (solvers := [child for child in worker.children(True) if runs_calculix(child)]):
        assert client.poll() is None
        time.sleep(0.1)
    client.terminate()
    client.wait()
    # The run itself would take minutes.
    assert not psutil.wait_procs(solvers, 45)[1]


def test_the_finite_strips_run_on_a_cluster_and_end_with_their_client(
    start, address, monkeypatch, tmp_path
):
    start("worker", address, "--no-nanny", "--nthreads", "1")
    hull, options = stiffened_box(), {"direction": "sagging", "solver": "finite-strip"}
    here = hc.verify(hull, **options).sagging
    monkeypatch.setenv("HULLCOLLAPSE_CACHE", str(tmp_path / "cache"))
    there = hc.verify(hull, scheduler=address, **options).sagging
    assert there.moment_kNm == pytest.approx(here.moment_kNm, rel=1e-6)

    line = [*COMMAND, "verify", SHIP, "--solver", "finite-strip", "--scheduler", address]
    with distributed.Client(address) as watcher:

        def busy():
            return any(watcher.run(lambda dask_worker: len(dask_worker.state.executing)).values())

        until(lambda: not busy())
        client = subprocess.Popen([*line, "--refine"], stderr=subprocess.DEVNULL)
        until(busy)
        interpreter(client).kill()
        client.wait()
        killed = time.monotonic()
        until(lambda: not busy())
    # The runs themselves would take minutes.
    assert time.monotonic() - killed < 30
