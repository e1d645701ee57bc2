"""The load-shortening curves of a whole section. Identical elements share one curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from hullcollapse.elements.elements import CURVE_COLUMNS, HARD_CORNER, STIFFENED, Elements
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import BY_SHARE, FindingType
from hullcollapse.lsc.calibration.plate_fields import in_plate_fields, without_plate_fields
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.families.fe import with_solver
from hullcollapse.lsc.inversions import report_inversions
from hullcollapse.lsc.lower_bound import without_negligible_bounds
from hullcollapse.lsc.registry import choose, find_family
from hullcollapse.lsc.settings import Settings, with_sea_pressure
from hullcollapse.lsc.unused import unused_options
from hullcollapse.model.method import Method
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.utilities.arrays import Floats, Integers, Mask, as_keys, ratio

_STAY_HARD = FindingType(
    "corners-stay-hard",
    BY_SHARE,
    "the family `name` lets corners buckle, but their plate fields are not known",
    "With {name} curves, a corner buckles with the adjacent plating. That plating is not known, as "
    "in an element table, for {elements}, so they stay hard corners.",
    "The result may be too high: define the section by panels, or give each corner a "
    "`field_breadth`.",
)


@dataclass(frozen=True, eq=False)
class Curves:
    """The curves of a section. Element i uses row `row[i]`, and `elements` include sea pressure."""

    elements: Elements
    row: Integers
    table: CurveTable
    findings: Findings

    @cached_property
    def peak_stress(self) -> Floats:
        """Each element's highest compressive stress ÷ yield stress."""
        return np.asarray(self.table.peak[self.row])

    @cached_property
    def peak_strain(self) -> Floats:
        """The strain ÷ yield strain at which each element first reaches its peak stress."""
        stress = self.table.stress
        first = np.argmax(stress >= stress.max(axis=1, keepdims=True) - 1e-12, axis=1)
        return np.asarray(self.table.strain[self.row, first[self.row]])

    def past_peak(self, strain: Floats) -> Mask:
        """Whether each element has reached its peak in tension or compression at these strains."""
        tensile_peak = self.table.tensile_peak_strain[self.row]
        return (strain >= self.peak_strain - 1e-9) | (strain <= tensile_peak + 1e-9)

    def points(self, element: int, max_strain: float) -> tuple[Floats, Floats]:
        """Return one element's strains and stresses up to `max_strain`, without repeated points."""
        strain, stress = self.table.strain[self.row[element]], self.table.stress[self.row[element]]
        kept = np.unique(strain[strain < max_strain].round(12), return_index=True)[1]
        last = np.interp(max_strain, strain, stress)
        return np.append(strain[kept], max_strain), np.append(stress[kept], last)


def unique_curves(
    elements: Elements, settings: Settings, *more: Floats
) -> tuple[Integers, Integers]:
    """Return one element for each distinct curve, and the index of each element's curve.

    `more` are further arrays that must be equal for two elements to share a curve.
    """
    stiffened = elements.kind == STIFFENED
    columns = {name: getattr(elements, name) for name in CURVE_COLUMNS}
    # The strips of one plate field share its curve, whatever their breadths.
    columns["breadth"] = np.where(stiffened, elements.breadth, 0)
    # Single precision hides the rounding by which mirrored elements differ.
    keys = np.array([*columns.values(), *vars(settings).values(), *more], np.float32).T
    keys[~(stiffened | elements.buckles_as_plate)] = 0
    if (alloy := elements.exponent > 0).any():
        # These shape an alloy's knee, which a hard corner has too.
        yield_strain = ratio(alloy * elements.yield_stress, elements.modulus)
        of_knee = np.array([elements.exponent, elements.butt_weld_limit, yield_strain], np.float32)
        keys = np.hstack([keys, of_knee.T])
    if elements.overall_strain.any():
        # The rounding of a buckling analysis is larger than that of single precision.
        keys = np.column_stack([keys, elements.overall_slenderness.round(6).astype(np.float32)])
    _, first, row = np.unique(as_keys(keys), return_index=True, return_inverse=True)
    return first, row


def as_run(method: Method, runner: Runner) -> Method:
    """Return the method with the solver that its curves use, if they use one."""
    return with_solver(method, runner) if find_family(method.curve).slow else method


def build_curves(
    elements: Elements, method: Method, angle: float = 0.0, runner: Runner = THIS_MACHINE
) -> Curves:
    """Compute the curves of a section's elements.

    `angle` is that of the moment, in degrees. `runner` runs the analyses for `curve = "fe"`.
    """
    return build_together([elements], method, angle, runner)[0]


def build_together(
    sections: Sequence[Elements], method: Method, angle: float = 0.0, runner: Runner = THIS_MACHINE
) -> list[Curves]:
    """Compute the curves of several variants of one section, in one shared table."""
    method, corners_buckle = as_run(method, runner), find_family(method.curve).corners_buckle
    if corners_buckle:
        # Every lower bound is kept, because a calibrated curve can fall far after its peak.
        elements = Elements.joined([in_plate_fields(section, angle) for section in sections])
    else:
        elements = without_plate_fields(Elements.joined(sections))
        elements = without_negligible_bounds(elements, method)
    elements = with_sea_pressure(elements, method)
    settings = Settings.of(elements, method)
    first, row = unique_curves(elements, settings)
    table = CurveTable(distinct := elements[first], settings[first], method, runner)
    report_inversions(table, distinct, choose(method))
    if corners_buckle and not elements.flat_breadth.any():
        hard = (elements.kind == HARD_CORNER) & ~elements.buckles_as_plate
        table.row_findings.add(_STAY_HARD(name=table.family.name), hard[first])
    curves = []
    for start, end in pairwise(accumulate(map(len, sections), initial=0)):
        section, rows = elements[start:end], row[start:end]
        unused = Findings(
            unused_options(section, settings[start:end], method, table.preloaded[rows])
        )
        findings = table.row_findings.findings(section, rows) + unused
        curves.append(Curves(section, rows, table, findings))
    return curves
