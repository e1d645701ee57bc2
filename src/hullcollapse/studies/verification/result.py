"""Run the shell finite element models, and compare their ultimate moments with Smith's method."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from hullcollapse.errors import counted
from hullcollapse.fe.history import MAX_ROTATION, History
from hullcollapse.fe.hull.shape import CollapsedShape, collapsed_shape
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.runs import run_models
from hullcollapse.fe.solvers import FINITE_STRIPS, Solver
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import EITHER_WAY, WARNING, Finding, FindingType
from hullcollapse.model.method import Method
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.running.runner import Runner
from hullcollapse.studies.verification.forecast import cores_that_fit
from hullcollapse.studies.verification.plan import Plan
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE

# The mesh has converged if the last refinement changes the moment by at most this fraction.
_MESH_TOLERANCE = 0.02

_STOPPED = FindingType(
    "fe-stopped-early",
    WARNING,
    "the finite element model stopped before its peak, at the moment `value`, kNm",
    "In {direction}, the model of {mesh} stopped at {value:kNm}, before its peak, "
    "so it gives no ultimate moment. {cause}.",
    "The hull carries at least this moment. Use `refine` to try other meshes, which may reach the "
    "peak.",
)
_NO_PEAK = FindingType(
    "fe-no-peak-moment",
    WARNING,
    "the finite element model's moment (`value`, kNm) had not fallen by the last curvature",
    "In {direction}, the model of {mesh} reached {value:kNm} and had not passed a "
    "peak by the end of its run, so it gives no ultimate moment.",
    "The hull carries at least this moment, at large strains.",
)
_FAILS_UNBENT = FindingType(
    "fe-fails-unbent",
    WARNING,
    "the finite element model found no equilibrium under its pressure or residual stress alone",
    "In {direction}, the model of {mesh} found no equilibrium under its {what} alone, so it gives "
    "no ultimate moment.",
    "The structure may collapse before the hull is bent at all. Check the {what}, and the "
    "scantlings of the most slender panels.",
)
_LARGE_ROTATION = FindingType(
    "fe-section-rotations",
    WARNING,
    "the finite strips rotate by `value` degrees before the peak, beyond their theory's `limit`",
    "In {direction}, parts of the model of {mesh} rotate by {value:.0f}° before the highest "
    "moment, but the theory of the finite strips holds only up to about {limit:.0f}°.",
    f"{EITHER_WAY}. To check it, set `solver` to calculix.",
)
_MESH_NOT_CONVERGED = FindingType(
    "fe-mesh-matters",
    WARNING,
    "the last mesh refinement changed the finite element model's moment by the fraction `value`",
    "In {direction}, the last mesh refinement still changed the moment by {value:%}.",
    "A finer mesh would probably change the moment further, in the same direction.",
)


@dataclass(frozen=True)
class MeshRun:
    """The outcome of one finite element run, for one mesh and one direction of bending.

    Attributes
    ----------
    fineness : float
        The number of shell elements or strips in each direction, relative to the default mesh.
    shells : int
        The number of shell elements in the model, or of strips for the finite strip solver.
    ultimate_moment_kNm : float | None
        The ultimate moment, in kNm. None if the run did not pass a peak.
    highest_moment_kNm : float
        The highest moment that the run reached, in kNm.
    peak_passed : bool
        Whether the moment fell after reaching a peak.
    converged : bool
        False if the solver stopped early, because it did not converge or was interrupted.
    rotation_deg : float | None
        The largest rotation of any strip up to the highest moment, in degrees. None for CalculiX,
        whose theory has no limit on rotations.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder")
    >>> [mesh] = hc.verify(box, direction="hogging", solver="finite-strip").hogging.meshes
    >>> mesh.fineness, mesh.peak_passed
    (1.0, True)
    """

    fineness: float
    shells: int
    ultimate_moment_kNm: float | None
    highest_moment_kNm: float
    peak_passed: bool
    converged: bool
    rotation_deg: float | None


@dataclass(frozen=True, eq=False)
class ShellBending:
    """The finite element result for one direction of bending, from the finest mesh.

    Attributes
    ----------
    ultimate_moment_kNm : float | None
        The ultimate moment, in kNm. None if the run did not pass a peak.
    ultimate_curvature_per_m : float | None
        The curvature at the ultimate moment, in 1/m. None if the run did not pass a peak.
    smith_moment_kNm : float
        The ultimate moment by Smith's method, in kNm.
    ratio : float | None
        `smith_moment_kNm` divided by `ultimate_moment_kNm`. Above 1, Smith's method is
        unconservative. None if the run did not pass a peak.
    meshes : tuple[MeshRun, ...]
        The run of each mesh, from the coarsest to the finest.
    curvature_per_m, moment_kNm : numpy.ndarray
        The moment-curvature curve, in 1/m and kNm.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder")
    >>> hogging = hc.verify(box, solver="finite-strip", curve="calibrated").hogging
    >>> print(f"Smith's method gives {hogging.ratio:.1f} times the finite element moment.")
    Smith's method gives 1.0 times the finite element moment.
    """

    ultimate_moment_kNm: float | None
    ultimate_curvature_per_m: float | None
    smith_moment_kNm: float
    ratio: float | None
    meshes: tuple[MeshRun, ...]
    curvature_per_m: Floats = field(repr=False)
    moment_kNm: Floats = field(repr=False)
    shape: CollapsedShape = field(repr=False)


@dataclass(frozen=True, eq=False)
class Verification(HasFindings):
    """The results of a shell finite element model and of Smith's method, from `verify`.

    Attributes
    ----------
    name : str
        The name of the section.
    hogging, sagging : ShellBending | None
        The finite element result in each direction. None for a direction that was not run.
    bendings : dict[str, ShellBending]
        The finite element results by direction, for the directions that were run.
    solver : str
        The solver that ran the models: "finite-strip" or "calculix".
    deflection_shape : str
        The shape of the models' initial deflections: "buckling" or "realistic".
    method : Method
        The method options that were used.
    angle_deg : float
        The angle by which the bending moment is turned from vertical bending, in degrees.
    damage : str | None
        The name of the damage case, or None for the intact section.
    smith : Result
        The full result of Smith's method.
    warnings, notes : tuple[str, ...]
        The texts of the warnings and of the notes.
    findings : tuple[Finding, ...]
        The warnings and notes as data.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder")
    >>> verification = hc.verify(box, direction="hogging", solver="finite-strip")
    >>> list(verification.bendings), verification.solver
    (['hogging'], 'finite-strip')
    """

    name: str
    hogging: ShellBending | None
    sagging: ShellBending | None
    solver: str
    deflection_shape: str
    method: Method
    angle_deg: float
    damage: str | None
    smith: Result = field(repr=False)

    @property
    def bendings(self) -> dict[str, ShellBending]:
        return {
            direction: bending for direction in DIRECTIONS if (bending := getattr(self, direction))
        }


def run(plan: Plan, runner: Runner) -> Verification:
    """Run the plan's models, as many at once as the memory allows."""
    jobs = None if runner.scheduler else cores_that_fit(plan, runner)
    histories = run_models(plan.shell_models, plan.solver, replace(runner, jobs=jobs))
    return verification(plan, dict(zip(plan.models, histories, strict=True)))


