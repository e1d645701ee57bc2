"""The adaptable load-shortening curve of Li, Kim and Benson 2021: a line, an arc and a decay."""

import numpy as np

from hullcollapse.elements.row_findings import Measure
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, NOTE, FindingType
from hullcollapse.lsc.family import Family
from hullcollapse.lsc.points import Table
from hullcollapse.lsc.recipes.features import Features
from hullcollapse.lsc.recipes.formula_peaks import formula_peaks, with_given_peaks
from hullcollapse.lsc.recipes.recipe import Batch, Recipe
from hullcollapse.model.method import FEATURES
from hullcollapse.utilities.arrays import Floats, Mask

FIT_LAMBDA, FIT_BETA = (0.1, 0.9), (1.0, 2.5)

_EXTRAPOLATED = FindingType(
    "shape-extrapolated",
    NOTE,
    "a panel lies outside the fits of the adaptable curve",
    "The adaptable curve's peak strain and decay were fitted for {fits}; outside that, for "
    "{elements}, they were extrapolated and kept within what a curve allows.",
)
_MOVED = FindingType(
    "shape-moved",
    NOTE,
    "a fitted peak strain or decay was moved to make a curve",
    "For {elements}, the adaptable curve's peak strain or decay was moved to the nearest value "
    "that a curve allows.",
)
_OWN_MOVED = FindingType(
    "peak-strain-moved",
    BY_SHARE,
    "your `peak_strain` was moved to make a curve",
    "For {elements}, your peak strain was moved to the nearest value that a curve allows.",
    f"{EITHER_WAY}: give one that fits the stiffness and peak stress.",
)


def fitted_peak_strain(beta: Floats, lam: Floats) -> Floats:
    root = np.sqrt(beta)
    column = -0.0004 + 1.005 * lam - 1.3126 * lam**2
    return np.asarray(column + (1.7101 - 0.3752 * lam) / root - 0.7337 / beta)


def fitted_decay(beta: Floats, lam: Floats) -> Floats:
    return np.asarray(0.7834 - 0.3174 * np.sqrt(lam) - 0.0060 / beta**2)


def outside_fit(beta: Floats, lam: Floats) -> Mask:
    return (
        (lam < FIT_LAMBDA[0]) | (lam > FIT_LAMBDA[1]) | (beta < FIT_BETA[0]) | (beta > FIT_BETA[1])
    )


def plate_decay(strength: Floats, at_twice_yield_strain: Floats) -> Floats:
    """The decay that makes a plate's curve pass through its effective width at ε = 2."""
    return np.asarray((at_twice_yield_strain / strength - 1 / np.e) / (1 - 1 / np.e))


def _panels(batch: Batch) -> Table:
    peak, settings = formula_peaks(batch), batch.settings
    beta, lam = batch.panels.beta, batch.panels.lam
    fitted = np.isnan(settings.peak_strain) | np.isnan(settings.decay)
    batch.extrapolated[:] = outside = fitted & outside_fit(beta, lam)
    finding = _EXTRAPOLATED(fits="λ {:g}–{:g} and β {:g}–{:g}".format(*FIT_LAMBDA, *FIT_BETA))
    measures = Measure("beta", beta, *FIT_BETA), Measure("lam", lam, *FIT_LAMBDA)
    batch.row_findings.add(finding, outside, *measures)
    told = outside & np.isnan(settings.peak_strain)
    return _curves(batch, peak, fitted_peak_strain(beta, lam), fitted_decay(beta, lam), told)


def _plates(batch: Batch) -> Table:
    peak, later = batch.plate_strength(batch.choice.plate_formula).at(np.array([1.0, 2.0])).T
    return _curves(batch, peak, np.ones_like(peak), plate_decay(peak, later))


def _curves(
    batch: Batch, peak: Floats, strain: Floats, decay: Floats, told: Mask | bool = False
) -> Table:
    """With the features that the user gives in place of these."""
    settings = batch.settings

    def given(own: Floats, usual: Floats | float) -> Floats:
        return np.where(np.isnan(own), usual, own)

    asked = Features(
        given(settings.stiffness, 1.0),
        with_given_peaks(batch, peak),
        given(settings.peak_strain, strain),
        given(settings.decay, decay),
    )
    features = asked.guarded()
    change = abs(features.peak_strain - asked.peak_strain) + abs(features.decay - asked.decay)
    moved, own = (change > 1e-9) & np.logical_not(told), ~np.isnan(settings.peak_strain)
    allowed = Measure("peak_strain", asked.peak_strain, features.peak_strain, features.peak_strain)
    batch.row_findings.add(_MOVED(), moved & ~own, allowed, Measure("decay", asked.decay, 0, 1))
    batch.row_findings.add(_OWN_MOVED(), moved & own, allowed)
    return features.table()


def _nearest_fit(beta: Floats, lam: Floats) -> dict[str, Floats]:
    beta, lam = np.clip(beta, *FIT_BETA), np.clip(lam, *FIT_LAMBDA)
    return {"peak_strain": fitted_peak_strain(beta, lam), "decay": fitted_decay(beta, lam)}


ADAPTABLE = Family(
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
        "the plate formula's peak at yield strain, decaying through its width at twice that",
        _plates,
        ("plate_formula", *FEATURES),
        flat_topped=True,
    ),
    place=1,
)
