"""Fit the stiffened panels: first their peak stress, then the shape of their curves."""

from copy import copy
from dataclasses import replace

import numpy as np

from hullcollapse.lsc.calibration import panels
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.model.method import Method
from hullcollapse.utilities.arrays import Floats
from validation.calibration.fitting import Fit, Term, damped, select
from validation.calibration.plating_fit import wave_of
from validation.calibration.table import STRAINS, Runs

PEAK_TERMS = {
    "plate_beta": Term(1.3, 0.5, 3),
    "plate_knee": Term(8, 2, 12, off=8),
    "plate_power": Term(0.7, 0.3, 2),
    "plate_floor": Term(0.1, 0, 0.5, off=0),
    "wave": Term(0.5, 0, 1),
    "wave_square": Term(0.5, 0, 2, off=0),
    "wave_euler": Term(0.5, 0, 2, off=0),
    "frames_plating": Term(0.2, 0, 1, off=0),
    "frames_euler": Term(0.8, 0, 4, off=0),
    "web": Term(2, 0.3, 10),
    "web_flat": Term(0.5, 0, 3, off=0),
    "web_knee": Term(4, 2, 12, off=4),
    "web_power": Term(0.9, 0, 2, off=1),
    "tripping": Term(1, 0.3, 5),
    "tripping_one_sided": Term(0.3, 0, 1, off=0),
    "tripping_knee": Term(8, 2, 12, off=8),
    "tripping_power": Term(0.5, 0, 2, off=0.5),
    "plating_tripping": Term(0.4, 0, 1, off=0),
    "plating_web": Term(0.3, 0, 1, off=0),
    "bar_tripping": Term(0.3, 0, 1, off=0),
    "weak_bar": Term(0.1, 0, 1, off=0),
    "stiff_breadth": Term(0.5, 0, 2, off=0.5),
    "euler": Term(0.95, 0.7, 1, off=1),
    "euler_one_sided": Term(0.05, 0, 0.5, off=0),
    "bow_plate": Term(0.3, 0, 3, off=0),
    "bow_both": Term(0.1, 0, 2, off=0),
    "tip": Term(0.95, 0.5, 2, off=1),
    "tip_plating": Term(0.8, 0, 2, off=1),
    "tip_tripping": Term(0.4, 0, 4, off=0),
    "tip_web": Term(1.1, 0, 4, off=1),
    "tip_reserve": Term(0.05, 0, 0.3, off=0),
    "bow_tip": Term(0.7, 0, 3),
    "bow_flat": Term(-0.3, -1, 1, off=0),
    "knee": Term(10, 3, 30, off=12),
}
# These terms are fitted only to the hulls, because a single panel has no corner or free edge.
HULL_TERMS = {
    "corners_column": Term(1.5, 0, 2.9),
    "roundness_corners": Term(0, -10, 10),
    "edge_web": Term(0.2, 0, 2),
}
_WITHOUT_HULLS = dict.fromkeys(HULL_TERMS, 0.0)
SHAPE_TERMS = {
    f"{feature}{term}": Term(0, -10, 10, off=0 if term else None)
    for feature in ("softening", "roundness", "decay")
    for term in ("", "_plating", "_bar", "_column", "_share", "_euler", "_tripping", "_web")
}
# The weight of a point decays over this strain ratio after the panel's peak, because later points
# have less effect on a hull's ultimate moment.
_PAST_PEAK = 0.5
_OUTLIER_SCALE = 0.02


def point_weights(runs: Runs) -> Floats:
    """Return the weight of each stored point of each panel's curve."""
    past = np.maximum(STRAINS - runs["peak_strain"][:, None], 0)
    return np.asarray(0.4 + 0.6 * np.exp(-past / _PAST_PEAK))


class PanelRuns:
    """Runs of stiffened panels, with the errors of the fitted expressions against them."""

    def __init__(self) -> None:
        self.runs = runs = Runs("panel")
        self.panels = panels.Panels(runs.panels(), wave_of(runs["span"], runs["breadth"]))
        self.lam = PanelQuantities(self.panels.elements, Method()).lam
        self._weights, self._stress = point_weights(runs), runs.stress

    def square(self) -> "PanelRuns":
        """Return the same runs, with expressions that assume square half-waves."""
        other = copy(self)
        other.panels = panels.Panels(self.panels.elements)
        return other

    def ratios(self, coefficients: dict[str, float]) -> Floats:
        """Return predicted ÷ computed peak stress for each run."""
        return np.asarray(panels.strength(coefficients, self.panels)[0] / self.runs["peak_stress"])

    def peak_errors(self, coefficients: dict[str, float]) -> Floats:
        return np.log(self.ratios(coefficients))[:, None]

    def shape_errors(self, coefficients: dict[str, float]) -> Floats:
        """Return the errors along each curve, if it is given the peak of its run."""
        peak, shaping = self.runs["peak_stress"], panels.strength(coefficients, self.panels)[1]
        features = panels.features(coefficients, np.minimum(peak, 1), shaping)
        along = np.nan_to_num(features.at(STRAINS) - self._stress) / peak[:, None]
        # The curve cannot follow a panel that snaps through, so large errors are damped.
        return np.asarray(damped(along, _OUTLIER_SCALE) * self._weights)

    def errors(self, coefficients: dict[str, float]) -> Floats:
        return np.hstack([self.peak_errors(coefficients), self.shape_errors(coefficients) / 3])

    def fit(self) -> Fit:
        """Choose and fit the terms of the peak, and then those of the shape."""
        rows = np.arange(len(self.lam))
        peaks = select(self.peak_errors, PEAK_TERMS, rows, _WITHOUT_HULLS)
        shapes = select(self.shape_errors, SHAPE_TERMS, rows, peaks.coefficients)
        return replace(shapes, dropped=peaks.dropped + shapes.dropped)
