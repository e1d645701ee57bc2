"""Run a study in numbered chunks: on this machine or a cluster, and resuming from a folder."""

import os
import signal
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.running.chunks import Chunk, Work, numbered
from hullcollapse.running.cluster import on_cluster
from hullcollapse.running.run_folder import RunFolder, fingerprint
from hullcollapse.version import __version__

Progress = Callable[[int, int], None]
_MOST_JOBS = 256


@dataclass(frozen=True)
class Runner:
    """Where the chunks run. None of this changes a number."""

    jobs: int | None = None
    scheduler: str | None = None
    out: str | os.PathLike[str] | None = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and not 1 <= self.jobs <= _MOST_JOBS:
            raise InputError(f"jobs should be from 1 to {_MOST_JOBS} (found {self.jobs})")
        if self.jobs and self.scheduler:
            raise InputError("give jobs or scheduler, not both: a cluster has its own workers")

    def run(
        self, work: Work, count: int, inputs: Any, threads: bool
    ) -> Iterator[tuple[int, Chunk]]:
        """Each chunk with its number, in no fixed order. `inputs` is all that they rest on."""
        folder = RunFolder(Path(self.out), fingerprint(inputs)) if self.out else None
        missing, report = [], self.progress or (lambda done, total: None)
        for number in range(count):
            if chunk := folder.read(number) if folder else None:
                yield number, chunk
            else:
                missing.append(number)
        report(count - len(missing), count)
        if self.scheduler and missing:
            results = on_cluster(work, missing, self.scheduler)
        else:
            results = self._locally(work, missing, threads)
        with closing(results):
            for done, (number, chunk) in enumerate(results, count - len(missing) + 1):
                if folder:
                    folder.write(number, chunk)
                report(done, count)
                yield number, chunk

    def _locally(
        self, work: Work, numbers: Sequence[int], threads: bool
    ) -> Generator[tuple[int, Chunk], None, None]:
        from joblib import Parallel, cpu_count, delayed

        # Starting processes takes longer than a few chunks do.
        usual = cpu_count() if threads or len(numbers) > 4 else 1
        jobs = max(min(self.jobs or usual, len(numbers)), 1)
        if threads:
            # This pool waits for its threads. Python aborts if it ends with one in compiled code.
            pool = ThreadPoolExecutor(jobs)
            try:
                yield from zip(numbers, pool.map(work, numbers), strict=True)
            finally:
                pool.shutdown(cancel_futures=True)
            return
        # Ctrl-C reaches the workers too. They leave it to us, or each would print a traceback.
        deaf = {"initializer": signal.signal, "initargs": (signal.SIGINT, signal.SIG_IGN)}
        parallel = Parallel(jobs, "loky", return_as="generator_unordered", batch_size=1, **deaf)
        yield from parallel(delayed(numbered)(work, number, __version__) for number in numbers)
