"""Fit the plates, outstands, corners, folds and joints."""

import numpy as np

from hullcollapse.elements.plating.fields import CORNER_BREADTH
from hullcollapse.elements.plating.restraint import restraint
from hullcollapse.fe.models.sizes import half_waves
from hullcollapse.lsc.calibration.plating import PlateFields, strip_stress
from hullcollapse.utilities.arrays import Floats
from validation.calibration.fitting import Fit, Term, select
from validation.calibration.table import STRAINS, Runs

KINDS = ("plate", "outstand", "corner", "fold", "joint")
TERMS = {
    "plate_beta": Term(1.2, 0.5, 3),
    "plate_knee": Term(6, 2, 12),
    "plate_power": Term(0.8, 0.3, 2),
    "plate_floor": Term(0.3, 0, 0.5),
    "column_beta": Term(0.8, 0.3, 2),
    "column_knee": Term(4, 2, 12),
    "column_power": Term(1.8, 1, 2),
    "edge": Term(0.7, 0, 1),
    "wave": Term(0.3, 0, 1, off=0),
    "wave_square": Term(0.2, 0, 2, off=0),
    "free": Term(0.1, 0, 1, off=0),
    "free_narrow": Term(0.1, 0, 1, off=0),
    "corners": Term(0.5, 0, 1, off=0),
    # With a higher bound, a thicker plate could lose more in edge restraint than it gains.
    "restraint": Term(0.1, 0, 0.4, off=0),
} | {
    f"{curve}_{feature}{term}": Term(0, -12, 12, off=0 if term else None)
    for curve in ("plate", "column")
    for feature in ("stiffness", "roundness", "decay")
    for term in ("", "_loss")
}
# These terms are fitted with the hulls, which alone have shallow folds and bends, and whose moments
# depend on the decay of wide plates.
HULL_TERMS = {
    # With a higher bound, a shallow fold could give more support than a knuckle.
    "fold": Term(1, 0, 1.2),
    "column_decay_loss": Term(1, -12, 12),
    "bend": Term(0.3, 0.1, 2),
    "bend_knee": Term(3, 2, 12),
    "bend_stiffness": Term(0, -12, 12),
    "bend_roundness": Term(-3, -12, 12),
    "bend_decay": Term(3, -12, 12),
    "bend_decay_loss": Term(-3, -12, 12),
}
# Points beyond twice the yield strain count less, because hulls reach their peak before that.
WEIGHTS = np.where(STRAINS <= 2, 1.0, 0.5) / 3


def wave_of(span: Floats, breadth: Floats) -> Floats:
    """Return the logarithm of a model's half-wave length ÷ that of a square half-wave."""
    counts = np.array([half_waves(*pair) for pair in zip(span, breadth, strict=True)])
    return np.asarray(np.log(span / counts / np.minimum(breadth, span)))


class PlatingRuns:
    """Runs of unstiffened plating, with the errors of the fitted expressions against them."""

    def __init__(self) -> None:
        self.runs = runs = Runs(*KINDS)
        # A joint's two rows are one run.
        self.groups = np.cumsum(~(runs["other_thickness"] < runs["thickness"])) - 1
        free, thickness = 1.0 * (runs.text("kind") == "outstand"), runs["thickness"]
        self.flats, self._stress = flats_of(runs), runs.stress
        # The strip beside a support, as a share of the field's breadth.
        self.strip = np.minimum(CORNER_BREADTH * thickness / runs["breadth"], (1 + free) / 2)

    def curves(self, coefficients: dict[str, float]) -> Floats:
        return strip_stress(coefficients, self.flats, 0 * self.strip, 0 * self.strip, STRAINS)

    def ratios(self, coefficients: dict[str, float]) -> Floats:
        """Return predicted ÷ computed peak stress for each run."""
        return np.asarray(self.curves(coefficients).max(axis=1) / self.runs["peak_stress"])

    def errors(self, coefficients: dict[str, float]) -> Floats:
        runs, curves = self.runs, self.curves(coefficients)
        peak = runs["peak_stress"][:, None]
        edge = strip_stress(coefficients, self.flats, 0 * self.strip, 1 - self.strip, np.ones(1))
        along = np.nan_to_num((curves - self._stress) / peak) * WEIGHTS
        at_peak = np.log(curves.max(axis=1, keepdims=True) / peak)
        return np.hstack([at_peak, along, (edge - runs["edge_stress"][:, None]) / 3])

    def fit(self) -> Fit:
        return select(self.errors, TERMS, self.groups, {})


def flats_of(runs: Runs) -> PlateFields:
    """Return the runs as the plate fields that the fitted expressions describe."""
    free, thickness = 1.0 * (runs.text("kind") == "outstand"), runs["thickness"]
    others = np.where(np.isnan(runs["other_thickness"]), thickness, runs["other_thickness"])
    return PlateFields(
        runs["breadth"],
        runs["span"],
        np.sqrt(runs["plate_yield"] / runs.modulus) / thickness,
        free,
        1.0 * np.isfinite(runs["turn"]),
        restraint(others**3, thickness),
        0 * free,
        0 * free,
        wave_of(runs["span"], runs["breadth"]) * (1 - free),
    )
