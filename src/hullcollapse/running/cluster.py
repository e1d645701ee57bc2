"""Run chunks on a Dask cluster."""

import logging
import time
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.running.chunks import Chunk, Work, numbered
from hullcollapse.version import __version__

CONNECT_SECONDS, IDLE_SECONDS = 5, 60
_AHEAD_PER_THREAD = 4


def on_cluster(
    work: Work, numbers: Sequence[int], address: str
) -> Generator[tuple[int, Chunk], None, None]:
    try:
        import distributed
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'hullcollapse[cluster]'") from None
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
                yield from _gather(client, work, list(numbers)[::-1], address)
            except (OSError, CancelledError, distributed.KilledWorker, ImportError) as error:
                raise InputError(
                    f"the cluster at {address} failed ({type(error).__name__}: {error}); "
                    "with --out, a run resumes from its finished chunks"
                ) from None
    finally:
        logger.setLevel(level)


def _gather(
    client: Any, work: Work, waiting: list[int], address: str
) -> Generator[tuple[int, Chunk], None, None]:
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
            running.append(client.submit(numbered, work, waiting.pop(), __version__, pure=False))
        done = [future for future in running if future.status not in ("pending", "lost")]
        for future in done:
            try:
                finished = future.result(timeout=CONNECT_SECONDS)
            except TimeoutError:
                continue
            running.remove(future)
            yield finished
        if not done:
            time.sleep(0.02)
