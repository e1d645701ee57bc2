"""The result of an analysis, as data. `analysis.py` computes it."""

from dataclasses import dataclass, field

import numpy as np

from hullcollapse.elements.division import Division, Structure
from hullcollapse.elements.elements import Elements
from hullcollapse.elements.grillages.grillage import Grillage
from hullcollapse.findings.collection import HasFindings
from hullcollapse.lsc.curve_table import YIELD
from hullcollapse.lsc.curves import Curves
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.model.method import Method
from hullcollapse.sections.parts import Parts
from hullcollapse.sections.properties import Properties
from hullcollapse.sections.survey import Survey
from hullcollapse.solver.smith import Fibres, Path
from hullcollapse.utilities.arrays import Floats, Integers, Mask
from hullcollapse.utilities.hooks import ShownInNotebooks

DIRECTIONS = ("hogging", "sagging")
TENSION = "yield in tension"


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


@dataclass(frozen=True)
class AppliedShear:
    """The shear force that acts with the ultimate moments, and its effect on them.

    Attributes
    ----------
    force_kN : float
        The shear force as it was given, in kN. Its sign has no effect.
    max_stress_MPa : float
        The greatest shear stress that it causes, in MPa.
    capacity_kN : float
        The shear force at which the first plate reaches its ultimate shear stress, in kN.
    capacity_panel : str
        The name of that plate's panel.
    capacity_mode : str
        How that plate fails: "shear yield" or "shear buckling".
    without_shear_kNm : dict of str to float
        The ultimate moment without the shear force, in kNm, by direction.
    moment_ratio : dict of str to float
        The ultimate moment with ÷ without the shear force, by direction.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> shear = hc.analyse(hc.example("box-girder"), shear_kN=4000).shear
    >>> round(shear.capacity_kN), shear.capacity_panel, round(shear.moment_ratio["sagging"], 2)
    (5429, 'side', 0.92)
    """

    force_kN: float
    max_stress_MPa: float
    capacity_kN: float
    capacity_panel: str
    capacity_mode: str
    without_shear_kNm: dict[str, float]
    moment_ratio: dict[str, float]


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
    shear : AppliedShear or None
        The shear force, if one was given. It acts with every ultimate moment of this result,
        including those of `intact`, `survey` and `best_estimate`.
    grillages : tuple of Grillage
        The plating between the supports of its frames, and whether those frames are stiff enough.
        It is empty unless the section has a `frame` that can bend.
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
    shear: AppliedShear | None = None

    @property
    def bendings(self) -> dict[str, Bending]:
        return {"hogging": self.hogging, "sagging": self.sagging}

    @property
    def grillages(self) -> tuple[Grillage, ...]:
        return self.solution.division.grillages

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


def shear_force(result: Result) -> float:
    """The shear force of a result in kN, which is 0 if it has none."""
    return result.shear.force_kN if result.shear else 0.0


def failing_by_yield(bending: Bending) -> Mask:
    """The elements that yield, in tension or compression. The others buckle, if they fail."""
    return np.array([mode in (TENSION, YIELD) for mode in bending.failure_mode])
