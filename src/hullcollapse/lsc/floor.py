"""A stiffened element is never weaker than its plating would be with no bars."""

from typing import Any

import numpy as np

from hullcollapse.elements.elements import BARE, PLATE, STIFFENED, Elements
from hullcollapse.lsc.formulas.panel_formulas import lin_1985
from hullcollapse.lsc.formulas.plate_formulas import frankland_1940
from hullcollapse.lsc.formulas.plate_strength import Plates, PlateStrength
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.points import Table
from hullcollapse.model.method import Method
from hullcollapse.utilities.arrays import Floats, Mask

# The floor's peak ÷ the element's own, over which the floor comes in. Below that it could touch
# only the far tail of the curve, and the curves of ordinary panels stay as published.
_FADING = (0.5, 0.8)
# Below this, by a rough estimate, no formula or random draw brings the floor in.
_FAR_BELOW = 0.35


def bare_plates(e: Elements) -> Elements:
    kind = np.full(len(e), PLATE)
    sizes = {"field_breadth": e.bare_breadth, "span": e.bare_length, "outstand": e.bare_outstand}
    return e.changed(kind=kind, **sizes)


def without_idle_floors(e: Elements, method: Method) -> Elements:
    """Drop each floor that lies far below its element, so that like elements share a curve."""
    peak, plate = e.bare_hard.copy(), e.bare_plate > 0
    if plate.any():
        bare = PlateStrength(frankland_1940, Plates(bare_plates(e[plate])), 0.1)
        peak[plate] += e.bare_plate[plate] * bare.at(np.ones(1))[:, 0]
    kept = (e.kind == STIFFENED) & (peak > 0)
    panels = PanelQuantities(e[kept], method)
    kept[kept] = peak[kept] > _FAR_BELOW * lin_1985(panels.beta, panels.lam)
    columns: dict[str, Any] = {name: getattr(e, name) * kept for name in BARE}
    return e.changed(**columns)


def floored(
    own: Table, e: Elements, bare: Table, peaks: tuple[Floats, Floats], fading: bool
) -> tuple[Table, Mask]:
    """Those curves that the curves of their bare plates hold up, and which they are. `peaks` are
    those of both."""
    fade = np.interp((e.bare_plate * peaks[1] + e.bare_hard) / peaks[0], _FADING, (not fading, 1))
    if not fade.any():
        return (own[0][:0], own[1][:0]), fade > 0
    from hullcollapse.lsc.kernels.points import lift
    from hullcollapse.utilities.compiling import call

    scale = e.plate_yield / e.equivalent_yield
    strain, stress, lifted = call(lift, *own, *bare, e.bare_plate, e.bare_hard, scale, fade)
    return (strain, stress), lifted
