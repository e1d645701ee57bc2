"""Share the chunks of a long run between this process and worker processes.

Threads wait for each other at Python's global interpreter lock. Processes do not, but each takes
seconds to start and loads a copy of the solver. So this process counts as one of the cores, and
works while the others start.
"""

import atexit
import gc
import os
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from importlib import import_module
from multiprocessing import current_process
from typing import Any

from hullcollapse.findings.finding import NOTE, Finding, FindingType
from hullcollapse.running import local
from hullcollapse.running.chunks import Chunk, Finished, Work
from hullcollapse.running.serialisation import pack, run_parcel
from hullcollapse.utilities.stopping import if_stopped, uninterrupted

_WORKER_GIGABYTES = 0.3
# The workers may fill this share of the machine's memory. Threads use the remaining cores.
_MEMORY_SHARE = 0.25
# The number of chunks that each core has in hand, so that it never waits for its next one.
_AHEAD = 2

_WORKERS_LOST = FindingType(
    "workers-lost",
    NOTE,
    "the worker processes of a long run could not start or were killed, so threads did the work",
    "The worker processes could not start or were killed, perhaps because memory ran out. Threads "
    "did their work, which is slower but gives the same results.",
)


@dataclass(frozen=True)
class Workers:
    """A pool of `count` processes. The `pool` is None if they could not be started."""

    pool: Any
    count: int


@contextmanager
def started_workers(jobs: int, modules: Sequence[str]) -> Iterator[Workers | None]:
    """Start a process for each core but one, and let each import `modules` while it has no work."""
    from joblib.externals.loky import ProcessPoolExecutor

    count = int(min(jobs - 1, _MEMORY_SHARE * local.machine_gigabytes() / _WORKER_GIGABYTES))
    # A worker of the user's own multiprocessing pool may not have children.
    if count < 1 or current_process().daemon:
        yield None
        return
    with if_stopped(local.kill_workers), ExitStack() as stack:
        pool = None
        try:
            with uninterrupted(), local.interrupts_blocked():
                started = ProcessPoolExecutor(
                    count, initializer=_prepare, initargs=(os.getpid(), modules)
                )
                stack.callback(started.shutdown)
                # The first task starts the processes.
                started.submit(int)
                pool = started
        except (OSError, NotImplementedError):
            pass  # `with_workers` reports this.
        yield Workers(pool, count)


def _prepare(parent: int, modules: Sequence[str]) -> None:
    local.start_worker(parent)
    for module in modules:
        import_module(module)
    # Without psutil, loky collects garbage every second, and would scan all these modules.
    gc.freeze()
    # A worker has nothing to save, and the parent waits for it to end.
    atexit.register(os._exit, 0)


def with_workers(
    work: Work, numbers: Sequence[int], jobs: int, workers: Workers, findings: list[Finding]
) -> Finished:
    """Yield each chunk with its number as it finishes, using the workers and this process."""
    waiting, parcel, lost = deque(numbers), pack(work, ()), workers.pool is None
    # For each chunk in hand: its number, and whether a worker has it.
    running: dict[Future[tuple[int, Chunk]], tuple[int, bool]] = {}
    thread_count = max(jobs - workers.count, 1)
    with local.thread_pool(thread_count) as threads:

        def hand_out(to_worker: bool) -> bool:
            """Submit the next chunk, if there is one. Return False if the workers are lost."""
            with suppress(BrokenExecutor):
                if waiting:
                    future = (
                        workers.pool.submit(run_parcel, parcel, waiting[0])
                        if to_worker
                        else threads.submit(lambda number: (number, work(number)), waiting[0])
                    )
                    running[future] = waiting.popleft(), to_worker
                return True
            return False

        for to_worker in [False] * _AHEAD * thread_count + [True] * _AHEAD * workers.count:
            lost = lost or not hand_out(to_worker)
        while running:
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                number, to_worker = running.pop(future)
                if isinstance(future.exception(), BrokenExecutor):
                    waiting.append(number)
                    lost = True
                else:
                    lost = lost or not hand_out(to_worker)
                    yield future.result()
    if lost:
        findings.append(_WORKERS_LOST())
        yield from local.in_threads(work, waiting, jobs)
