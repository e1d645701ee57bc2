"""Choose the solver of a verification, and build its shell finite element models."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from hullcollapse.analysis import analyse, compressed_side
from hullcollapse.elements.division import Structure
from hullcollapse.elements.grillages.stability import Stability
from hullcollapse.errors import InputError, unknown
from hullcollapse.fe.hull.compartment import FlexibleFrames
from hullcollapse.fe.hull.section import SectionModel, section_model
from hullcollapse.fe.models.model import Model
from hullcollapse.fe.models.sizes import Sizes
from hullcollapse.fe.solvers import CALCULIX, FINITE_STRIPS, Cost, Solver, choose_solver
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.findings.no_effect import ineffective
from hullcollapse.lsc.preloads import MethodPreloads
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import SHELL_OPTIONS, Method
from hullcollapse.result import DIRECTIONS, Result
from hullcollapse.running.runner import THIS_MACHINE, Runner

BY_SMITH = "By Smith's method: "
# The meshes of a convergence study. Fineness is the number of shell elements or strips in each
# direction, relative to the default mesh.
_FINENESSES = (0.67, 1.0, 1.5)
# A compartment is shortened if the forecast for its default mesh is longer than this, in seconds.
_LONGEST_RUN = 1200

_LEFT_OUT = FindingType(
    "fe-leaves-out",
    WARNING,
    "the finite element model leaves out residual stress or pressure (`name`)",
    "The model in CalculiX has no {what}, so its ultimate moment may be too high.",
    "To include it, set `solver` to finite-strip.",
)
_RIGID_FRAMES = FindingType(
    "fe-frames-rigid",
    WARNING,
    "the model in CalculiX has rigid frames, although the section gives `frame`",
    "The model in CalculiX is one frame spacing long and has rigid frames, so it ignores `frame` "
    "and cannot show overall buckling.",
    "Its ultimate moment may be far too high. To model them, set `solver` to finite-strip.",
)
_STRIPS_CHOSEN = FindingType(
    "fe-strips-for-frames",
    NOTE,
    "the finite strips were chosen, because only they model frames that bend",
    "The finite strips were used, because the model in CalculiX cannot let the frames bend.",
)


@dataclass(frozen=True, eq=False)
class Plan:
    """A verification that is ready to run, with the result of Smith's method.

    The keys of `models` are (direction, fineness). In each direction, the finest mesh comes last.
    """

    smith: Result
    solver: Solver
    models: dict[tuple[str, float], SectionModel]
    refine: bool

    @property
    def shell_models(self) -> list[Model]:
        return [planned.model for planned in self.models.values()]

    @cached_property
    def costs(self) -> list[Cost]:
        return [self.solver.cost(model) for model in self.shell_models]

    @property
    def findings(self) -> Findings:
        of_models = (finding for model in self.models.values() for finding in model.findings)
        return Findings([*of_models, *self._left_out()]) + smith_findings(self.smith)

    def with_solver(self, solver: Solver) -> "Plan":
        """The same verification by another solver, whose models may differ."""
        directions = list(dict.fromkeys(direction for direction, _ in self.models))
        return _with_models(self.smith, solver, directions, self.refine)

    def _left_out(self) -> Iterator[Finding]:
        if _stability(self.smith) and self.solver is CALCULIX:
            yield _RIGID_FRAMES()
        elif _stability(self.smith) and not self.smith.method.solver:
            yield _STRIPS_CHOSEN()
        if self.solver.models_residual_stress_and_pressure:
            return
        elements = self.smith.solution.elements
        if Settings.of(elements, self.smith.method).welded.any():
            yield _LEFT_OUT(name="residual_stress", what="residual stress")
        if elements.pressure.any():
            yield _LEFT_OUT(name="pressure", what="lateral pressure")


def plan(
    structure: Structure,
    overrides: Method,
    direction: str | None,
    damage: str | Damage | None,
    angle: float,
    refine: bool,
    runner: Runner = THIS_MACHINE,
    *,
    as_decks: bool = False,
) -> Plan:
    """Analyse the section by Smith's method, choose the solver, and build its models.

    `as_decks` means that the user runs the models elsewhere, from CalculiX's input decks.
    """
    section = structure.section
    if section.elements:
        raise InputError(
            "an element table does not say how its elements are joined, so no finite element model "
            'can be built; give the section as panels, or analyse the table with curve = "fe"'
        )
    if direction not in (None, *DIRECTIONS):
        raise InputError(unknown("direction", str(direction), DIRECTIONS))
    name = section.method.overridden(overrides).solver
    if as_decks and name not in (None, CALCULIX.name):
        raise InputError(
            f"input decks and their results are for CalculiX, but `solver` is {name}; set it to "
            f"{CALCULIX.name}, or run the models here"
        )
    solver = CALCULIX if as_decks else choose_solver(name, runner)
    smith = analyse(structure, overrides, angle, damage, runner)
    if _stability(smith) and not (name or as_decks):
        solver = FINITE_STRIPS
    return _with_models(smith, solver, [direction] if direction else DIRECTIONS, refine)


def _stability(smith: Result) -> Stability | None:
    """The elastic stability of the section's grillages, if it has any whose frames bend."""
    overall = smith.solution.division.overall_buckling
    return overall.stability if overall and overall.stability and overall.stability.loaded else None


