"""Warn where the ultimate moment with shear has not been compared with finite elements.

The limits are those of the hulls on the manual's validation page, and a test keeps them so.
"""

from collections.abc import Iterator

import numpy as np

from hullcollapse.elements.elastic.findings import shear_findings
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import EITHER_WAY, WARNING, Finding, FindingType
from hullcollapse.lsc.curves import Curves
from hullcollapse.lsc.shear.sheared_section import ShearedSection
from hullcollapse.model.material import is_aluminium
from hullcollapse.utilities.arrays import Floats

# The highest shear force ÷ shear capacity.
MAX_SHARE = 0.95
# In the plating that carries the shear: the lowest τc ÷ shear yield stress, and the highest column
# slenderness λ of its stiffeners.
MIN_PLATE_STRENGTH, MAX_COLUMN_SLENDERNESS = 0.56, 1.24
# Plating counts as carrying the shear from this share of the highest τ/τc in the section.
_CARRYING = 0.5
# A section is unsymmetric from this product of inertia ÷ inertia, or this offset of its shear
# centre ÷ its breadth.
_UNSYMMETRIC = 0.01

_NEAR_CAPACITY = FindingType(
    "shear-near-capacity",
    WARNING,
    "the shear force is this share of the shear capacity, which is beyond the comparison with "
    "finite elements; a note in an envelope",
    "The shear force reaches {value:%} of the shear capacity. The moment has been compared with "
    "finite elements only up to {limit:%}.",
    f"{EITHER_WAY}, and the hull may fail in shear first.",
)
_SLENDER_PLATING = FindingType(
    "shear-slender-plating",
    WARNING,
    "plating that carries the shear has this ultimate ÷ yield shear stress, which is below the "
    "comparison with finite elements",
    "The plating of {panels} buckles in shear at {value:%} of its shear yield stress. The moment "
    "with shear has been compared with finite elements only down to {limit:%}.",
    f"{EITHER_WAY}.",
)
_SLENDER_STIFFENERS = FindingType(
    "shear-slender-stiffeners",
    WARNING,
    "stiffeners on plating that carries the shear have this λ, which is beyond the comparison with "
    "finite elements",
    "The stiffeners of {panels} have a column slenderness λ of up to {value:.2f}. The moment with "
    "shear has been compared with finite elements only up to {limit:.2f}.",
    "The moment and the shear capacity may be too high, because the stiffeners may buckle in shear "
    "together with their plating.",
)
_OTHER_KIND = FindingType(
    "shear-not-compared",
    WARNING,
    "the moment with shear has not been compared with finite elements for this kind of case "
    "(`name`)",
    "The moment with shear has not been compared with finite elements for {name}.",
    f"{EITHER_WAY}.",
)


def beyond_comparison(sheared: ShearedSection, curves: Curves) -> Findings:
    """The findings that apply at any shear force. `curves` are those without shear."""
    findings = shear_findings(sheared.upright)
    strength = plate_strength(sheared)
    if len(walls := np.flatnonzero(strength < MIN_PLATE_STRENGTH)):
        panels = map(sheared.panel_of, walls.tolist())
        findings.append(
            _SLENDER_PLATING(panels=panels, value=strength.min(), limit=MIN_PLATE_STRENGTH)
        )
    slenderness = column_slenderness(sheared, curves)
    if (chosen := slenderness > MAX_COLUMN_SLENDERNESS).any():
        counted, highest = curves.elements.counted(chosen), slenderness.max()
        findings.append(_SLENDER_STIFFENERS(**counted, value=highest, limit=MAX_COLUMN_SLENDERNESS))
    return Findings(
        [*findings, *(_OTHER_KIND(name=kind) for kind in _other_kinds(sheared, curves))]
    )


def near_capacity(sheared: ShearedSection, force_kN: float) -> Iterator[Finding]:
    if (share := abs(force_kN) / sheared.capacity_kN) > MAX_SHARE + 1e-9:
        yield _NEAR_CAPACITY(value=share, limit=MAX_SHARE)


def plate_strength(sheared: ShearedSection) -> Floats:
    """τc ÷ the shear yield stress of each wall that carries the shear, and 1 for the others."""
    carries = sheared.utilisation * sheared.capacity_kN >= _CARRYING
    return np.where(carries, sheared.strength.ultimate / sheared.strength.shear_yield, 1.0)


def column_slenderness(sheared: ShearedSection, curves: Curves) -> Floats:
    """λ of each stiffened element whose plating carries the shear, and 0 for the others."""
    carries = sheared.element_utilisation * sheared.capacity_kN >= _CARRYING
    return np.where(carries, np.nan_to_num(curves.table.lam[curves.row]), 0.0)


def _other_kinds(sheared: ShearedSection, curves: Curves) -> Iterator[str]:
    """The hulls that were compared are of steel, intact and symmetric, in vertical bending."""
    division, elastic = sheared.division, sheared.upright
    section, y = division.properties, elastic.walls.start.real
    offset = abs(elastic.flow.shear_centre.real - (y.min() + y.max()) / 2)
    skew = abs(section.product_of_inertia_m4) / section.inertia_m4
    if len(division.lost):
        yield "a damaged section"
    elif max(skew, offset / elastic.scantlings.size.real) > _UNSYMMETRIC:
        yield "an unsymmetric section"
    if sheared.angle % 180:
        yield "oblique or horizontal bending"
    platings = [edge.plating for edge in division.structure.edges]
    if any(plating.opening for plating in platings):
        yield "a section with openings"
    if any(plating.panel.corrugated for plating in platings):
        yield "corrugated plating, which is assumed not to buckle in shear"
    if is_aluminium(division.parts.modulus).any():
        yield "aluminium"
    if curves.elements.pressure.any():
        yield "lateral pressure"
    if curves.table.residual_stress.any():
        yield "residual stress"
