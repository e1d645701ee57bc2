"""Forecast the time and memory of a verification, and recommend the quicker solver."""

import math

from hullcollapse.errors import InputError, counted
from hullcollapse.fe.runs import all_cached
from hullcollapse.fe.solvers import CALCULIX, FINITE_STRIPS
from hullcollapse.running.local import machine_gigabytes
from hullcollapse.running.runner import Runner
from hullcollapse.studies.verification.plan import Plan

# The finite strips are recommended if CalculiX would take longer than this.
_LONG_SECONDS = 600


def forecast(plan: Plan, runner: Runner) -> str:
    """Return a sentence on the size of the models, and on their likely run time and memory."""
    solver, up_to = plan.solver, "up to " if len(plan.models) > 1 else ""
    elements = max(solver.element_count(model) for model in plan.shell_models)
    unknowns = max(cost.unknowns for cost in plan.costs)
    return (
        f"{counted(len(plan.models), 'model')} of {up_to}{counted(elements, solver.element)} and "
        f"about {_rounded(unknowns):,.0f} unknowns: {solver.title} needs {needs(plan, runner)}."
    )


def recommendation(plan: Plan, runner: Runner) -> str:
    """Return the advice to use the finite strips if CalculiX would be slow, or else nothing."""
    if plan.solver is not CALCULIX or _seconds(plan, runner) <= _LONG_SECONDS:
        return ""
    if all_cached(plan.shell_models, plan.solver):
        return ""
    return f"This is a long run. To shorten it, {_use_strips(plan, runner)}."


def cores_that_fit(plan: Plan, runner: Runner) -> int:
    """Return how many cores to use, so that the runs do not exceed this machine's memory."""
    check_memory(plan, runner)
    return _cores(plan, runner)


def check_memory(plan: Plan, runner: Runner) -> None:
    """Raise `InputError` if even one run would not fit in this machine's memory."""
    if _cores(plan, runner):
        return
    if plan.solver is CALCULIX:
        advice = f"{_use_strips(plan, runner)}; or write the input decks for a larger machine"
    else:
        advice = 'use a larger machine, or analyse with curve = "fe"'
    raise InputError(
        f"a run in {plan.solver.title} needs about {_rounded(_gigabytes(plan)):g} GB of memory, "
        f"but this machine has {machine_gigabytes():.0f} GB; {advice}"
    )


def _use_strips(plan: Plan, runner: Runner) -> str:
    of_strips = needs(plan.with_solver(FINITE_STRIPS), runner)
    return f"set `solver` to {FINITE_STRIPS.name}, which needs {of_strips}"


def needs(plan: Plan, runner: Runner) -> str:
    """Return the likely time and memory in words, as in "roughly 3 minutes on 2 cores, and ..."."""
    cores = counted(_at_once(plan, runner), "worker" if runner.scheduler else "core")
    return (
        f"roughly {_duration(_seconds(plan, runner))} on {cores}, and "
        f"{_rounded(_gigabytes(plan)):g} GB of memory per run"
    )


def _seconds(plan: Plan, runner: Runner) -> float:
    times = [cost.seconds for cost in plan.costs]
    return max(*times, sum(times) / _at_once(plan, runner))


def _at_once(plan: Plan, runner: Runner) -> int:
    """The number of runs at a time. A cluster is assumed to have a worker for each."""
    count = len(plan.models)
    return count if runner.scheduler else min(count, _cores(plan, runner) or runner.cores)


def _gigabytes(plan: Plan) -> float:
    return max(cost.gigabytes for cost in plan.costs)


def _cores(plan: Plan, runner: Runner) -> int:
    """The runner's cores, or fewer if their runs would not fit in the memory together."""
    memory, required = machine_gigabytes(), _gigabytes(plan)
    if runner.scheduler or required * min(runner.cores, len(plan.models)) < memory:
        return runner.cores
    return int(memory / required)


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


def _duration(seconds: float) -> str:
    for unit, size, maximum in (("second", 1, 90), ("minute", 60, 90), ("hour", 3600, 48)):
        if seconds < maximum * size:
            return counted(math.ceil(_rounded(seconds / size)), unit)
    return counted(round(seconds / 86_400), "day")
