"""A section and a method give a result."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from hullcollapse import collapse_findings
from hullcollapse.elements.division import Division, Structure
from hullcollapse.errors import InputError, unknown
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import WARNING, Finding
from hullcollapse.lsc.curve_table import YIELD
from hullcollapse.lsc.curves import Curves, build_curves
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.sections.properties import Properties
from hullcollapse.sections.survey import Condition, Survey, compared
from hullcollapse.solver.smith import Fibres, Path, bend, peaks, strain_ratios
from hullcollapse.utilities.arrays import Floats, Integers, Mask
from hullcollapse.utilities.hooks import ShownInNotebooks
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE

DIRECTIONS = ("hogging", "sagging")
TENSION = "yield in tension"
_BLOCK = 32
_COARSE_STEPS = 10


@dataclass(frozen=True, eq=False)
class Bending:
    """One direction of bending, step by step. Moments and curvatures are magnitudes.

    `neutral_axis_m` is the height of the axis where it is nearest to the section's centroid, and
    `axis_angle_deg` its slope, rising to port. For each element, `failure_step` is the first step
    at which it has yielded or passed its peak (−1 if it never does), and `failure_mode` says how.
    """

    ultimate_moment_kNm: float
    ultimate_curvature_per_m: float
    peak_step: int
    peak_passed: bool
    curvature_per_m: Floats = field(repr=False)
    moment_kNm: Floats = field(repr=False)
    neutral_axis_m: Floats = field(repr=False)
    axis_angle_deg: Floats = field(repr=False)
    failure_step: Integers = field(repr=False)
    failure_mode: tuple[str | None, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Solution:
    """All that a result was found from, for the layers that build on it. It is not public."""

    division: Division
    curves: Curves
    fibres: Fibres
    # By direction: the steps, and each shortened element's share of the ultimate moment.
    paths: dict[str, Path]
    shares: dict[str, Floats]


@dataclass(frozen=True)
class BestEstimate:
    """The ultimate moments by the `method` that agrees best with finite elements."""

    method: str
    hogging_kNm: float
    sagging_kNm: float


@dataclass(frozen=True, eq=False)
class Result(HasFindings, ShownInNotebooks):
    """The ultimate strength of a section. With damage, `intact` is the undamaged result. With
    gauged scantlings, `survey` compares the ship with the new one. `best_estimate` is None where
    the calibrated curves are not validated, and the note `no-best-estimate` then says why."""

    name: str
    section: Properties
    hogging: Bending
    sagging: Bending
    method: Method
    angle_deg: float
    damage: str | None
    intact: "Result | None" = field(repr=False)
    solution: Solution = field(repr=False)
    survey: Survey | None = field(default=None, repr=False)
    best_estimate: BestEstimate | None = None

    @property
    def bendings(self) -> dict[str, Bending]:
        return {"hogging": self.hogging, "sagging": self.sagging}

    @property
    def residual_strength(self) -> dict[str, float] | None:
        """Damaged ÷ intact ultimate moment, by direction."""
        if self.intact is None:
            return None
        return {
            way: bending.ultimate_moment_kNm / self.intact.bendings[way].ultimate_moment_kNm
            for way, bending in self.bendings.items()
        }


def analyse(
    structure: Structure,
    asked: Method,
    angle: float = 0.0,
    damage: str | Damage | None = None,
    runner: Runner = THIS_MACHINE,
) -> Result:
    if not math.isfinite(angle):
        raise InputError(f"the angle should be a number of degrees (found {angle})")
    method, case = (
        structure.section.method.overridden(asked),
        find_damage(structure.section, damage),
    )
    intact = solve(structure.divide(method), method, angle, runner=runner)
    result = (
        solve(structure.divide(method, case), method, angle, intact, runner) if case else intact
    )
    if any(panel.element == "plate" for panel in structure.section.panels):
        result = replace(result, findings=(*result.findings, *_raised_by_plate(result)))
    return (
        _surveyed(result, runner) if method.scantlings == "gauged" and structure.gauged else result
    )


def _raised_by_plate(result: Result) -> Iterator[Finding]:
    """Measure what `element = "plate"` adds, since a user takes it for a conservative choice."""
    section, method = result.solution.division.structure.section, result.method
    case = result.solution.division.damage
    if result.solution.curves.table.family.slow:
        return
    names = [panel.name for panel in section.panels if panel.element == "plate"]
    panels = [p.changed(element=None) if p.element == "plate" else p for p in section.panels]
    division = Structure(section.changed(panels=panels)).divide(method, case)
    usual = solve(division, method.changed(strict=False), result.angle_deg)
    yield from collapse_findings.plate_gains(result.solution.paths, usual.solution.paths, names)


def _surveyed(result: Result, runner: Runner) -> Result:
    def condition(one: Result) -> Condition:
        moments = {way: bending.ultimate_moment_kNm for way, bending in one.bendings.items()}
        return one.solution.division.parts, one.section, moments

    method = result.method.changed(scantlings="gross")
    new = solve(
        result.solution.division.structure.divide(method), method, result.angle_deg, runner=runner
    )
    told = {finding.code for finding in result.findings}
    own = Findings(one for one in new.findings if one.level == WARNING and one.code not in told)
    findings = Findings(result.findings) + own.within("As built: ")
    survey = compared(condition(new), condition(result.intact or result))
    return replace(result, survey=survey, findings=findings.items)


def failing_by_yield(bending: Bending) -> Mask:
    """The elements that yield, in tension or compression. The others buckle, if they fail."""
    return np.array([mode in (TENSION, YIELD) for mode in bending.failure_mode])


def find_damage(section: Section, damage: str | Damage | None) -> Damage | None:
    if not isinstance(damage, str):
        return damage
    for case in section.damage:
        if case.name.casefold() == damage.strip().casefold():
            return case
    raise InputError(unknown("damage case", damage, [case.name for case in section.damage]))


def fibres_of(curves: Curves) -> Fibres:
    e, tables = curves.elements, curves.table.with_tension
    return Fibres(e.y, e.z, e.area, e.yield_stress, e.modulus, curves.row, *tables)


def compressed_side(direction: str, angle: float = 0.0) -> complex:
    """The direction y + iz of the side that the moment shortens."""
    return (1j if direction == "sagging" else -1j) * cmath.exp(-1j * math.radians(angle))


def coarse_steps(method: Method) -> int:
    """Where only the peak is wanted. It is refined afterwards, so the walk to it can be coarse."""
    return method.steps if "steps" in method.model_fields_set else _COARSE_STEPS


def ultimate_moments(curves: Curves, method: Method) -> dict[str, float]:
    """In N mm, and with no word on how far to trust them: for choosing what to analyse."""
    one = fibres_of(curves)
    fibres = replace(one, area=one.area[None], curve=one.curve[None])
    steps, free_neutral_axis = coarse_steps(method), not method.fixed_axis
    return {
        way: float(peaks(fibres, compressed_side(way), steps, free_neutral_axis)[0][0])
        for way in DIRECTIONS
    }


def collapse(
    division: Division,
    curves: Curves,
    method: Method,
    angle: float = 0.0,
    intact: Result | None = None,
) -> tuple[Solution, Findings]:
    """Both bendings, and how far to trust them."""
    fibres, findings = fibres_of(curves), division.findings + curves.findings

    def bent(own: Curves, direction: str) -> Path:
        side = compressed_side(direction, angle)
        return bend(
            fibres if own is curves else fibres_of(own), side, method.steps, not method.fixed_axis
        )

    paths = {direction: bent(curves, direction) for direction in DIRECTIONS}
    for direction, path in paths.items():
        findings += Findings(collapse_findings.path_findings(path, direction, method))
        findings += Findings(collapse_findings.past_tables(path, fibres, curves, method, direction))
    shares = {way: collapse_findings.moment_shares(fibres, path) for way, path in paths.items()}
    findings = findings.weighed(shares) + Findings(
        collapse_findings.hard_corner_warnings(curves, shares)
    )
    findings += Findings(collapse_findings.extrapolation(curves, paths, shares, bent))
    if intact and division.damage:
        findings += Findings(
            collapse_findings.gains(paths, intact.solution.paths, division.damage.name)
        )
    return Solution(division, curves, fibres, paths, shares), findings


def solve(
    division: Division,
    method: Method,
    angle: float = 0.0,
    intact: Result | None = None,
    runner: Runner = THIS_MACHINE,
) -> Result:
    curves = build_curves(division.elements, method, angle, runner)
    solution, findings = collapse(division, curves, method, angle, intact)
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
        method,
        angle,
        division.damage.name if division.damage else None,
        intact,
        solution,
        findings=findings.items,
    )


def _bending(path: Path, fibres: Fibres, curves: Curves, centroid: complex) -> Bending:
    step, pulled = np.full(len(fibres.y), -1), np.zeros(len(fibres.y), bool)
    # In blocks, so that memory does not grow with steps × elements.
    for start in range(0, len(path.plane), _BLOCK):
        strain = strain_ratios(fibres, path.plane[start : start + _BLOCK])
        failed = curves.past_peak(strain)
        new = np.flatnonzero((step < 0) & failed.any(axis=0))
        first = failed[:, new].argmax(axis=0)
        step[new], pulled[new] = start + first, strain[first, new] < 0
    modes = np.where(step < 0, None, np.where(pulled, TENSION, curves.table.mode[curves.row]))  # type: ignore[call-overload]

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
