"""The `adaptable` curves of Li, Kim and Benson 2021a.

This module chooses the four features of each curve, and `recipes/features.py` draws the curve. The
paper covers stiffened panels; the curves of plate elements are our extension.
"""

import numpy as np

from hullcollapse.elements.row_findings import Measure
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, NOTE, FindingType
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.points import Table
from hullcollapse.lsc.recipes.features import Features
from hullcollapse.lsc.recipes.formula_peaks import formula_peaks, with_given_peaks
from hullcollapse.lsc.recipes.recipe import Batch, Recipe
from hullcollapse.model.method import FEATURES
from hullcollapse.utilities.arrays import Floats, Mask

# The ranges over which the paper fitted the peak strain and the decay.
FIT_LAMBDA, FIT_BETA = (0.1, 0.9), (1.0, 2.5)

_EXTRAPOLATED = FindingType(
    "shape-extrapolated",
    NOTE,
    "a panel is outside the range for which the adaptable curve was fitted",
    "The adaptable curve's peak strain and decay were fitted for {fits}. They were "
    "extrapolated, within the limits of a valid curve, for {elements}.",
)
_MOVED = FindingType(
    "shape-moved",
    NOTE,
    "a fitted peak strain or decay was adjusted to give a valid curve",
    "For {elements}, the adaptable curve's peak strain or decay was moved to the nearest value "
    "that gives a valid curve.",
)
_GIVEN_STRAIN_MOVED = FindingType(
    "peak-strain-moved",
    BY_SHARE,
    "the given `peak_strain` was adjusted to give a valid curve",
    "For {elements}, the given peak strain was moved to the nearest value that gives a valid "
    "curve.",
    f"{EITHER_WAY}: set a `peak_strain` that is consistent with the stiffness and peak stress.",
)


def fitted_peak_strain(beta: Floats, lam: Floats) -> Floats:
    """Return the strain at the peak ÷ yield strain (Eq. 17)."""
    root = np.sqrt(beta)
    column = -0.0004 + 1.005 * lam - 1.3126 * lam**2
    return np.asarray(column + (1.7101 - 0.3752 * lam) / root - 0.7337 / beta)


def fitted_decay(beta: Floats, lam: Floats) -> Floats:
    """Return the decay C: the share of the peak stress that remains at large strains (Eq. 16)."""
    return np.asarray(0.7834 - 0.3174 * np.sqrt(lam) - 0.0060 / beta**2)


def outside_fit(beta: Floats, lam: Floats) -> Mask:
    """Return whether each panel is outside the range of Eqs. 16 and 17."""
    return (
        (lam < FIT_LAMBDA[0]) | (lam > FIT_LAMBDA[1]) | (beta < FIT_BETA[0]) | (beta > FIT_BETA[1])
    )


def plate_decay(strength: Floats, at_twice_yield_strain: Floats) -> Floats:
    """Return the decay for which a curve that peaks at ε = 1 meets the effective width at ε = 2."""
    return np.asarray((at_twice_yield_strain / strength - 1 / np.e) / (1 - 1 / np.e))


def _panels(batch: Batch) -> Table:
    peak, settings = formula_peaks(batch), batch.settings
    beta, lam = batch.panels.beta, batch.panels.lam
    fitted = np.isnan(settings.peak_strain) | np.isnan(settings.decay)
    batch.extrapolated[:] = outside = fitted & outside_fit(beta, lam)
    finding = _EXTRAPOLATED(fits="λ {:g}–{:g} and β {:g}–{:g}".format(*FIT_LAMBDA, *FIT_BETA))
    measures = Measure("beta", beta, *FIT_BETA), Measure("lam", lam, *FIT_LAMBDA)
    batch.row_findings.add(finding, outside, *measures)
    reported = outside & np.isnan(settings.peak_strain)
    return _curves(batch, peak, fitted_peak_strain(beta, lam), fitted_decay(beta, lam), reported)


def _plates(batch: Batch) -> Table:
    peak, at_twice_yield_strain = (
        batch.plate_strength(batch.choice.plate_formula).at(np.array([1.0, 2.0])).T
    )
    return _curves(batch, peak, np.ones_like(peak), plate_decay(peak, at_twice_yield_strain))


def _curves(
    batch: Batch, peak: Floats, strain: Floats, decay: Floats, reported: Mask | bool = False
) -> Table:
    """Return the curves with these features, except where an option sets a feature.

    A feature that must be adjusted to give a valid curve is reported, unless the row is already
    `reported` as extrapolated.
    """
    settings = batch.settings

    def given(option: Floats, default: Floats | float) -> Floats:
        return np.where(np.isnan(option), default, option)

    requested = Features(
        given(settings.stiffness, 1.0),
        with_given_peaks(batch, peak),
        given(settings.peak_strain, strain),
        given(settings.decay, decay),
    )
    valid = requested.admissible()
    change = abs(valid.peak_strain - requested.peak_strain) + abs(valid.decay - requested.decay)
    moved = (change > 1e-9) & np.logical_not(reported)
    strain_given = ~np.isnan(settings.peak_strain)
    of_strain = Measure("peak_strain", requested.peak_strain, valid.peak_strain, valid.peak_strain)
    of_decay = Measure("decay", requested.decay, 0, 1)
    batch.row_findings.add(_MOVED(), moved & ~strain_given, of_strain, of_decay)
    batch.row_findings.add(_GIVEN_STRAIN_MOVED(), moved & strain_given, of_strain)
    return valid.table()


def _nearest_fit(beta: Floats, lam: Floats) -> dict[str, Floats]:
    beta, lam = np.clip(beta, *FIT_BETA), np.clip(lam, *FIT_LAMBDA)
    return {"peak_strain": fitted_peak_strain(beta, lam), "decay": fitted_decay(beta, lam)}


ADAPTABLE = CurveFamily(
    "adaptable",
    "Li et al. 2021a; for plates, our extension",
    Recipe(
        "a line, an arc to the formula's peak, and an exponential decay",
        _panels,
        ("formula", "fallback", *FEATURES),
        flat_topped=True,
        nearest_fit=_nearest_fit,
    ),
    Recipe(
        "the plate formula's peak at yield strain, and its effective width at twice yield strain",
        _plates,
        ("plate_formula", *FEATURES),
        flat_topped=True,
    ),
    listing_order=1,
)
