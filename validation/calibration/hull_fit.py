"""The fit of what no single panel or plate shows, to the small hulls."""

from unittest.mock import patch

import numpy as np

from hullcollapse.analysis import compressed_side, fibres_of
from hullcollapse.elements.division import Structure
from hullcollapse.lsc.calibration import fitted
from hullcollapse.lsc.curves import build_curves
from hullcollapse.model.method import Method
from hullcollapse.solver.smith import bend
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import KILONEWTON_METRE
from validation.calibration.fitting import Fit, Term, select
from validation.calibration.hulls import HULLS, moments

OF_PANELS = {
    "corners_column": Term(0.5, 0, 2, off=0),
    "roundness_corners": Term(2, 0, 10, off=0),
    "decay_corners": Term(2, 0, 10, off=0),
    "edge_web": Term(0.3, 0, 2, off=0),
}
OF_PLATING = {"axis": Term(0.25, 0, 0.45)}
_METHOD = Method(curve="calibrated")


class HullRuns:
    def __init__(self, panels: dict[str, float], plating: dict[str, float]) -> None:
        self._known = panels, plating
        self._elements = [Structure(one.section).divide(_METHOD).elements for one in HULLS.values()]
        self._moments = np.array(list(moments().values()))

    def ratios(self, c: dict[str, float]) -> Floats:
        panels, plating = self._known
        with patch.dict(fitted.PANELS, panels | c), patch.dict(fitted.PLATING, plating | c):
            paths = [
                bend(
                    fibres_of(build_curves(elements, _METHOD)),
                    compressed_side(one.direction),
                    30,
                    False,
                )
                for elements, one in zip(self._elements, HULLS.values(), strict=True)
            ]
        return np.array([path.ultimate / KILONEWTON_METRE for path in paths] / self._moments)

    def fit(self) -> Fit:
        def errors(c: dict[str, float]) -> Floats:
            return np.log(self.ratios(c))[:, None]

        return select(errors, OF_PANELS | OF_PLATING, np.arange(len(HULLS)))
