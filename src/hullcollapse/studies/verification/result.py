"""Run the shell finite element models, and compare their ultimate moments with Smith's method."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from hullcollapse.fe.history import History
from hullcollapse.fe.hull.shape import CollapsedShape, collapsed_shape
from hullcollapse.fe.runs import run_models
from hullcollapse.fe.solvers import CALCULIX
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.method import Method
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.running.runner import Runner
from hullcollapse.studies.verification.plan import Plan, cores_that_fit
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE

# The mesh has converged if the last refinement changes the moment by at most this fraction.
_MESH_TOLERANCE = 0.02

_STOPPED = FindingType(
    "fe-stopped-early",
    WARNING,
    "the finite element model stopped before its peak, at the moment `value`, kNm",
    "In {direction}, the model of {count:shell element} stopped at {value:kNm}, before its peak, "
    "so it gives no ultimate moment. CalculiX did not converge, or was interrupted.",
    "The hull carries at least this moment. Use `refine` to try other meshes, which may reach the "
    "peak.",
)
_NO_PEAK = FindingType(
    "fe-no-peak-moment",
    WARNING,
    "the finite element model's moment (`value`, kNm) had not fallen by the last curvature",
    "In {direction}, the model of {count:shell element} reached {value:kNm} and had not passed a "
    "peak by the end of its run, so it gives no ultimate moment.",
    "The hull carries at least this moment, at large strains.",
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
        The number of shell elements in each direction, relative to the default mesh.
    shells : int
        The number of shell elements in the model.
    ultimate_moment_kNm : float | None
        The ultimate moment, in kNm. None if the run did not pass a peak.
    highest_moment_kNm : float
        The highest moment that the run reached, in kNm.
    peak_passed : bool
        Whether the moment fell after reaching a peak.
    converged : bool
        False if CalculiX stopped early, because it did not converge or was interrupted.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> wall = hc.Panel(name="wall", points=[(0, 0), (200, 0), (200, 400), (0, 400)], thickness=25)
    >>> tube = hc.Section(panels=[wall], symmetric=True, span=300, material="AH32")
    >>> [mesh] = hc.verify(tube, direction="hogging").hogging.meshes
    >>> mesh.fineness, mesh.peak_passed
    (1.0, True)
    """

    fineness: float
    shells: int
    ultimate_moment_kNm: float | None
    highest_moment_kNm: float
    peak_passed: bool
    converged: bool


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
    >>> wall = hc.Panel(name="wall", points=[(0, 0), (200, 0), (200, 400), (0, 400)], thickness=25)
    >>> tube = hc.Section(panels=[wall], symmetric=True, span=300, material="AH32")
    >>> hogging = hc.verify(tube, direction="hogging").hogging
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
    method : Method
        The options that were used for Smith's method.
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
    >>> wall = hc.Panel(name="wall", points=[(0, 0), (200, 0), (200, 400), (0, 400)], thickness=25)
    >>> tube = hc.Section(panels=[wall], symmetric=True, span=300, material="AH32")
    >>> verification = hc.verify(tube, direction="hogging")
    >>> list(verification.bendings)
    ['hogging']
    """

    name: str
    hogging: ShellBending | None
    sagging: ShellBending | None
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
    """Run the plan's models in CalculiX, as many at once as the memory allows."""
    models = [section_model.model for section_model in plan.models.values()]
    jobs = None if runner.scheduler else cores_that_fit(models, runner.cores)
    histories = run_models(models, CALCULIX, replace(runner, jobs=jobs))
    return verification(plan, dict(zip(plan.models, histories, strict=True)))


def verification(plan: Plan, histories: Mapping[tuple[str, float], History]) -> Verification:
    """Build the result from finished runs, which have the keys and order of `plan.models`."""
    smith, bendings = plan.smith, dict[str, ShellBending]()
    for (direction, fineness), history in histories.items():
        section_model, peak_passed = plan.models[direction, fineness], history.peak_passed
        moment = history.load * section_model.halves / KILONEWTON_METRE
        curvature = history.steps * METRE
        highest, smith_moment = float(moment.max()), smith.bendings[direction].ultimate_moment_kNm
        ultimate = highest if peak_passed else None
        shells = section_model.model.shell_count
        mesh = MeshRun(fineness, shells, ultimate, highest, peak_passed, history.finished)
        coarser_meshes = bendings[direction].meshes if direction in bendings else ()
        bendings[direction] = ShellBending(
            ultimate,
            float(curvature[history.peak]) if peak_passed else None,
            smith_moment,
            smith_moment / highest if peak_passed else None,
            (*coarser_meshes, mesh),
            curvature,
            moment,
            collapsed_shape(section_model, history, CALCULIX),
        )
    run_findings = Findings(
        finding
        for direction, bending in bendings.items()
        for finding in _run_findings(direction, bending.meshes)
    )
    return Verification(
        smith.name,
        bendings.get("hogging"),
        bendings.get("sagging"),
        smith.method,
        smith.angle_deg,
        smith.damage,
        smith,
        findings=(run_findings + plan.findings).items,
    )


def _run_findings(direction: str, meshes: tuple[MeshRun, ...]) -> Iterator[Finding]:
    """Warn of runs that passed no peak, and of a mesh that has not converged."""
    for mesh in meshes:
        if not mesh.peak_passed:
            finding_type = _NO_PEAK if mesh.converged else _STOPPED
            yield finding_type(
                direction=direction, count=mesh.shells, value=mesh.highest_moment_kNm
            )
    if len(meshes) > 1 and all(mesh.peak_passed for mesh in meshes[-2:]):
        change = abs(meshes[-1].highest_moment_kNm / meshes[-2].highest_moment_kNm - 1)
        if change > _MESH_TOLERANCE:
            yield _MESH_NOT_CONVERGED(direction=direction, value=change, limit=_MESH_TOLERANCE)
