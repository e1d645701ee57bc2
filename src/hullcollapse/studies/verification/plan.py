"""Build the shell finite element models for a verification, and estimate their cost."""

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hullcollapse.analysis import analyse, compressed_side
from hullcollapse.elements.division import Structure
from hullcollapse.errors import InputError, counted, unknown
from hullcollapse.fe.calculix import cost
from hullcollapse.fe.hull.section import SectionModel, section_model
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.running.runner import THIS_MACHINE, Runner

# The meshes of a convergence study. Fineness is the number of shell elements in each direction,
# relative to the default mesh.
_FINENESSES = (0.67, 1.0, 1.5)

_LEFT_OUT = FindingType(
    "fe-leaves-out",
    WARNING,
    "the finite element model leaves out residual stress or pressure (`name`)",
    "The finite element model has no {what}, so its ultimate moment may be too high.",
)


@dataclass(frozen=True, eq=False)
class Plan:
    """A verification that is ready to run, with the result of Smith's method.

    The keys of `models` are (direction, fineness). In each direction, the finest mesh comes last.
    """

    smith: Result
    models: dict[tuple[str, float], SectionModel]
    findings: Findings


def plan(
    structure: Structure,
    overrides: Method,
    direction: str | None,
    damage: str | Damage | None,
    angle: float,
    refine: bool,
    runner: Runner = THIS_MACHINE,
) -> Plan:
    """Analyse the section by Smith's method, and build a model for each direction and mesh."""
    section = structure.section
    if section.elements:
        raise InputError(
            "an element table does not say how its elements are joined, so no finite element model "
            'can be built; give the section as panels, or analyse the table with curve = "fe"'
        )
    if direction not in (None, *DIRECTIONS):
        raise InputError(unknown("direction", str(direction), DIRECTIONS))
    directions = [direction] if direction else DIRECTIONS
    smith = analyse(structure, overrides, angle, damage, runner)
    method, case = smith.method, smith.solution.division.damage
    edges, stiffeners, scantlings, _ = structure.with_damage(method, case)
    symmetric, models = section.symmetric and not case and angle % 180 == 0, {}
    for direction in directions:
        for fineness in _FINENESSES if refine else (1.0,):
            sizes = Sizes(method.initial_deflection, fineness)
            side = compressed_side(direction, angle)
            side = complex(round(side.real, 12), round(side.imag, 12))
            models[direction, fineness] = section_model(
                edges, stiffeners, scantlings, side, sizes, symmetric, not method.fixed_axis
            )
        if refine:
            # The smallest models cannot be made coarser. Two identical meshes would give the false
            # impression that the result has converged.
            coarse, default = (models[direction, fineness].model for fineness in _FINENESSES[:2])
            if coarse.shell_count == default.shell_count:
                del models[direction, _FINENESSES[0]]
    # Findings on the load-shortening curves or the moment-curvature path are labelled, so that they
    # are not mistaken for findings on the finite element model.
    section_codes = {finding.code for finding in smith.solution.division.findings}
    smith_findings = Findings(
        finding if finding.code in section_codes else finding.within("By Smith's method: ")
        for finding in smith.findings
    )
    model_findings = Findings(finding for model in models.values() for finding in model.findings)
    return Plan(smith, models, model_findings + Findings(_left_out(smith)) + smith_findings)


def _left_out(smith: Result) -> Iterator[Finding]:
    elements = smith.solution.elements
    if Settings.of(elements, smith.method).welded.any():
        yield _LEFT_OUT(name="residual_stress", what="residual stress")
    if elements.pressure.any():
        yield _LEFT_OUT(name="pressure", what="lateral pressure")


def forecast(models: Sequence[Model], cores: int) -> str:
    """Return a sentence on the size of the models, and on their likely run time and memory."""
    largest = max(models, key=lambda model: model.shell_count)
    times, unknowns = [*map(cost.seconds, models)], cost.unknowns(largest)
    up_to = "up to " if len(models) > 1 else ""
    return (
        f"{counted(len(models), 'model')} of {up_to}{largest.shell_count:,} shell elements and "
        f"about {_rounded(unknowns):,.0f} unknowns: roughly "
        f"{_duration(max(*times, sum(times) / cores))} on {counted(cores, 'core')}, and "
        f"{_rounded(cost.gigabytes(largest)):g} GB of memory per run."
    )


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


def _duration(seconds: float) -> str:
    for unit, size, maximum in (("second", 1, 90), ("minute", 60, 90), ("hour", 3600, 48)):
        if seconds < maximum * size:
            return counted(math.ceil(_rounded(seconds / size)), unit)
    return counted(round(seconds / 86_400), "day")


def cores_that_fit(models: Sequence[Model], cores: int) -> int:
    """Return how many of the `cores` can run at once without exceeding this machine's memory."""
    try:
        memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9
    except (AttributeError, ValueError, OSError):
        return cores
    required = max(cost.gigabytes(model) for model in models)
    if required > memory:
        raise InputError(
            f"a run needs about {_rounded(required):g} GB of memory, but this machine has "
            f"{memory:.0f} GB; write the input decks and run them on a larger machine, or analyse "
            'with curve = "fe"'
        )
    return cores if required * min(cores, len(models)) < memory else int(memory / required)
