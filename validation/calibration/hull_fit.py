"""Fit to the small hulls the effects that no single panel or plate shows."""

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
    """The small hulls, with the coefficients already fitted to panels and plating."""

    def __init__(self, panels: dict[str, float], plating: dict[str, float]) -> None:
        self._known = panels, plating
        self._elements = [
            Structure(hull.section).divide(_METHOD).elements for hull in HULLS.values()
        ]
        self._moments = np.array(list(moments().values()))

    def ratios(self, coefficients: dict[str, float]) -> Floats:
        """Return Smith's method ÷ the shell model for each hull, with these coefficients."""
        panels, plating = self._known
        with (
            patch.dict(fitted.PANELS, panels | coefficients),
            patch.dict(fitted.PLATING, plating | coefficients),
        ):
            paths = [
                bend(
                    fibres_of(build_curves(elements, _METHOD)),
                    compressed_side(hull.direction),
                    30,
                    False,
                )
                for elements, hull in zip(self._elements, HULLS.values(), strict=True)
            ]
        return np.array([path.ultimate / KILONEWTON_METRE for path in paths] / self._moments)

    def fit(self) -> Fit:
        def errors(coefficients: dict[str, float]) -> Floats:
            return np.log(self.ratios(coefficients))[:, None]

        return select(errors, OF_PANELS | OF_PLATING, np.arange(len(HULLS)))
