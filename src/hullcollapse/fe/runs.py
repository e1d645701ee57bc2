"""Run models on this machine's cores or on a cluster, each only if it has not been run before."""

import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import closing
from functools import partial

from hullcollapse.fe import cache
from hullcollapse.fe.history import History
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.solvers import Solver
from hullcollapse.running.chunks import Chunk
from hullcollapse.running.cluster import on_cluster, still_wanted
from hullcollapse.running.runner import THIS_MACHINE, Runner

Runs = Generator[tuple[str, History], None, None]
# Progress is told in this many parts of a run, since one run may take hours.
PARTS = 100
_WAKE_SECONDS = 0.2


def run_models(
    models: Sequence[Model], solver: Solver, runner: Runner = THIS_MACHINE
) -> list[History]:
    """The history of each model, in order. `runner` says where they run, and gets the progress."""
    keys = [solver.cache_key(model) for model in models]
    distinct = dict(zip(keys, models, strict=True))
    found = {key: history for key in distinct if (history := cache.read(key))}
    missing = {key: model for key, model in distinct.items() if key not in found}
    parts, telling = dict.fromkeys(found, 1.0) | dict.fromkeys(missing, 0.0), threading.Lock()

    def reached(key: str, share: float) -> None:
        with telling:
            parts[key] = max(parts[key], share)
            if runner.progress:
                runner.progress(int(PARTS * sum(parts.values())), PARTS * len(parts))

    if missing:
        if not runner.scheduler:
            solver.check_installed()
        cache.check_writable()
        reached(next(iter(missing)), 0.0)
        if runner.scheduler:
            runs = _remote(missing, solver, runner.scheduler)
        else:
            runs = _local(missing, solver, runner.cores, reached)
        with closing(runs):
            for key, history in runs:
                cache.write(key, history)
                found[key] = history
                reached(key, 1.0)
    return [found[key] for key in keys]


def all_cached(models: Sequence[Model], solver: Solver) -> bool:
    """Whether every one of the models has been run before."""
    return all(cache.read(solver.cache_key(model)) for model in models)


def _local(
    models: dict[str, Model], solver: Solver, cores: int, reached: Callable[[str, float], None]
) -> Runs:
    jobs, stopped = min(cores, len(models)), threading.Event()
    threads = cores // jobs

    def run(key: str) -> History:
        def going(history: History) -> bool:
            reached(key, _share_done(history, models[key]))
            return not stopped.is_set()

        return solver.solve(models[key], threads, going)

    pool = ThreadPoolExecutor(jobs)
    try:
        futures = {pool.submit(run, key): key for key in models}
        while futures:
            # On Windows, Ctrl+C does not end a wait. It is noticed only between two of them.
            for future in wait(futures, _WAKE_SECONDS, FIRST_COMPLETED).done:
                yield futures.pop(future), future.result()
    finally:
        stopped.set()
        pool.shutdown(cancel_futures=True)


def _share_done(history: History, model: Model) -> float:
    """A bent model is stopped soon after its peak, mostly some twenty steps in."""
    done = sum(step <= history.steps[-1] for step in model.steps)
    return min(done / (len(model.steps) if model.side is None else 20), 0.95)


def _remote(models: dict[str, Model], solver: Solver, address: str) -> Runs:
    keys, work = list(models), partial(_on_worker, list(models.values()), solver)
    with closing(on_cluster(work, (), range(len(keys)), address)) as finished:
        for number, chunk in finished:
            yield keys[number], History.restored(chunk)


def _on_worker(models: Sequence[Model], solver: Solver, number: int) -> Chunk:
    return solver.solve(models[number], 1, lambda history: still_wanted()).stored()
