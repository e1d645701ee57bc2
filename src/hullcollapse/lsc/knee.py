"""Give the curves of welded aluminium the rounded knee of its stress-strain curve.

The metal follows Ramberg and Osgood up to its proof stress, ε = σ/E + 0.002 (σ/proof)^n. Its
hardening beyond the proof stress is left out.
"""

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.findings.finding import NOTE, FindingType
from hullcollapse.lsc.points import Table, merged, refined
from hullcollapse.lsc.recipes.recipe import Batch
from hullcollapse.model.material import PROOF_STRAIN
from hullcollapse.utilities.arrays import Floats, Mask, ratio

# The plastic strains ÷ 0.002 at the points of a knee. The lines between the points stay within
# 0.002 of the proof stress from the curve.
_PLASTIC = np.geomspace(5e-4, 1, 20)

STEEL_CURVES = FindingType(
    "steel-curves-on-alloy",
    NOTE,
    "curves that were made for steel are reduced for a welded alloy",
    "For {elements}, the formulas and curves that were made for steel are scaled to the 0.1 % "
    "proof stress, averaged over the heat-affected zones and the parent metal. The curves are "
    "given a rounded knee.",
)


def _offset(elements: Elements) -> Floats:
    """The plastic strain at the proof stress ÷ yield strain, as a column. It is 0 for steel."""
    offset = PROOF_STRAIN * elements.modulus / elements.yield_stress * (elements.exponent > 0)
    return np.asarray(offset[:, None])


def _knee_stresses(elements: Elements) -> Floats:
    """The stresses ÷ proof stress at the points of each element's knee."""
    return np.asarray(_PLASTIC ** ratio(np.ones(len(elements)), elements.exponent)[:, None])


def material_curves(elements: Elements, proof: Floats) -> Table:
    """The points after the origin of each metal's curve, up to this proof stress ÷ yield stress."""
    stress = proof[:, None] * _knee_stresses(elements)
    return stress + _offset(elements) * _PLASTIC, stress


def material_stress(elements: Elements, strain: Floats) -> Floats:
    """The stress of each element's metal at its row of strains, as ratios to yield."""
    stress = np.minimum(strain, 1)
    if (alloy := elements.exponent > 0).any():
        knees = material_curves(elements[alloy], np.ones(alloy.sum()))
        knee_strain, knee_stress = (np.pad(part, ((0, 0), (1, 0))) for part in knees)
        # The knee is concave, so it is the lowest of the lines through its segments.
        slope = (np.diff(knee_stress) / np.diff(knee_strain))[:, None]
        beyond = strain[alloy][:, :, None] - knee_strain[:, None, :-1]
        stress[alloy] = np.minimum((knee_stress[:, None, :-1] + slope * beyond).min(axis=2), 1)
    return stress


def with_knee(
    elements: Elements, table: Table, factor: Floats, at_peak: Floats | None = None
) -> Table:
    """Turn curves that were made for a sharp yield point into those of these alloy elements.

    The stresses and strains are multiplied by `factor`. The metal's plastic strain at the highest
    stress so far is then added to each strain. `at_peak` is the metal's stress ÷ proof stress at
    the peak of each curve, in place of the element's mean stress.
    """
    shape = len(elements), table[0].shape[1]
    strain, stress = (np.broadcast_to(values, shape) * factor[:, None] for values in table)
    concentration = 1 if at_peak is None else (at_peak / stress.max(axis=1))[:, None]
    strain, stress = refined((strain, stress), _knee_stresses(elements) / concentration)
    reached = np.maximum.accumulate(np.minimum(stress * concentration, 1), axis=1)
    return strain + _offset(elements) * reached ** elements.exponent[:, None], stress


def steel_curve_factor(elements: Elements) -> Floats:
    """The 0.1 % proof stress ÷ the 0.2 % proof stress of each element. It is 1 for steel.

    With this factor, the curves for steel are a little more conservative in aluminium than they
    are in steel: see "Aluminium" in `docs/validation.md`.
    """
    return np.asarray(0.5 ** ratio(np.ones(len(elements)), elements.exponent))


def for_alloys(batch: Batch, table: Table, alloy: Mask, takes_peak_stress: bool) -> Table:
    """Adapt the curves of a recipe for steel to the rows that are of a welded alloy."""
    elements = batch.elements[alloy]
    # A peak is kept if the user gives it, or if it comes from a formula for aluminium.
    given = takes_peak_stress & ~np.isnan(batch.settings.peak_stress)
    for formula in (batch.choice.formula, batch.choice.fallback, batch.choice.plate_formula):
        if formula.for_alloys:
            given |= batch.formula == formula.name
    batch.row_findings.add(STEEL_CURVES(), alloy & ~given)
    factor = np.where(given[alloy], 1, steel_curve_factor(elements))
    strain, stress = (np.broadcast_to(part, (len(alloy), part.shape[1]))[alloy] for part in table)
    of_alloys = with_knee(elements, (strain, stress), factor)
    return merged(len(alloy), [(np.ones_like(alloy), table), (alloy, of_alloys)])
