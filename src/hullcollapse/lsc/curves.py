"""The curves of a whole section. Elements that are alike share one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from hullcollapse.elements.elements import CURVE_COLUMNS, HARD_CORNER, STIFFENED, Elements
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import BY_SHARE, FindingType
from hullcollapse.lsc.calibration.flats import apart, in_flats
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.floor import without_idle_floors
from hullcollapse.lsc.inversions import flag_inversions
from hullcollapse.lsc.registry import choose, find_family
from hullcollapse.lsc.settings import Settings, with_sea_pressure
from hullcollapse.lsc.unused import unused_options
from hullcollapse.model.method import Method
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.utilities.arrays import Floats, Integers, Mask, as_keys

_STAY_HARD = FindingType(
    "corners-stay-hard",
    BY_SHARE,
    "corners cannot buckle with their plating, as the family `name` would have them",
    "With {name} curves a corner buckles with the plating beside it, but none is known for "
    "{elements}, as in an element table, so they stay hard.",
    "The result may be too high: give the section as panels, or each corner a `field_breadth`.",
)


@dataclass(frozen=True, eq=False)
class Curves:
    """Element i follows row `row[i]` of the table. `elements` carry the sea's pressure."""

    elements: Elements
    row: Integers
    table: CurveTable
    findings: Findings

    @cached_property
    def peak_stress(self) -> Floats:
        return np.asarray(self.table.peak[self.row])

    @cached_property
    def peak_strain(self) -> Floats:
        stress = self.table.stress
        first = np.argmax(stress >= stress.max(axis=1, keepdims=True) - 1e-12, axis=1)
        return np.asarray(self.table.strain[self.row, first[self.row]])

    def past_peak(self, strain: Floats) -> Mask:
        """Whether each element has reached its peak in tension or compression at these strains."""
        tensile_peak = self.table.tensile_peak_strain[self.row]
        return (strain >= self.peak_strain - 1e-9) | (strain <= tensile_peak + 1e-9)

    def points(self, element: int, most_strain: float) -> tuple[Floats, Floats]:
        """One element's curve up to a strain, without repeated points."""
        strain, stress = self.table.strain[self.row[element]], self.table.stress[self.row[element]]
        kept = np.unique(strain[strain < most_strain].round(12), return_index=True)[1]
        last = np.interp(most_strain, strain, stress)
        return np.append(strain[kept], most_strain), np.append(stress[kept], last)


def unique_curves(
    elements: Elements, settings: Settings, *more: Floats
) -> tuple[Integers, Integers]:
    """One element for each distinct curve, and each element's place among those."""
    stiffened = elements.kind == STIFFENED
    columns = {name: getattr(elements, name) for name in CURVE_COLUMNS}
    # The strips of one plate field share its curve, whatever their breadths.
    columns["breadth"] = np.where(stiffened, elements.breadth, 0)
    # Single precision hides the rounding by which mirrored elements differ.
    keys = np.array([*columns.values(), *vars(settings).values(), *more], np.float32).T
    keys[~(stiffened | elements.buckles_as_plate)] = 0
    _, first, row = np.unique(as_keys(keys), return_index=True, return_inverse=True)
    return first, row


def build_curves(
    elements: Elements, method: Method, angle: float = 0.0, runner: Runner = THIS_MACHINE
) -> Curves:
    """`angle` is the moment's, in degrees. `runner` runs the finite elements of `curve = "fe"`."""
    return build_together([elements], method, angle, runner)[0]


def build_together(
    sections: Sequence[Elements], method: Method, angle: float = 0.0, runner: Runner = THIS_MACHINE
) -> list[Curves]:
    """For variants of one section, which then share a table."""
    shares = find_family(method.curve).shares_flats
    # Fitted curves may fall so far that any floor counts.
    if shares:
        elements = Elements.joined([in_flats(own, angle) for own in sections])
    else:
        elements = without_idle_floors(apart(Elements.joined(sections)), method)
    elements = with_sea_pressure(elements, method)
    settings = Settings.of(elements, method)
    first, row = unique_curves(elements, settings)
    table = CurveTable(distinct := elements[first], settings[first], method, runner)
    flag_inversions(table, distinct, choose(method))
    if shares and not elements.flat_breadth.any():
        hard = (elements.kind == HARD_CORNER) & ~elements.buckles_as_plate
        table.row_findings.add(_STAY_HARD(name=table.family.name), hard[first])
    found = []
    for start, end in pairwise(accumulate(map(len, sections), initial=0)):
        own, rows = elements[start:end], row[start:end]
        unused = Findings(unused_options(own, settings[start:end], method))
        found.append(Curves(own, rows, table, table.row_findings.findings(own, rows) + unused))
    return found
