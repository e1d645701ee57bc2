"""Analyse a section: divide it, give its elements their curves, and bend it in both directions."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from numbers import Real

import numpy as np

from hullcollapse import collapse_findings
from hullcollapse.elements.division import Division, Structure
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, Finding
from hullcollapse.lsc.curves import Curves, as_run, build_curves
from hullcollapse.lsc.shear.limits import beyond_comparison, near_capacity
from hullcollapse.lsc.shear.sheared_section import ShearedSection
from hullcollapse.model.damage import Damage, named_damage
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.result import (
    DIRECTIONS,
    TENSION,
    AppliedShear,
    Bending,
    Result,
    Solution,
    shear_force,
)
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.sections.survey import Condition, compare_conditions
from hullcollapse.solver.smith import Fibres, Path, bend, peaks, strain_ratios
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE

_BLOCK = 32
_COARSE_STEPS = 10


def analyse(
    structure: Structure,
    overrides: Method,
    angle: float = 0.0,
    damage: str | Damage | None = None,
    runner: Runner = THIS_MACHINE,
    shear_kN: float = 0.0,
) -> Result:
    """Analyse with the method of the section and the `overrides`. `angle` is in degrees."""
    if not math.isfinite(angle):
        raise InputError(f"the angle should be a number of degrees (found {angle})")
    if isinstance(shear_kN, bool) or not isinstance(shear_kN, Real) or not math.isfinite(shear_kN):
        raise InputError(f"the shear force should be a number of kN (found {shear_kN!r})")
    method, case = (
        structure.section.method.overridden(overrides),
        find_damage(structure.section, damage),
    )
    result = solve(structure.divide(method), method, angle, None, runner, shear_kN)
    if case:
        result = solve(structure.divide(method, case), method, angle, result, runner, shear_kN)
    if any(panel.element == "plate" for panel in structure.section.panels):
        result = replace(result, findings=(*result.findings, *_raised_by_plate(result)))
    return (
        _surveyed(result, runner) if method.scantlings == "gauged" and structure.gauged else result
    )


def _raised_by_plate(result: Result) -> Iterator[Finding]:
    """Measure what `element = "plate"` adds, since a user takes it for a conservative choice."""
    section, method = result.solution.structure.section, result.method
    case = result.solution.division.damage
    if result.solution.family.slow:
        return
    names = [panel.name for panel in section.panels if panel.element == "plate"]
    panels = [p.changed(element=None) if p.element == "plate" else p for p in section.panels]
    division = Structure(section.changed(panels=panels)).divide(method, case)
    lenient = method.changed(strict=False)
    usual = solve(division, lenient, result.angle_deg)
    # The setting is judged without shear, because it may also change the shear capacity.
    as_set = solve(result.solution.division, lenient, result.angle_deg) if result.shear else result
    yield from collapse_findings.plate_gains(as_set.solution.paths, usual.solution.paths, names)


def _surveyed(result: Result, runner: Runner) -> Result:
    """Add the comparison of a gauged section with the same section as built."""

    def condition(analysed: Result) -> Condition:
        moments = {
            direction: bending.ultimate_moment_kNm
            for direction, bending in analysed.bendings.items()
        }
        return analysed.solution.parts, analysed.section, moments

    method = result.method.changed(scantlings="gross")
    division = result.solution.structure.divide(method)
    new = solve(division, method, result.angle_deg, None, runner, shear_force(result))
    reported = {finding.code for finding in result.findings}
    as_built = Findings(
        finding
        for finding in new.findings
        if finding.level == WARNING and finding.code not in reported
    )
    findings = Findings(result.findings) + as_built.within("As built: ")
    survey = compare_conditions(condition(new), condition(result.intact or result))
    return replace(result, survey=survey, findings=findings.items)


def find_damage(section: Section, damage: str | Damage | None) -> Damage | None:
    """The damage itself, or the section's case of that name, or the one with those corners."""
    return named_damage(section.damage, damage) if isinstance(damage, str) else damage


def fibres_of(curves: Curves) -> Fibres:
    elements, tables = curves.elements, curves.table.with_tension
    return Fibres(
        elements.y,
        elements.z,
        elements.area,
        elements.yield_stress,
        elements.modulus,
        curves.row,
        *tables,
    )


def compressed_side(direction: str, angle: float = 0.0) -> complex:
    """The direction y + iz of the side that the moment compresses."""
    return (1j if direction == "sagging" else -1j) * cmath.exp(-1j * math.radians(angle))


def coarse_steps(method: Method) -> int:
    """The steps where only the peak is wanted. The peak is refined, so they can be coarse."""
    return method.steps if "steps" in method.model_fields_set else _COARSE_STEPS


def ultimate_moments(curves: Curves, method: Method, angle: float = 0.0) -> dict[str, float]:
    """The ultimate moments in N mm, quickly and without findings, to choose what to analyse."""
    section = fibres_of(curves)
    fibres = replace(section, area=section.area[None], curve=section.curve[None])
    steps, free_neutral_axis = coarse_steps(method), not method.fixed_axis
    sides = {direction: compressed_side(direction, angle) for direction in DIRECTIONS}
    return {
        direction: float(peaks(fibres, side, steps, free_neutral_axis)[0][0])
        for direction, side in sides.items()
    }


