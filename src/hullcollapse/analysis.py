"""Analyse a section: divide it, give its elements their curves, and bend it in both directions."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from hullcollapse import collapse_findings
from hullcollapse.elements.division import Division, Structure
from hullcollapse.elements.elements import Elements
from hullcollapse.errors import InputError, unknown
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import WARNING, Finding
from hullcollapse.lsc.curve_table import YIELD
from hullcollapse.lsc.curves import Curves, build_curves
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method
from hullcollapse.model.section import Section
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.sections.parts import Parts
from hullcollapse.sections.properties import Properties
from hullcollapse.sections.survey import Condition, Survey, compare_conditions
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
    """The moment-curvature curve in one direction of bending. Moments and curvatures are
    magnitudes.

    Attributes
    ----------
    ultimate_moment_kNm : float
        The highest moment, in kNm.
    ultimate_curvature_per_m : float
        The curvature at that moment, in 1/m.
    peak_step : int
        The index of that moment in the arrays of steps.
    peak_passed : bool
        Whether the moment clearly fell after its peak.
    curvature_per_m, moment_kNm : numpy.ndarray
        The curvature in 1/m and the moment in kNm at each step.
    neutral_axis_m : numpy.ndarray
        At each step, the height in m of the neutral axis where it is nearest to the centroid.
    axis_angle_deg : numpy.ndarray
        At each step, the slope of the neutral axis in degrees, positive if it rises to port.
    failure_step : numpy.ndarray
        For each row of `element_table`, the first step at which the element has yielded or passed
        its peak, or −1 if it never does.
    failure_mode : tuple of str or None
        How each element fails, such as "panel buckling", or None if it never does.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> sagging = hc.analyse(hc.example("box-girder")).sagging
    >>> bool(sagging.moment_kNm[sagging.peak_step] == sagging.ultimate_moment_kNm)
    True
    >>> sagging.peak_passed
    True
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
    """Everything that a result was computed from, for the later layers. It is not public."""

    division: Division
    curves: Curves
    fibres: Fibres
    # By direction: the steps, and each compressed element's share of the ultimate moment.
    paths: dict[str, Path]
    shares: dict[str, Floats]

    @property
    def structure(self) -> Structure:
        return self.division.structure

    @property
    def elements(self) -> Elements:
        """The elements as the curves saw them, which includes the sea's pressure."""
        return self.curves.elements

    @property
    def parts(self) -> Parts:
        return self.division.parts

    @property
    def family(self) -> CurveFamily:
        return self.curves.table.family


@dataclass(frozen=True)
class BestEstimate:
    """The ultimate moments by the method that agrees best with finite elements.

    Attributes
    ----------
    method : str
        The name of that method, which is "calibrated".
    hogging_kNm, sagging_kNm : float
        Its ultimate moments, in kNm.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> hc.analyse(hc.example("box-girder")).best_estimate.method
    'calibrated'
    """

    method: str
    hogging_kNm: float
    sagging_kNm: float


@dataclass(frozen=True, eq=False)
class Result(HasFindings, ShownInNotebooks):
    """The ultimate strength of a section, as `analyse` returns it.

    Attributes
    ----------
    name : str
        The name of the section.
    section : Properties
        The properties of the section as it was analysed, after any damage.
    hogging, sagging : Bending
        The moment-curvature curve and the ultimate moment in each direction.
    bendings : dict of str to Bending
        The same two, by the keys "hogging" and "sagging".
    method : Method
        The options that were used.
    angle_deg : float
        The angle by which the moment was turned, in degrees.
    damage : str or None
        The name of the damage case, if there was one.
    intact : Result or None
        With a damage, the result for the intact section.
    residual_strength : dict of str to float, or None
        With a damage, the damaged ÷ the intact ultimate moment, by direction.
    survey : Survey or None
        With gauged scantlings, a comparison of the ship as gauged and as built.
    best_estimate : BestEstimate or None
        The moments with the calibrated curves. Where those curves are not validated it is None,
        and the note `no-best-estimate` says why.
    warnings, notes : tuple of str
        The texts of the findings. Read the warnings before you use the moments.
    findings : tuple of Finding
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> result = hc.analyse(hc.example("double-hull-tanker"), damage="grounding")
    >>> result.damage, result.residual_strength["hogging"] < 1
    ('grounding', True)
    """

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
            direction: bending.ultimate_moment_kNm
            / self.intact.bendings[direction].ultimate_moment_kNm
            for direction, bending in self.bendings.items()
        }


