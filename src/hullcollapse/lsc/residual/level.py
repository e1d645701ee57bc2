"""The level of residual stress: as given, or from the weld's heat input or leg length."""

import numpy as np

from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.elements.row_findings import Measure, RowFindings
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import HIGHEST_RESIDUAL_STRESS
from hullcollapse.utilities.arrays import Floats

_NO_BLOCK = FindingType(
    "no-tension-block",
    BY_SHARE,
    "the weld leg gives no residual stress",
    "Yi's formula gives no tension block, and so no residual stress, for {elements}.",
    "The result may be too high: set `residual_stress` instead of `weld_leg`.",
)
_TOO_WIDE = FindingType(
    "residual-stress-capped",
    BY_SHARE,
    "the weld's tension block, in mm, gives more than the maximum residual stress",
    "The weld gives {elements} a residual stress above {highest} of yield, so it was limited to "
    "that value.",
    "The result may be too high: check `heat_input` or `weld_leg`.",
)
_FOR_STEEL = FindingType(
    "weld-formula-for-steel",
    BY_SHARE,
    "the residual stress in aluminium comes from a formula for welds in steel",
    "The residual stress in {elements} comes from a formula for welds in steel, which does not "
    "hold for aluminium.",
    f"{EITHER_WAY}: set `residual_stress` instead of `heat_input` or `weld_leg`.",
)


def residual_level(
    elements: Elements, settings: Settings, beta: Floats, row_findings: RowFindings
) -> Floats:
    """Return the compressive residual stress ÷ yield stress, r.

    Where r is not given, it balances the weld's tension blocks, of width bt: r = 2 bt/(b − 2 bt)
    (Li, Kim and Benson 2021b, Eq. 1).
    """
    from_weld = np.isnan(settings.residual_stress)
    if not from_weld.any():
        return settings.residual_stress
    row_findings.add(_FOR_STEEL(), from_weld & (elements.exponent > 0))
    stiffened = elements.kind == STIFFENED
    # A plate element has no web. It is assumed to be welded to plates of the same thickness.
    web = np.where(stiffened, elements.web_thickness, elements.thickness)
    breadth = elements.spacing
    block = tension_block(settings, web, elements.thickness, beta)
    max_block = breadth / 2 * HIGHEST_RESIDUAL_STRESS / (1 + HIGHEST_RESIDUAL_STRESS)
    measure = Measure("tension_block", block, 0, max_block)
    row_findings.add(_NO_BLOCK(), block <= 0, measure)
    row_findings.add(_TOO_WIDE(highest=HIGHEST_RESIDUAL_STRESS), block > max_block, measure)
    if np.all(block > max_block):
        raise InputError(
            "the weld's tension block takes up most of the plating; "
            "give heat_input in J/mm and weld_leg in mm"
        )
    block = np.clip(block, 0, max_block)
    return np.where(from_weld, 2 * block / (breadth - 2 * block), settings.residual_stress)


def tension_block(
    settings: Settings, web: Floats | float, thickness: Floats | float, beta: Floats | float
) -> Floats:
    """Return the width bt of a weld's tension block in mm, by Li, Kim and Benson 2021b.

    bt = tw/2 + 0.26 Q/(tw + 2 t)       Yao, for heat input Q in J/mm (Eq. 2)
    bt = c1(β) Lw + d1(β)               Yi, for leg length Lw in mm (Eq. 3)
    """
    yao = web / 2 + 0.26 * settings.heat_input / (web + 2 * thickness)
    yi = np.polyval([-0.6212, 5.9145, -3.3894], beta) * settings.weld_leg
    yi += np.polyval([1.9505, -16.234, 18.711], beta)
    return np.where(np.isnan(yao), yi, yao)
