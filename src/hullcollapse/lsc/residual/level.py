"""The level of residual stress: as given, or from the weld."""

import numpy as np

from hullcollapse.arrays import Floats
from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.elements.flags import Flags
from hullcollapse.errors import InputError
from hullcollapse.lsc.settings import Settings
from hullcollapse.model.method import HIGHEST_RESIDUAL_STRESS


def residual_level(e: Elements, settings: Settings, beta: Floats, flags: Flags) -> Floats:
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
    flags.add(
        "Yi's fit gives no tension block for {elements}, so no residual stress.",
        block <= 0,
        "The result may be too high: give --residual-stress instead.",
    )
    widest = breadth / 2 * HIGHEST_RESIDUAL_STRESS / (1 + HIGHEST_RESIDUAL_STRESS)
    flags.add(
        f"The weld gives {{elements}} a residual stress above {HIGHEST_RESIDUAL_STRESS} of yield; "
        "that level was used.",
        block > widest,
        "The result may be too high: check heat_input or weld_leg.",
    )
    if np.all(block > widest):
        raise InputError(
            "the weld's tension block takes up most of the plating; "
            "give heat_input in J/mm and weld_leg in mm"
        )
    block = np.clip(block, 0, widest)
    return np.where(from_weld, 2 * block / (breadth - 2 * block), settings.residual_stress)