def collapse(
    division: Division,
    curves: Curves,
    method: Method,
    angle: float = 0.0,
    intact: Result | None = None,
    shear: tuple[ShearedSection, float] | None = None,
) -> tuple[Solution, Findings]:
    """Bend the section in both directions, and report how far the moments can be trusted.

    `shear` is the section in shear and the force in kN, which then reduces the `curves`.
    """

    def loaded(chosen: Curves) -> Curves:
        return shear[0].reduced(chosen, shear[1]) if shear and shear[1] else chosen

    used = loaded(curves)
    fibres, findings = fibres_of(used), division.findings + curves.findings

    def bent(chosen: Curves, direction: str) -> Path:
        side = compressed_side(direction, angle)
        return bend(
            fibres if chosen is curves else fibres_of(loaded(chosen)),
            side,
            method.steps,
            not method.fixed_axis,
        )

    paths = {direction: bent(curves, direction) for direction in DIRECTIONS}
    for direction, path in paths.items():
        findings += Findings(collapse_findings.path_findings(path, direction, method))
        findings += Findings(collapse_findings.past_tables(path, fibres, used, method, direction))
    shares = {
        direction: collapse_findings.moment_shares(fibres, path)
        for direction, path in paths.items()
    }
    findings = findings.weighed(shares) + Findings(
        collapse_findings.hard_corner_warnings(curves, shares)
    )
    findings += Findings(collapse_findings.extrapolation(curves, paths, shares, bent))
    if intact and division.damage:
        findings += Findings(
            collapse_findings.gains(paths, intact.solution.paths, division.damage.name)
        )
    return Solution(division, used, fibres, paths, shares), findings


def solve(
    division: Division,
    method: Method,
    angle: float = 0.0,
    intact: Result | None = None,
    runner: Runner = THIS_MACHINE,
    shear_kN: float = 0.0,
) -> Result:
    """Give a divided section its curves, and bend it. `intact` is the result without its damage."""
    # The force is checked first, because the curves may take long.
    sheared, applied = ShearedSection(division, method, angle) if shear_kN else None, None
    if sheared:
        sheared.refuse_beyond_capacity(shear_kN)
    curves = build_curves(division.elements, method, angle, runner)
    solution, findings = collapse(
        division, curves, method, angle, intact, (sheared, shear_kN) if sheared else None
    )
    if sheared:
        applied = _applied_shear(sheared, float(shear_kN), curves, solution)
        findings += beyond_comparison(sheared, curves) + Findings(near_capacity(sheared, shear_kN))
    centroid = complex(division.properties.centroid_y_m, division.properties.neutral_axis_m)
    bendings = [
        _bending(path, solution.fibres, solution.curves, centroid * METRE)
        for path in solution.paths.values()
    ]
    return Result(
        division.name,
        division.properties,
        bendings[0],
        bendings[1],
        as_run(method, runner),
        angle,
        division.damage.name if division.damage else None,
        intact,
        solution,
        shear=applied,
        findings=findings.items,
    )


def _applied_shear(
    sheared: ShearedSection, force_kN: float, curves: Curves, solution: Solution
) -> AppliedShear:
    """Compare the solution with that of the `curves`, which are without shear."""
    paths = collapse(sheared.division, curves, sheared.method, sheared.angle)[0].paths
    return AppliedShear(
        force_kN,
        float(abs(force_kN) * sheared.stress.max()),
        sheared.capacity_kN,
        sheared.panel,
        sheared.mode,
        {direction: path.ultimate / KILONEWTON_METRE for direction, path in paths.items()},
        {
            direction: solution.paths[direction].ultimate / path.ultimate
            for direction, path in paths.items()
        },
    )


def _bending(path: Path, fibres: Fibres, curves: Curves, centroid: complex) -> Bending:
    step, in_tension = np.full(len(fibres.y), -1), np.zeros(len(fibres.y), bool)
    # In blocks, so that memory does not grow with steps × elements.
    for start in range(0, len(path.plane), _BLOCK):
        strain = strain_ratios(fibres, path.plane[start : start + _BLOCK])
        failed = curves.past_peak(strain)
        new = np.flatnonzero((step < 0) & failed.any(axis=0))
        first = failed[:, new].argmax(axis=0)
        step[new], in_tension[new] = start + first, strain[first, new] < 0
    modes = np.where(step < 0, None, np.where(in_tension, TENSION, curves.table.mode[curves.row]))  # type: ignore[call-overload]

    nearest, slope = path.neutral_axis(centroid)
    tilt = np.round((np.degrees(np.angle(slope)) % 180) - 90, 9) + 0.0
    curvature, moment = path.curvature * METRE, path.moment / KILONEWTON_METRE
    height = nearest.imag / METRE
    for array in (curvature, moment, height, tilt, step):
        array.flags.writeable = False
    return Bending(
        ultimate_moment_kNm=float(moment[path.peak]),
        ultimate_curvature_per_m=float(curvature[path.peak]),
        peak_step=path.peak,
        peak_passed=path.passed_peak,
        curvature_per_m=curvature,
        moment_kNm=moment,
        neutral_axis_m=height,
        axis_angle_deg=tilt,
        failure_step=step,
        failure_mode=tuple(modes),
    )
