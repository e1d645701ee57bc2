"""Reduce the curves of the elements whose frames are too flexible, in every curve family.

Each compressive stress σ, as a ratio to yield, becomes σ ÷ (1 + (λ σ)⁴)^¼ at the same strain. λ is
the element's slenderness for overall buckling, from `elements/grillages/strength.py`.
"""

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.elements.grillages.strength import INTERACTION
from hullcollapse.elements.row_findings import Measure, RowFindings
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.points import Table, refined

OVERALL_BUCKLING = "overall buckling"
# The greatest λ of a stiffened element in the hulls that were compared with the finite strips.
MAX_SLENDERNESS = 4.0
# The strains at which a straight part of a curve is bent, as ratios to yield strain.
_ADDED_STRAINS = np.geomspace(0.05, 1, 16)

_BEYOND_COMPARISON = FindingType(
    "overall-buckling-extrapolated",
    BY_SHARE,
    "the slenderness for overall buckling is beyond that of the hulls that were compared",
    "The frames of {elements} are more flexible than any that were compared with finite strips.",
    f"{EITHER_WAY}: check it with `verify`.",
)
_WITH_PRESSURE = FindingType(
    "overall-buckling-with-pressure",
    BY_SHARE,
    "lateral pressure acts on frames that are not stiff enough",
    "Lateral pressure bends the flexible frames of {elements}, but their reduction for overall "
    "buckling ignores it.",
    "The result may be too high: check it with `verify`, whose finite strips take the pressure.",
)


def reduced_curves(elements: Elements, table: Table, row_findings: RowFindings) -> Table:
    """Return the compression branches of these elements, reduced for overall buckling."""
    slenderness = elements.overall_slenderness
    beyond = (slenderness > MAX_SLENDERNESS) & ~elements.buckles_as_plate
    row_findings.add(_BEYOND_COMPARISON(), beyond, Measure("λ", slenderness, 0, MAX_SLENDERNESS))
    row_findings.add(_WITH_PRESSURE(), elements.pressure > 0)
    strain, stress = refined(table, np.tile(_ADDED_STRAINS, (len(elements), 1)))
    return strain, stress / (1 + (slenderness[:, None] * stress) ** INTERACTION) ** (
        1 / INTERACTION
    )
