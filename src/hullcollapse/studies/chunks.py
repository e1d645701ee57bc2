"""Run a study in numbered chunks: on this machine or a cluster, and resuming from a folder."""

import hashlib
import inspect
import json
import os
import signal
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from hullcollapse.atomic import replacing
from hullcollapse.errors import InputError
from hullcollapse.lsc.curve_table import Choice
from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.version import __version__

# What a chunk gives. It is plain JSON, so that it can be stored and sent.
Chunk = dict[str, Any]
Work = Callable[[int], Chunk]
Progress = Callable[[int, int], None]
_MANIFEST = "run.json"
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
        folder = _Folder(Path(self.out), fingerprint(inputs)) if self.out else None
        missing, report = [], self.progress or (lambda done, total: None)
        for number in range(count):
            if chunk := folder.read(number) if folder else None:
                yield number, chunk
            else:
                missing.append(number)
        report(count - len(missing), count)
        if self.scheduler and missing:
            from hullcollapse.studies.cluster import on_cluster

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


def numbered(work: Work, number: int, version: str) -> tuple[int, Chunk]:
    if version != __version__:
        raise InputError(f"a worker has hullcollapse {__version__}; install {version} there too")
    return number, work(number)


def fingerprint(inputs: Any) -> str:
    def plain(value: Any) -> Any:
        if isinstance(value, BaseModel):
            return dict(value)
        if isinstance(value, Choice):
            return vars(value)
        if isinstance(value, Formula):
            return value.name if value.built_in else [value.name, value.ranges, value.function]
        if callable(value):
            # The whole file, since a formula may call its neighbours.
            with suppress(OSError, TypeError):
                return [value.__name__, Path(inspect.getfile(value)).read_bytes().hex()]
            code = getattr(value, "__code__", None)
            return [code.co_code.hex(), repr(code.co_consts)] if code else repr(value)
        return float(value)

    return hashlib.sha256(json.dumps([__version__, inputs], default=plain).encode()).hexdigest()


class _Folder:
    def __init__(self, path: Path, inputs: str) -> None:
        self.path, manifest = path, {"format": 1, "version": __version__, "inputs": inputs}
        path.mkdir(exist_ok=True)
        if not any(not entry.name.startswith(".") for entry in path.iterdir()):
            self._store(_MANIFEST, manifest)
        found = self._load(_MANIFEST)
        if found is None:
            raise InputError(f"{path}: holds other files; give an empty or new folder for the run")
        if found != manifest:
            raise InputError(
                f"{path}: holds a run whose input has changed since (the section, the options, "
                "the number of samples, the seed or the version); give another folder"
            )

    def _load(self, name: str) -> Any:
        try:
            return json.loads((self.path / name).read_bytes())
        except (FileNotFoundError, ValueError):
            return None

    def _store(self, name: str, content: Any) -> None:
        with replacing(self.path / name) as scratch:
            scratch.write_text(json.dumps(content), encoding="ascii")

    def read(self, number: int) -> Chunk | None:
        """A chunk that is absent or broken is simply computed again."""
        stored = self._load(f"chunk-{number:06}.json")
        whole = isinstance(stored, dict) and stored.get("checksum") == fingerprint(
            stored.get("chunk")
        )
        return stored["chunk"] if whole else None

    def write(self, number: int, chunk: Chunk) -> None:
        self._store(f"chunk-{number:06}.json", {"checksum": fingerprint(chunk), "chunk": chunk})
