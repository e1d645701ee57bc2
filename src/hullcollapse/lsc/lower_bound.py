"""The lower bound: a stiffened element is never weaker than its plating with no stiffeners.

This is our extension of the published curves: see "Small stiffeners" in `docs/theory.md`.
"""

from typing import Any

import numpy as np

from hullcollapse.elements.elements import LOWER_BOUND_COLUMNS, PLATE, STIFFENED, Elements
from hullcollapse.lsc.formulas.panel_formulas import lin_1985
from hullcollapse.lsc.formulas.plate_formulas import frankland_1940
from hullcollapse.lsc.formulas.plate_strength import Plates, PlateStrength
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.knee import material_stress
from hullcollapse.lsc.points import Table
from hullcollapse.model.method import Method
from hullcollapse.utilities.arrays import Floats, Mask

# The range of the bound's peak ÷ the element's peak over which the bound is phased in. A lower
# peak could affect only the far tail of the curve, so ordinary panels keep their published curves.
_PHASE_IN = (0.5, 0.8)
# If a rough estimate of that ratio is below this value, no choice of formula and no random sample
# brings the bound into effect.
_NEGLIGIBLE = 0.35


def unstiffened_plating(elements: Elements) -> Elements:
    """Return the plate elements that stiffened elements would become without their stiffeners."""
    return elements.changed(
        kind=np.full(len(elements), PLATE),
        field_breadth=elements.bare_breadth,
        span=elements.bare_length,
        outstand=elements.bare_outstand,
        # Overall buckling reduces the element's whole curve afterwards.
        overall_strain=np.zeros(len(elements)),
    )


def without_negligible_bounds(elements: Elements, method: Method) -> Elements:
    """Remove each bound that is far below its element's peak, so more elements share a curve."""
    peak, has_plate = elements.bare_hard.copy(), elements.bare_plate > 0
    if has_plate.any():
        plates = Plates(unstiffened_plating(elements[has_plate]))
        strength = PlateStrength(frankland_1940, plates, 0.1).at(np.ones(1))[:, 0]
        peak[has_plate] += elements.bare_plate[has_plate] * strength
    kept = (elements.kind == STIFFENED) & (peak > 0)
    panels = PanelQuantities(elements[kept], method)
    kept[kept] = peak[kept] > _NEGLIGIBLE * lin_1985(panels.beta, panels.lam)
    columns: dict[str, Any] = {name: getattr(elements, name) * kept for name in LOWER_BOUND_COLUMNS}
    return elements.changed(**columns)


def apply_lower_bound(
    curves: Table,
    elements: Elements,
    plate_curves: Table,
    peaks: tuple[Floats, Floats],
    phase_in: bool,
) -> tuple[Table, Mask]:
    """Return the curves that their lower bounds raise, and a mask of their rows in `curves`.

    `plate_curves` are the curves of the unstiffened plating. `peaks` are the peak stresses of
    `curves` and of `plate_curves`. If `phase_in` is false, even a low bound applies in full.
    """
    peak, plate_peak = peaks
    plate, hard = elements.bare_plate, elements.bare_hard
    weight = np.interp((plate * plate_peak + hard) / peak, _PHASE_IN, (0 if phase_in else 1, 1))
    if not weight.any():
        return (curves[0][:0], curves[1][:0]), weight > 0
    from hullcollapse.lsc.kernels.lower_bound import raise_to_bound
    from hullcollapse.utilities.compiling import call

    if (alloy := elements.exponent > 0).any():
        # The kernel's hard corner has a sharp yield point, so an alloy's is added here instead.
        at, stress = plate_curves
        whole = plate[:, None] * stress + hard[:, None] * material_stress(elements, at)
        plate_curves = at, np.where(alloy[:, None], whole, stress)
        plate, hard = np.where(alloy, 1.0, plate), hard * ~alloy
    # Converts ratios to the plate's yield strain into ratios to the equivalent yield strain.
    scale = elements.plate_yield / elements.equivalent_yield
    strain, stress, raised = call(
        raise_to_bound, *curves, *plate_curves, plate, hard, scale, weight
    )
    return (strain, stress), raised
