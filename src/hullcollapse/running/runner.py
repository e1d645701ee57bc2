"""Run a study in numbered chunks: on this machine or a cluster, and resuming from a folder."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.running.chunks import Chunk, Finished, Work
from hullcollapse.running.cluster import on_cluster
from hullcollapse.running.inputs import Inputs
from hullcollapse.running.local import in_processes, in_threads
from hullcollapse.running.long_runs import Workers, started_workers, with_workers
from hullcollapse.running.run_folder import RunFolder
from hullcollapse.running.serialisation import Unsendable, pack
from hullcollapse.running.user_calls import Logged

Progress = Callable[[int, int], None]
_MAX_JOBS = 256

_ONE_CORE = FindingType(
    "one-core",
    WARNING,
    "a user-defined formula or curve family cannot be sent to other processes",
    "Your formula or curve family cannot be sent to other processes ({cause}), so only one core "
    "was used.",
    "To use more cores, keep open files, connections and locks out of its global variables.",
)
_NOT_RESUMED = FindingType(
    "not-resumed",
    WARNING,
    "`count` stored chunks could not be verified, and were computed again",
    "{count:chunk} in {folder} had to be computed again. The calls to your formula or curve family "
    "were too many to store, so the stored results could not be verified.",
)


@dataclass(frozen=True)
class Runner:
    """Where and how the chunks run. These settings never change a result.

    `jobs` is the number of cores, `scheduler` is the address of a Dask scheduler, and `out` is a
    folder for finished chunks. `progress` is called with the finished and total numbers of chunks.
    """

    jobs: int | None = None
    scheduler: str | None = None
    out: str | os.PathLike[str] | None = None
    progress: Progress | None = None
    workers: Workers | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and not 1 <= self.jobs <= _MAX_JOBS:
            raise InputError(f"jobs should be from 1 to {_MAX_JOBS} (found {self.jobs})")
        if self.jobs and self.scheduler:
            raise InputError(
                "give jobs or scheduler, not both: a cluster sets the number of workers"
            )

    @property
    def cores(self) -> int:
        """The number of this machine's cores that may be used."""
        from joblib import cpu_count

        return int(self.jobs or cpu_count())

    @contextmanager
    def for_long_run(self, modules: Sequence[str]) -> Iterator["Runner"]:
        """Yield a runner that uses worker processes in place of all its threads but one.

        The workers start at once and import `modules`, so enter this before preparing the work.
        """
        with started_workers(1 if self.scheduler else self.cores, modules) as workers:
            yield replace(self, workers=workers)

    def run(
        self, work: Work, count: int, values: Any, findings: list[Finding], threads: bool
    ) -> Iterator[tuple[int, Chunk]]:
        """Yield each of `count` chunks with its number, in no fixed order.

        `values` must include everything on which the chunks depend. Findings are appended to
        `findings`. `threads` selects threads instead of processes.
        """
        inputs = Inputs(values)
        folder = RunFolder(Path(self.out), inputs) if self.out else None
        missing, report = [], self.progress or (lambda done, total: None)
        for number in range(count):
            if chunk := folder.read(number) if folder else None:
                yield number, chunk
            else:
                missing.append(number)
        if folder and missing:
            folder.check_writable()
        if folder and folder.unchecked:
            findings.append(_NOT_RESUMED(count=folder.unchecked, folder=str(folder.path)))
        report(count - len(missing), count)
        if folder and inputs.functions:
            work = Logged(work, inputs.functions)
        with closing(self._spread(work, missing, inputs, findings, threads)) as results:
            for done, (number, chunk) in enumerate(results, count - len(missing) + 1):
                if folder:
                    folder.write(number, chunk)
                report(done, count)
                yield number, chunk

    def _spread(
        self,
        work: Work,
        numbers: Sequence[int],
        inputs: Inputs,
        findings: list[Finding],
        threads: bool,
    ) -> Finished:
        if self.scheduler and numbers:
            return on_cluster(work, inputs.functions, numbers, self.scheduler)
        # Starting processes takes longer than a few chunks do.
        default = self.cores if threads or len(numbers) > 4 else 1
        jobs = max(min(self.jobs or default, len(numbers)), 1)
        if threads and self.workers:
            return with_workers(work, numbers, jobs, self.workers, findings)
        if threads:
            return in_threads(work, numbers, jobs)
        if jobs > 1:
            try:
                parcel = pack(work, inputs.functions)
            except Unsendable as error:
                findings.append(_ONE_CORE(cause=str(error)))
            else:
                return in_processes(parcel, numbers, jobs, fresh=bool(inputs.functions))
        return ((number, work(number)) for number in numbers)


# All the cores of this machine, with no progress shown and nothing stored.
THIS_MACHINE = Runner()
