"""Run chunks on this machine's cores."""

import math
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from multiprocessing import active_children, resource_tracker
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.running.chunks import Finished, Work
from hullcollapse.running.serialisation import run_parcel
from hullcollapse.utilities.stopping import INTERRUPTS, if_stopped, uninterrupted

_WATCH_SECONDS = 0.2
_thread = threading.local()


def in_turn() -> AbstractContextManager[Any]:
    """Return a context that only half of the threads may be in at a time.

    Use it for work that makes many short calls to NumPy. Each call releases the GIL, and if every
    thread makes such calls, the threads spend their time waking each other.
    """
    return getattr(_thread, "turns", nullcontext())


def machine_gigabytes() -> float:
    """The size of the machine's memory, or infinity if that is unknown."""
    if os.name == "nt":
        from hullcollapse.running import windows

        return windows.memory_bytes() / 1e9
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    except (ValueError, OSError):
        return math.inf


@contextmanager
def thread_pool(jobs: int) -> Iterator[ThreadPoolExecutor]:
    """Open a pool of `jobs` threads, which take turns in `in_turn`."""
    # This pool waits for its threads. Python aborts if it exits while one is in compiled code.
    turns = threading.Semaphore((jobs + 1) // 2)
    pool = ThreadPoolExecutor(jobs, initializer=setattr, initargs=(_thread, "turns", turns))
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def in_threads(work: Work, numbers: Sequence[int], jobs: int) -> Finished:
    """Yield each chunk with its number, in order, using `jobs` threads."""
    with thread_pool(jobs) as pool:
        yield from zip(numbers, pool.map(work, numbers), strict=True)


def in_processes(parcel: bytes, numbers: Sequence[int], jobs: int, fresh: bool) -> Finished:
    """Yield each chunk with its number as it finishes, using `jobs` processes.

    joblib reuses its workers between runs. `fresh` starts new workers, which see the current
    modules and working folder.
    """
    from joblib import Parallel, delayed
    from joblib.externals.loky import BrokenProcessPool

    # joblib starts new workers when these differ from the last run's.
    start = {
        "initializer": start_worker,
        "initargs": (os.getpid(), os.urandom(8) if fresh else b""),
    }
    parallel = Parallel(jobs, "loky", return_as="generator_unordered", batch_size=1, **start)
    with if_stopped(kill_workers):
        results = None
        try:
            with uninterrupted(), interrupts_blocked():
                results = parallel(delayed(run_parcel)(parcel, number) for number in numbers)
            for finished in results:  # noqa: UP028 (`yield from` would close it, with a warning)
                yield finished
        except BrokenProcessPool:
            raise InputError(
                "a worker process was killed, perhaps because memory ran out; set `jobs` lower. "
                "If `out` is set, a repeated run resumes from its finished chunks"
            ) from None
        finally:
            if results is not None:
                with warnings.catch_warnings(action="ignore", category=UserWarning):
                    results.close()


@contextmanager
def interrupts_blocked() -> Iterator[None]:
    """Block Ctrl+C while the workers start, since each worker would print a traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    from joblib.externals.loky.backend import resource_tracker as lokys_tracker

    # Starting these trackers clears the signal mask, so they are started first.
    resource_tracker.ensure_running()
    lokys_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def start_worker(parent: int, run: bytes = b"") -> None:
    """Make this worker ignore Ctrl+C, and end when its parent does."""

    def end_with_parent() -> None:
        if sys.platform == "win32":
            from hullcollapse.running.windows import wait_for_end

            wait_for_end(parent)
        else:
            while os.getppid() == parent:
                time.sleep(_WATCH_SECONDS)
        os._exit(1)

    for number in INTERRUPTS:
        signal.signal(number, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()


def kill_workers() -> None:
    for worker in active_children():
        if worker.pid:
            os.kill(worker.pid, getattr(signal, "SIGKILL", signal.SIGTERM))
