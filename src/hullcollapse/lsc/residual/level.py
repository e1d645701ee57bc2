"""The level of residual stress: as given, or from the weld."""

import numpy as np

from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.elements.row_findings import Measure, RowFindings
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, FindingType
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import HIGHEST_RESIDUAL_STRESS
from hullcollapse.utilities.arrays import Floats

_NO_BLOCK = FindingType(
    "no-tension-block",
    BY_SHARE,
    "the weld leg gives no residual stress",
    "Yi's fit gives no tension block for {elements}, so no residual stress.",
    "The result may be too high: give --residual-stress instead.",
)
_TOO_WIDE = FindingType(
    "residual-stress-capped",
    BY_SHARE,
    "the weld's tension block, mm, is wider than the highest level allows",
    "The weld gives {elements} a residual stress above {highest} of yield; that level was used.",
    "The result may be too high: check heat_input or weld_leg.",
)


def residual_level(
    e: Elements, settings: Settings, beta: Floats, row_findings: RowFindings
) -> Floats:
    """Compressive residual stress ÷ yield, from the width of the tension block where not given."""
    from_weld = np.isnan(settings.residual_stress)
    if not from_weld.any():
        return settings.residual_stress
    stiffened = e.kind == STIFFENED
    # A plate element is welded to its neighbours, taken to be as thick as itself.
    web = np.where(stiffened, e.web_thickness, e.thickness)
    breadth = e.spacing
    yao = web / 2 + 0.26 * settings.heat_input / (web + 2 * e.thickness)
    yi = np.polyval([-0.6212, 5.9145, -3.3894], beta) * settings.weld_leg
    yi += np.polyval([1.9505, -16.234, 18.711], beta)
    block = np.where(np.isnan(yao), yi, yao)
    widest = breadth / 2 * HIGHEST_RESIDUAL_STRESS / (1 + HIGHEST_RESIDUAL_STRESS)
    measure = Measure("tension_block", block, 0, widest)
    row_findings.add(_NO_BLOCK(), block <= 0, measure)
    row_findings.add(_TOO_WIDE(highest=HIGHEST_RESIDUAL_STRESS), block > widest, measure)
    if np.all(block > widest):
        raise InputError(
            "the weld's tension block takes up most of the plating; "
            "give heat_input in J/mm and weld_leg in mm"
        )
    block = np.clip(block, 0, widest)
    return np.where(from_weld, 2 * block / (breadth - 2 * block), settings.residual_stress)