def verification(plan: Plan, histories: Mapping[tuple[str, float], History]) -> Verification:
    """Build the result from finished runs, which have the keys and order of `plan.models`."""
    smith, solver = plan.smith, plan.solver
    bendings, findings = dict[str, ShellBending](), list[Finding]()
    for (direction, fineness), history in histories.items():
        section_model, peak_passed = plan.models[direction, fineness], history.peak_passed
        moment = history.load * section_model.halves / KILONEWTON_METRE
        curvature = history.steps * METRE
        highest, smith_moment = float(moment.max()), smith.bendings[direction].ultimate_moment_kNm
        ultimate = highest if peak_passed else None
        shells = solver.element_count(section_model.model)
        rotation = math.degrees(history.rotation) if solver is FINITE_STRIPS else None
        mesh = MeshRun(fineness, shells, ultimate, highest, peak_passed, history.finished, rotation)
        findings += _run_findings(direction, mesh, history, section_model.model, solver)
        coarser_meshes = bendings[direction].meshes if direction in bendings else ()
        bendings[direction] = ShellBending(
            ultimate,
            float(curvature[history.peak]) if peak_passed else None,
            smith_moment,
            smith_moment / highest if peak_passed else None,
            (*coarser_meshes, mesh),
            curvature,
            moment,
            collapsed_shape(section_model, history, solver),
        )
    for direction, bending in bendings.items():
        findings += _mesh_findings(direction, bending.meshes)
    return Verification(
        smith.name,
        bendings.get("hogging"),
        bendings.get("sagging"),
        solver.name,
        smith.method.deflection_shape,
        smith.method,
        smith.angle_deg,
        smith.damage,
        smith,
        findings=(Findings(findings) + plan.findings).items,
    )


def _run_findings(
    direction: str, mesh: MeshRun, history: History, model: Model, solver: Solver
) -> Iterator[Finding]:
    """Warn of a run that passed no peak, or that left the range of the solver's theory."""
    terms: dict[str, Any] = {"direction": direction, "count": mesh.shells}
    terms["mesh"] = counted(mesh.shells, solver.element)
    if len(history.steps) == 1 and (preloads := _preloads(model)):
        yield _FAILS_UNBENT(**terms, what=preloads)
        return
    if not mesh.peak_passed and mesh.converged:
        yield _NO_PEAK(**terms, value=mesh.highest_moment_kNm)
    elif not mesh.peak_passed:
        cause = "CalculiX did not converge, or was interrupted"
        if solver is FINITE_STRIPS:
            cause = "The finite strip solver did not converge"
        yield _STOPPED(**terms, value=mesh.highest_moment_kNm, cause=cause)
    if history.rotation_too_large:
        yield _LARGE_ROTATION(**terms, value=mesh.rotation_deg, limit=math.degrees(MAX_ROTATION))


def _preloads(model: Model) -> str:
    """Name what loads the model before it is bent."""
    sections = {shell.shell_section for shell in model.cut.shells}
    present = {
        "lateral pressure": any(section.pressure for section in sections),
        "residual stress": any(section.residual_stress for section in sections),
    }
    return " and ".join(name for name, is_present in present.items() if is_present)


def _mesh_findings(direction: str, meshes: tuple[MeshRun, ...]) -> Iterator[Finding]:
    """Warn of a mesh that has not converged."""
    if len(meshes) > 1 and all(mesh.peak_passed for mesh in meshes[-2:]):
        change = abs(meshes[-1].highest_moment_kNm / meshes[-2].highest_moment_kNm - 1)
        if change > _MESH_TOLERANCE:
            yield _MESH_NOT_CONVERGED(direction=direction, value=change, limit=_MESH_TOLERANCE)
