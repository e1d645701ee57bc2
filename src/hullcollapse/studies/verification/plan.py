"""The shell models that a verification needs, and what they leave out."""

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hullcollapse.analysis import DIRECTIONS, Result, analyse, compressed_side
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, counted, unknown
from hullcollapse.fe.hull import cost
from hullcollapse.fe.hull.section import SectionModel, section_model
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.running.runner import THIS_MACHINE, Runner

# Shells each way ÷ the usual number.
REFINED = (0.67, 1.0, 1.5)

_LEFT_OUT = FindingType(
    "fe-leaves-out",
    WARNING,
    "the shell model has no residual stress or pressure",
    "The shell model has no {what}, so its moment may be too high.",
)


@dataclass(frozen=True, eq=False)
class Plan:
    """`models` are by direction and fineness, the finest last."""

    smith: Result
    models: dict[tuple[str, float], SectionModel]
    findings: Findings


def plan(
    structure: Structure,
    asked: Method,
    direction: str | None,
    damage: str | Damage | None,
    angle: float,
    refine: bool,
    runner: Runner = THIS_MACHINE,
) -> Plan:
    section = structure.section
    if section.elements:
        raise InputError(
            "an element table does not say how its steel is joined, so it has no shell model; "
            "give the section as panels, or analyse the table with --curve fe"
        )
    if direction not in (None, *DIRECTIONS):
        raise InputError(unknown("direction", str(direction), DIRECTIONS))
    smith = analyse(structure, asked, angle, damage, runner)
    method, case = smith.method, smith.solution.division.damage
    edges, stiffeners, steel, _ = structure.with_damage(method, case)
    symmetric, models = section.symmetric and not case and angle % 180 == 0, {}
    for way in [direction] if direction else DIRECTIONS:
        for fineness in REFINED if refine else (1.0,):
            sizes, side = Sizes(method.initial_deflection, fineness), compressed_side(way, angle)
            side = complex(round(side.real, 12), round(side.imag, 12))
            models[way, fineness] = section_model(
                edges, stiffeners, steel, side, sizes, symmetric, not method.fixed_axis
            )
        # The smallest models cannot be coarser, and a twin would look like convergence.
        if refine and len({models[way, one].model.shell_count for one in REFINED[:2]}) == 1:
            del models[way, REFINED[0]]
    # What is told of the curves or their path must not be taken for the shells'.
    of_section = {one.code for one in smith.solution.division.findings}
    own = Findings(
        one if one.code in of_section else one.within("By Smith's method: ")
        for one in smith.findings
    )
    told = Findings(finding for model in models.values() for finding in model.findings)
    return Plan(smith, models, told + Findings(_left_out(smith)) + own)


def _left_out(smith: Result) -> Iterator[Finding]:
    elements = smith.solution.curves.elements
    if Settings.of(elements, smith.method).welded.any():
        yield _LEFT_OUT(name="residual_stress", what="residual stress")
    if elements.pressure.any():
        yield _LEFT_OUT(name="pressure", what="lateral pressure")


def forecast(models: Sequence[Model], cores: int) -> str:
    """How large the models are, and roughly how long they take."""
    largest = max(models, key=lambda model: model.shell_count)
    times, unknowns = [*map(cost.seconds, models)], largest.shell_count * cost.FREEDOMS_TO_SHELL
    return (
        f"{counted(len(models), 'model')} of {'up to ' * (len(models) > 1)}"
        f"{largest.shell_count:,} shells, some {_rounded(unknowns):,.0f} unknowns: roughly "
        f"{_duration(max(*times, sum(times) / cores))} on {counted(cores, 'core')}, and "
        f"{_rounded(cost.gigabytes(largest)):g} GB of memory for a run."
    )


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


def _duration(seconds: float) -> str:
    for unit, size, most in (("second", 1, 90), ("minute", 60, 90), ("hour", 3600, 48)):
        if seconds < most * size:
            return counted(math.ceil(_rounded(seconds / size)), unit)
    return counted(round(seconds / 86_400), "day")


def cores_that_fit(models: Sequence[Model], cores: int) -> int:
    """As many as leave each run its memory."""
    try:
        memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    except (AttributeError, ValueError, OSError):
        return cores
    needed = max(cost.gigabytes(model) for model in models)
    if needed > memory:
        raise InputError(
            f"a run needs some {_rounded(needed):g} GB of memory, and this machine has "
            f"{memory:.0f}; give --write-only for a larger one, or analyse with --curve fe"
        )
    return cores if needed * min(cores, len(models)) < memory else int(memory / needed)
