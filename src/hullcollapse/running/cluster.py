"""Run chunks on a Dask cluster."""

import logging
import time
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from functools import partial
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.running.chunks import Finished, Work
from hullcollapse.running.inputs import source_digest
from hullcollapse.running.serialisation import Unsendable, pack
from hullcollapse.version import __version__

CONNECT_SECONDS, IDLE_SECONDS = 5, 60
_AHEAD_PER_THREAD = 4


def on_cluster(
    work: Work, functions: Sequence[Callable[..., Any]], numbers: Sequence[int], address: str
) -> Finished:
    try:
        import distributed
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'hullcollapse[cluster]'") from None
    try:
        task = partial(_task(source_digest()), pack(work, functions))
    except Unsendable as error:
        raise InputError(
            f"your own code cannot be sent to a cluster ({error}); keep open files, connections "
            "and locks out of its globals, or leave out --scheduler"
        ) from None
    # Dask would log, with tracebacks, the faults that are reported below.
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        try:
            client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(
                f"no Dask scheduler answers at {address}; start one with `dask scheduler` and "
                f"give its address as tcp://HOST:PORT ({error})"
            ) from None
        with client:
            try:
                yield from _gather(client, task, list(numbers)[::-1], address)
            except (OSError, CancelledError, distributed.KilledWorker, ImportError) as error:
                raise InputError(
                    f"the cluster at {address} failed ({type(error).__name__}: {error}); "
                    "with --out, a run resumes from its finished chunks"
                ) from None
    finally:
        logger.setLevel(level)


def still_wanted() -> bool:
    """On a worker: False once the client of its task has gone. Dask stops no running task."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return task is not None and task.state != "cancelled"


def _task(source: str) -> Callable[[bytes, int], Any]:
    """A nested function travels whole, so a scheduler needs no hullcollapse to pass it on.
    It gives a finished chunk, or a fault as text."""

    def chunk(parcel: bytes, number: int) -> Any:
        try:
            from hullcollapse.errors import InputError
            from hullcollapse.running.inputs import source_digest
            from hullcollapse.running.serialisation import run_parcel
        except ImportError as error:
            return f"a worker cannot import hullcollapse ({error}); {advice}"
        if source_digest() != source:
            return f"a worker has another copy of hullcollapse; {advice}"
        try:
            return run_parcel(parcel, number)
        except InputError as error:
            return str(error)

    advice = f"install this very version, {__version__}, there too"
    return chunk


def _gather(client: Any, task: Callable[[int], Any], waiting: list[int], address: str) -> Finished:
    running: list[Any] = []
    last_worker = time.monotonic()
    while waiting or running:
        threads = sum(client.nthreads().values())
        if threads:
            last_worker = time.monotonic()
        elif time.monotonic() - last_worker > IDLE_SECONDS:
            raise InputError(
                f"the scheduler at {address} has had no worker for {IDLE_SECONDS} s; "
                "start one with `dask worker`"
            )
        # Only a few are sent ahead, and Dask runs again those that a dead worker held.
        while waiting and len(running) < _AHEAD_PER_THREAD * threads:
            running.append(client.submit(task, waiting.pop(), pure=False))
        done = [future for future in running if future.status not in ("pending", "lost")]
        for future in done:
            try:
                finished = future.result(timeout=CONNECT_SECONDS)
            except TimeoutError:
                continue
            if isinstance(finished, str):
                raise InputError(finished)
            running.remove(future)
            yield finished
        if not done:
            time.sleep(0.02)
