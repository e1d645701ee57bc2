"""What the shell models gave, and how far that can be used."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from hullcollapse.analysis import DIRECTIONS, Result
from hullcollapse.fe.calculix.history import History
from hullcollapse.fe.hull.shape import Shape, collapsed_shape
from hullcollapse.fe.runs import run_models
from hullcollapse.findings.collection import Findings, HasFindings
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.method import Method
from hullcollapse.running.runner import Runner
from hullcollapse.studies.verification.plan import Plan, cores_that_fit
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KILONEWTON_METRE, METRE

# A change of the moment with the last refinement that is worth a warning.
_SETTLED = 0.02

_STOPPED = FindingType(
    "fe-stopped-early",
    WARNING,
    "the shell model stopped before its peak, at this moment, kNm",
    "In {direction}, the model of {count:shell} stopped at {value:kNm}, before its peak: CalculiX "
    "did not converge, or was ended. It gives no ultimate moment.",
    "The hull carries at least that; another mesh, with --refine, may go further.",
)
_NO_PEAK = FindingType(
    "fe-no-peak-moment",
    WARNING,
    "the shell model's moment, kNm, had not fallen by the last curvature",
    "In {direction}, the model of {count:shell} reached {value:kNm} and had not passed a peak "
    "where its run ends. It gives no ultimate moment.",
    "The hull carries at least that, at large strains.",
)
_UNSETTLED = FindingType(
    "fe-mesh-matters",
    WARNING,
    "the last refinement changed the shell model's moment by this share",
    "In {direction}, the last refinement still changed the moment by {value:%}.",
    "A finer mesh would likely change it further, in the same direction.",
)


@dataclass(frozen=True)
class MeshRun:
    """`ultimate_moment_kNm` is None unless the run passed its peak."""

    fineness: float
    shells: int
    ultimate_moment_kNm: float | None
    highest_moment_kNm: float
    peak_passed: bool
    converged: bool


@dataclass(frozen=True, eq=False)
class ShellBending:
    """One direction, by the finest of `meshes`. `ratio` is Smith's moment ÷ the shells'."""

    ultimate_moment_kNm: float | None
    ultimate_curvature_per_m: float | None
    smith_moment_kNm: float
    ratio: float | None
    meshes: tuple[MeshRun, ...]
    curvature_per_m: Floats = field(repr=False)
    moment_kNm: Floats = field(repr=False)
    shape: Shape = field(repr=False)


@dataclass(frozen=True, eq=False)
class Verification(HasFindings):
    """A direction that was not asked for is None. `smith` is the result of `method`."""

    name: str
    hogging: ShellBending | None
    sagging: ShellBending | None
    method: Method
    angle_deg: float
    damage: str | None
    smith: Result = field(repr=False)

    @property
    def bendings(self) -> dict[str, ShellBending]:
        return {way: own for way in DIRECTIONS if (own := getattr(self, way))}


def run(plan: Plan, runner: Runner) -> Verification:
    models = [one.model for one in plan.models.values()]
    jobs = None if runner.scheduler else cores_that_fit(models, runner.cores)
    histories = run_models(models, replace(runner, jobs=jobs))
    return verification(plan, dict(zip(plan.models, histories, strict=True)))


def verification(plan: Plan, histories: Mapping[tuple[str, float], History]) -> Verification:
    smith, bendings = plan.smith, dict[str, ShellBending]()
    for (way, fineness), history in histories.items():
        own, passed = plan.models[way, fineness], history.peak_passed
        moment, curvature = history.load * own.halves / KILONEWTON_METRE, history.steps * METRE
        highest, reference = float(moment.max()), smith.bendings[way].ultimate_moment_kNm
        ultimate = highest if passed else None
        mesh = MeshRun(fineness, own.model.shell_count, ultimate, highest, passed, history.finished)
        bendings[way] = ShellBending(
            ultimate,
            float(curvature[history.peak]) if passed else None,
            reference,
            reference / highest if passed else None,
            (*(bendings[way].meshes if way in bendings else ()), mesh),
            curvature,
            moment,
            collapsed_shape(own, history),
        )
    told = Findings(one for way, own in bendings.items() for one in _findings(way, own.meshes))
    return Verification(
        smith.name,
        bendings.get("hogging"),
        bendings.get("sagging"),
        smith.method,
        smith.angle_deg,
        smith.damage,
        smith,
        findings=(told + plan.findings).items,
    )


def _findings(way: str, meshes: tuple[MeshRun, ...]) -> Iterator[Finding]:
    for mesh in (one for one in meshes if not one.peak_passed):
        finding_type = _NO_PEAK if mesh.converged else _STOPPED
        yield finding_type(direction=way, count=mesh.shells, value=mesh.highest_moment_kNm)
    if len(meshes) > 1 and all(mesh.peak_passed for mesh in meshes[-2:]):
        change = abs(meshes[-1].highest_moment_kNm / meshes[-2].highest_moment_kNm - 1)
        if change > _SETTLED:
            yield _UNSETTLED(direction=way, value=change, limit=_SETTLED)