def analyse(
    structure: Structure,
    overrides: Method,
    angle: float = 0.0,
    damage: str | Damage | None = None,
    runner: Runner = THIS_MACHINE,
) -> Result:
    """Analyse with the method of the section and the `overrides`. `angle` is in degrees."""
    if not math.isfinite(angle):
        raise InputError(f"the angle should be a number of degrees (found {angle})")
    method, case = (
        structure.section.method.overridden(overrides),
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
    section, method = result.solution.structure.section, result.method
    case = result.solution.division.damage
    if result.solution.family.slow:
        return
    names = [panel.name for panel in section.panels if panel.element == "plate"]
    panels = [p.changed(element=None) if p.element == "plate" else p for p in section.panels]
    division = Structure(section.changed(panels=panels)).divide(method, case)
    usual = solve(division, method.changed(strict=False), result.angle_deg)
    yield from collapse_findings.plate_gains(result.solution.paths, usual.solution.paths, names)


def _surveyed(result: Result, runner: Runner) -> Result:
    """Add the comparison of a gauged section with the same section as built."""

    def condition(analysed: Result) -> Condition:
        moments = {
            direction: bending.ultimate_moment_kNm
            for direction, bending in analysed.bendings.items()
        }
        return analysed.solution.parts, analysed.section, moments

    method = result.method.changed(scantlings="gross")
    new = solve(result.solution.structure.divide(method), method, result.angle_deg, runner=runner)
    reported = {finding.code for finding in result.findings}
    as_built = Findings(
        finding
        for finding in new.findings
        if finding.level == WARNING and finding.code not in reported
    )
    findings = Findings(result.findings) + as_built.within("As built: ")
    survey = compare_conditions(condition(new), condition(result.intact or result))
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


def ultimate_moments(curves: Curves, method: Method) -> dict[str, float]:
    """The ultimate moments in N mm, quickly and without findings, to choose what to analyse."""
    section = fibres_of(curves)
    fibres = replace(section, area=section.area[None], curve=section.curve[None])
    steps, free_neutral_axis = coarse_steps(method), not method.fixed_axis
    return {
        direction: float(peaks(fibres, compressed_side(direction), steps, free_neutral_axis)[0][0])
        for direction in DIRECTIONS
    }


def collapse(
    division: Division,
    curves: Curves,
    method: Method,
    angle: float = 0.0,
    intact: Result | None = None,
) -> tuple[Solution, Findings]:
    """Bend the section in both directions, and report how far the moments can be trusted."""
    fibres, findings = fibres_of(curves), division.findings + curves.findings

    def bent(chosen: Curves, direction: str) -> Path:
        side = compressed_side(direction, angle)
        return bend(
            fibres if chosen is curves else fibres_of(chosen),
            side,
            method.steps,
            not method.fixed_axis,
        )

    paths = {direction: bent(curves, direction) for direction in DIRECTIONS}
    for direction, path in paths.items():
        findings += Findings(collapse_findings.path_findings(path, direction, method))
        findings += Findings(collapse_findings.past_tables(path, fibres, curves, method, direction))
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
    return Solution(division, curves, fibres, paths, shares), findings


def solve(
    division: Division,
    method: Method,
    angle: float = 0.0,
    intact: Result | None = None,
    runner: Runner = THIS_MACHINE,
) -> Result:
    """Give a divided section its curves, and bend it. `intact` is the result without its damage."""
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
