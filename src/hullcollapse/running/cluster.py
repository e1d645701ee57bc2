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
    """Yield each chunk with its number as it finishes. `functions` are the user's functions."""
    try:
        import distributed
    except ImportError:
        raise InputError("`scheduler` requires Dask: pip install 'hullcollapse[cluster]'") from None
    try:
        task = partial(_task(source_digest()), pack(work, functions))
    except Unsendable as error:
        raise InputError(
            f"your formula or curve family cannot be sent to a cluster ({error}); keep open "
            "files, connections and locks out of its global variables, or do not set `scheduler`"
        ) from None
    # Dask would log, with tracebacks, the errors that are reported below.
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
                    "if `out` is set, a repeated run resumes from its finished chunks"
                ) from None
    finally:
        logger.setLevel(level)


def still_wanted() -> bool:
    """On a worker, return whether the client of the current task is still connected.

    Dask does not stop a running task, so a long task must check this itself.
    """
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return task is not None and task.state != "cancelled"


def _task(source: str) -> Callable[[bytes, int], Any]:
    """Return the function that a worker runs, which returns a chunk or an error message.

    A nested function is serialised by value, so the scheduler does not require hullcollapse.
    """

    def chunk(parcel: bytes, number: int) -> Any:
        try:
            from hullcollapse.errors import InputError
            from hullcollapse.running.inputs import source_digest
            from hullcollapse.running.serialisation import run_parcel
        except ImportError as error:
            return f"a worker cannot import hullcollapse ({error}); {advice}"
        if source_digest() != source:
            return f"a worker has a different version of hullcollapse; {advice}"
        try:
            return run_parcel(parcel, number)
        except InputError as error:
            return str(error)

    advice = f"install an identical copy of version {__version__} on every worker"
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
        # Only a few chunks are submitted in advance. Dask repeats those of a worker that dies.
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