def flexible_frames(smith: Result, direction: str) -> Iterator[FlexibleFrames]:
    """The ways to model the frames that bend, from the longest model to the shortest."""
    if stability := _stability(smith):
        names = tuple(panel.name for panel in smith.solution.structure.section.panels)
        for half_waves in (None, 3, 1) if stability.compartment else (3, 1):
            yield FlexibleFrames(stability, names, direction, half_waves)


def model_of(
    smith: Result, solver: Solver, direction: str, fineness: float, frames: FlexibleFrames | None
) -> SectionModel:
    """Build the model of an analysed section for one direction and mesh."""
    method, structure = smith.method, smith.solution.structure
    case, preloads = smith.solution.division.damage, None
    edges, stiffeners, scantlings, _ = structure.with_damage(method, case)
    symmetric = structure.section.symmetric and not case and smith.angle_deg % 180 == 0
    if solver.models_residual_stress_and_pressure:
        preloads = MethodPreloads(smith.solution.elements, method)
    side = compressed_side(direction, smith.angle_deg)
    side = complex(round(side.real, 12), round(side.imag, 12))
    sizes = Sizes(method.initial_deflection, fineness, method.deflection_shape)
    free_axis = not method.fixed_axis
    return section_model(
        edges, stiffeners, scantlings, side, sizes, symmetric, free_axis, preloads, frames
    )


def _with_models(smith: Result, solver: Solver, directions: Sequence[str], refine: bool) -> Plan:
    """Build a model for each direction and mesh."""
    models = {}
    for direction in directions:
        frames, default = None, None
        for frames in flexible_frames(smith, direction) if solver is FINITE_STRIPS else ():
            default = model_of(smith, solver, direction, 1.0, frames)
            if solver.cost(default.model).seconds <= _LONGEST_RUN:
                break
        for fineness in _FINENESSES if refine else (1.0,):
            built = default if fineness == 1 else None
            models[direction, fineness] = built or model_of(
                smith, solver, direction, fineness, frames
            )
        if refine:
            # The smallest models cannot be made coarser. Two identical meshes would give the
            # false impression that the result has converged.
            coarse, usual = (models[direction, fineness] for fineness in _FINENESSES[:2])
            if solver.cost(coarse.model) == solver.cost(usual.model):
                del models[direction, _FINENESSES[0]]
    return Plan(smith, solver, models, refine)


def smith_findings(smith: Result) -> Findings:
    """The findings of Smith's method, as they are given beside those of a shell model.

    Findings on the load-shortening curves or the moment-curvature path are labelled, so that they
    are not mistaken for findings on the shell model.
    """
    of_section = {(finding.code, finding.name) for finding in smith.solution.division.findings}
    return Findings(
        finding if (finding.code, finding.name) in of_section else finding.within(BY_SMITH)
        for finding in smith.findings
        if not says_shell_option_is_unused(finding)
    )


def says_shell_option_is_unused(finding: Finding) -> bool:
    """Whether Smith's method found no use for an option that only a shell model takes."""
    return any(name in SHELL_OPTIONS for name in ineffective([finding]))
