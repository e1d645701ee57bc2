"""Fit the coefficients for alloys to the panels, the plating and the hulls together."""

from functools import partial

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.lsc.calibration import alloys, fitted, panels
from hullcollapse.lsc.calibration.plating import PlateFields
from hullcollapse.lsc.families.calibrated import alloy_plate_curves, plate_curves, with_alloys
from hullcollapse.lsc.points import Table
from hullcollapse.lsc.recipes.recipe import Batch
from hullcollapse.utilities.arrays import Floats
from validation.aluminium.craft import CRAFT
from validation.aluminium.runs import fitted_runs, panel_runs, plating_runs
from validation.calibration.fitting import Coefficients, Fit, Term, damped, fit_all
from validation.calibration.hull_fit import HullRuns
from validation.calibration.joint_fit import joined_tables, split
from validation.calibration.panel_fit import point_weights
from validation.calibration.plating_fit import WEIGHTS, wave_of
from validation.calibration.table import STRAINS, Runs

_PLATING_TERMS = {
    "plastic": Term(0.3, 0.01, 20),
    "plastic_column": Term(2, 0, 10),
    "zone": Term(1, 0, 4),
    "knee_strain": Term(1, 0.01, 10),
    "zone_strain": Term(1, 0, 5),
}
_PANEL_TERMS = _PLATING_TERMS | {
    "plastic_plating": Term(2, 0, 10),
    "plastic_stiffener": Term(3, 1, 30),
    "slender_bar": Term(0.1, 0, 1),
    "decay_knee": Term(1, -30, 30),
    "decay_zones": Term(1, -30, 30),
}
# The weights of the errors of a light craft and of a box, against that of one panel's peak.
_CRAFT_WEIGHT, _BOX_WEIGHT = 3.0, 1.5
_PEAK_OUTLIERS, _SHAPE_OUTLIERS = 0.1, 0.03


def _errors(table: Table, runs: Runs, weights: Floats) -> Floats:
    """Return the error of each curve's peak, and those along the curve if it had its run's peak."""
    peak, of_run = table[1].max(axis=1, keepdims=True), runs["peak_stress"][:, None]
    stress = np.array([np.interp(STRAINS, *curve) for curve in zip(*table, strict=True)])
    along = np.nan_to_num(stress / peak - runs.stress / of_run)
    at_peak = damped(np.log(peak / of_run), _PEAK_OUTLIERS)
    return np.hstack([at_peak, damped(along, _SHAPE_OUTLIERS) * weights])


def _waves(runs: Runs, elements: Elements) -> Floats:
    return np.asarray(wave_of(runs["span"], runs["breadth"]) * ~elements.outstand)


class AlloyRuns:
    """The rows of the fit: first the panels, then the plating, and then the hulls.

    A single element has the half-waves of its shell model, and a hull has square half-waves.
    """

    def __init__(self) -> None:
        self.panel_runs, self.panels = panel_runs()
        self.plating_runs, self.plates = plating_runs()
        self.hulls = HullRuns(fitted_runs())
        self._panel_waves = _waves(self.panel_runs, self.panels)
        self._plate_waves = _waves(self.plating_runs, self.plates)
        self._counts = len(self.panels), len(self.plates), len(self.hulls.kinds)

    def _curves(self, c: Coefficients) -> tuple[Table, Table]:
        return (
            alloys.panel_curves(c.panels, fitted.PANELS, self.panels, self._panel_waves),
            alloy_plate_curves(c.plating, self.plates, self._plate_waves),
        )

    def _hull_ratios(self, c: Coefficients) -> Floats:
        def stiffened(batch: Batch) -> Table:
            steel = panels.curves(fitted.PANELS, panels.Panels(batch.elements))
            of_alloys = partial(alloys.panel_curves, c.panels, fitted.PANELS)
            return with_alloys(batch.elements, steel, of_alloys)

        def plates(batch: Batch) -> Table:
            steel = plate_curves(fitted.PLATING, batch.elements, PlateFields.of(batch.elements))
            return with_alloys(batch.elements, steel, partial(alloy_plate_curves, c.plating))

        return self.hulls.ratios_by(stiffened, plates)

    def ratios(self, joined: dict[str, float]) -> Floats:
        """Return predicted ÷ computed strength for every row."""
        c = split(joined)
        runs = zip(self._curves(c), (self.panel_runs, self.plating_runs), strict=True)
        peaks = (table[1].max(axis=1) / of_runs["peak_stress"] for table, of_runs in runs)
        return np.concatenate([*peaks, self._hull_ratios(c)])

    @property
    def kinds(self) -> np.ndarray:
        """The heading of each row in the table of accuracy."""
        parts = {
            "Panels": self.panel_runs.text("profile"),
            "Plating": self.plating_runs.text("kind"),
            "Hulls": self.hulls.kinds,
        }
        return np.array([f"{title}: {kind}" for title, kinds in parts.items() for kind in kinds])

    def errors(self, joined: dict[str, float]) -> Floats:
        c = split(joined)
        of_panels, of_plates = self._curves(c)
        weights = np.where(np.isin(self.hulls.kinds, list(CRAFT)), _CRAFT_WEIGHT, _BOX_WEIGHT)
        of_hulls = weights * damped(np.log(self._hull_ratios(c)), _PEAK_OUTLIERS)
        return np.vstack(
            [
                _errors(of_panels, self.panel_runs, point_weights(self.panel_runs) / 3),
                _errors(of_plates, self.plating_runs, WEIGHTS),
                np.pad(of_hulls[:, None], ((0, 0), (0, len(STRAINS)))),
            ]
        )

    def fit(self) -> Fit:
        terms = joined_tables(_PANEL_TERMS, _PLATING_TERMS)
        start = {name: term.start for name, term in terms.items()}
        return fit_all(self.errors, terms, np.arange(sum(self._counts)), start)
