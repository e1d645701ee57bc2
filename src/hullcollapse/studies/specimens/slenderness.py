"""Each formula's strength over a range of slenderness, for a typical panel or plate."""

import numpy as np

from hullcollapse.lsc.formulas.formula import PANEL
from hullcollapse.lsc.formulas.plate_strength import Plates
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.model.method import Method
from hullcollapse.studies.specimens.specimen import PanelSpecimen, PlateSpecimen, as_elements
from hullcollapse.studies.specimens.strengths import Strengths
from hullcollapse.utilities.arrays import Floats

_POINTS = 150


def strength_by_slenderness(kind: str) -> tuple[str, Floats, dict[str, Floats]]:
    """Return a description of the specimen, its slendernesses, and each formula's strengths.

    A panel's λ is varied through its span, and a plate's β through its thickness. A strength is a
    ratio to the yield stress, and is NaN outside the formula's range.
    """
    copies = np.zeros(_POINTS, int)
    if kind == PANEL:
        panel = PanelSpecimen(
            span=4150, spacing=830, thickness=16, profile="FB 300x20", yield_stress=315
        )
        panels = as_elements([panel], ["panel"])[copies].changed(
            span=np.linspace(830, 12_000, _POINTS)
        )
        strengths = Strengths(panels, Method()).of_panels()
        lam = PanelQuantities(panels, strengths.method).lam
        return "FB 300×20 on 830×16 plating, 315 MPa, any span", lam, strengths.values
    plate = PlateSpecimen(length=4150, breadth=830, thickness=16, yield_stress=315)
    beta = np.linspace(0.5, 4.5, _POINTS)
    plates = as_elements([plate], ["plate"])[copies]
    plates = plates.changed(thickness=plate.thickness * Plates(plates).beta / beta)
    strengths = Strengths(plates, Method(strict=True)).of_plates()
    return "Plates with a/b = 5 and average deflection", beta, strengths.values
