"""A long run of samples uses worker processes, gives the same results, and leaves no worker."""

import os
import signal
import subprocess
import sys
from contextlib import suppress

import numpy as np
import psutil
import pytest
from joblib.externals import loky

import hullcollapse as hc
from hullcollapse.running.runner import Runner
from hullcollapse.studies.monte_carlo import sampler
from tests.helpers import BOX_FILE, COMMAND, stiffened_box
from tests.processes import HEARS_CTRL_C, ended, interpreter, needs_posix_signals, until, workers


def process_id(number):
    return {"process": os.getpid()}


@pytest.fixture
def every_run_is_long(monkeypatch):
    monkeypatch.setattr(sampler, "_LONG_RUN", 0)


def assert_same_as_on_one_core(result):
    serial = hc.sample(stiffened_box(), samples=result.samples, jobs=1)
    for column, values in serial.table.items():
        np.testing.assert_array_equal(result.table[column], values)


def test_this_process_counts_as_one_core_and_its_worker_ends_with_the_run():
    with Runner(jobs=2).for_long_run(()) as runner:
        chunks = dict(runner.run(process_id, 9, None, [], threads=True))
    [worker] = {chunk["process"] for chunk in chunks.values()} - {os.getpid()}
    assert sorted(chunks) == list(range(9)) and chunks[0]["process"] == os.getpid()
    assert not psutil.pid_exists(worker)


def test_a_script_without_a_main_guard_runs_once_and_gets_the_same_samples(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import hullcollapse as hc\n"
        "from hullcollapse.studies.monte_carlo import sampler\n"
        "sampler._LONG_RUN = 0\n"
        "box = hc.example('box-girder')\n"
        "one, two = (hc.to_dict(hc.sample(box, samples=650, jobs=jobs)) for jobs in (1, 2))\n"
        "print(one == two)\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("True\n", "")


def test_threads_finish_the_chunks_of_a_killed_worker(every_run_is_long):
    before = set(workers(psutil.Process()))

    def kill_worker(done, total):
        if done == 1:
            [worker] = set(workers(psutil.Process())) - before
            worker.kill()

    result = hc.sample(stiffened_box(), samples=900, jobs=2, progress=kill_worker)
    assert "workers-lost" in [finding.code for finding in result.findings]
    assert_same_as_on_one_core(result)


def test_threads_do_the_work_where_no_process_can_start(every_run_is_long, monkeypatch):
    def forbidden(*arguments, **keywords):
        raise PermissionError

    monkeypatch.setattr(loky, "ProcessPoolExecutor", forbidden)
    result = hc.sample(stiffened_box(), samples=300, jobs=2)
    assert "workers-lost" in [finding.code for finding in result.findings]
    assert_same_as_on_one_core(result)


def test_a_short_run_starts_no_process():
    before, seen = set(psutil.Process().children()), set()

    def watch(done, total):
        seen.update(psutil.Process().children())

    hc.sample(stiffened_box(), samples=1000, jobs=2, progress=watch)
    assert seen <= before


@pytest.mark.parametrize("killed", [pytest.param(False, marks=needs_posix_signals), True])
def test_no_worker_outlives_a_command_that_is_interrupted_or_killed(killed):
    process = psutil.Popen(
        [*COMMAND, "sample", BOX_FILE, "--samples", "200000", "--jobs", "2"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        **HEARS_CTRL_C,
    )
    children = []
    try:
        # Ctrl+C comes while the worker starts, and the kill once the run is under way.
        assert not killed or "%" in process.stderr.readline()
        assert len(until(lambda: workers(process))) == 1
        children = process.children(recursive=True)
        if killed:
            interpreter(process).kill()
        else:
            os.killpg(process.pid, signal.SIGINT)
            assert process.communicate(timeout=60)[1].endswith("Interrupted.\n")
            assert process.returncode == 130
        assert until(lambda: all(map(ended, children)))
    finally:
        for member in (process, *children):
            with suppress(psutil.NoSuchProcess):
                member.kill()
        process.stderr.close()
        process.wait()
