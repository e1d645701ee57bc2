"""A real Dask scheduler and two worker processes, all on loopback."""

import json
import socket
import subprocess
import sys
import time

import pytest

import hullcollapse as hc
from hullcollapse.running import cluster
from tests.helpers import BOX_FILE, refused, stiffened_box

distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def start(tmp_path):
    started = []

    def start(*arguments):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        started.append(subprocess.Popen([*DASK, *arguments, *LOOPBACK], cwd=tmp_path, **quiet))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def address(start, tmp_path):
    start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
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
    assert workers[0].wait(10) < 0
    assert hc.to_dict(remote) == hc.to_dict(hc.sample(hull, samples=4000))


def test_a_scheduler_with_no_worker(address, monkeypatch):
    monkeypatch.setattr(cluster, "IDLE_SECONDS", 1)
    with refused("no worker"):
        hc.sample(stiffened_box(), scheduler=address)


def test_no_scheduler(run, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    with socket.socket() as ours:
        # Bound but not listening, so the port is ours and refuses.
        ours.bind(("127.0.0.1", 0))
        line = f"sample {BOX_FILE} --scheduler tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert "no Dask scheduler answers" in run(line, 2).err
