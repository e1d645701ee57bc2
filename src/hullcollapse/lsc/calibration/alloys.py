"""The calibrated curves of welded aluminium.

An element has the calibrated curve of a metal with a sharp yield point, at an effective yield
stress that allows for the alloy's rounded knee and for its heat-affected zones. The plastic strain
of the knee and of the zones is then added. See "Welded aluminium" in `docs/methods.md`.

`c` is a table of `fitted_alloys.py`, and `steel` is the matching table of `fitted.py`.
"""

from collections.abc import Callable

import numpy as np

from hullcollapse.elements.elements import STIFFENED, Elements
from hullcollapse.lsc.calibration import panels
from hullcollapse.lsc.calibration.forms import Coefficients
from hullcollapse.lsc.formulas.quantities import (
    alloy_quantities,
    with_mean_proof_stresses,
    zone_share,
)
from hullcollapse.lsc.knee import with_knee
from hullcollapse.lsc.points import Table
from hullcollapse.model.material import PROOF_STRAIN
from hullcollapse.utilities.arrays import Floats, ratio

# The zones yield first, and their strain grows with this power of the stress ÷ the peak stress.
_ZONE_EXPONENT = 4


def properties(e: Elements) -> dict[str, Floats]:
    """Return the quantities that `fitted_alloys.ALLOY_RANGES` limits.

    Each has a row for the plating, and one for the stiffener, which is NaN if there is none.
    """
    widths = np.array([e.plate_haz_width, e.stiffener_haz_width])
    softening = np.array([e.plate_softening, e.stiffener_softening])
    values = {
        "proof_stress": np.array([e.plate_yield, e.stiffener_yield]),
        "exponent": np.array([e.plate_exponent, e.stiffener_exponent]),
        "softening": softening * (widths > 0),
        "haz_width": widths * (softening > 0),
    }
    present = np.array([np.ones(len(e), bool), e.kind == STIFFENED])
    # A mean over equal strakes may differ from their value by rounding.
    return {name: np.where(present, rows.round(6), np.nan) for name, rows in values.items()}


def _plastic_strain(c: Coefficients, strength: Floats, column: Floats) -> Floats:
    """Return the plastic strain ÷ yield strain that an element of this strength can sustain.

    It is unlimited if the element does not buckle. It is least in a `column` (from 0 to 1), which
    fails as soon as its metal loses stiffness.
    """
    loss = np.maximum(1 - strength, 1e-12)
    return np.asarray(c["plastic"] * np.exp(-c["plastic_column"] * column) / np.sqrt(loss))


def _knee_factor(e: Elements, proof: Floats, exponent: Floats, plastic: Floats) -> Floats:
    """Return the stress ÷ proof stress at this `plastic` strain. It tends smoothly to 1."""
    at_proof = PROOF_STRAIN * e.modulus / proof
    return np.asarray((1 + at_proof / plastic) ** -ratio(np.ones(len(e)), exponent))


def _zone_factor(c: Coefficients, softening: Floats, share: Floats, strength: Floats) -> Floats:
    """Return the mean proof stress of the plating that carries the load ÷ the unwelded one.

    Buckled plating carries its load beside its supports, where the zones are. So they count for
    more than their `share` of its breadth.
    """
    return np.asarray(1 - softening * np.minimum(share * strength ** -c["zone"], 1))


def _rounded(
    c: Coefficients, e: Elements, table: Table, factor: Floats, plastic: Floats, zone_loss: Floats
) -> Table:
    """Scale the curves by `factor`, and add the plastic strain of the zones and of the knee."""
    strain, stress = np.broadcast_arrays(*table)
    reached = np.maximum.accumulate(stress, axis=1) / stress.max(axis=1, keepdims=True)
    strain = strain + c["zone_strain"] * zone_loss[:, None] * reached**_ZONE_EXPONENT
    at_peak = _knee_factor(e, e.yield_stress, e.exponent, c["knee_strain"] * plastic)
    return with_knee(e, (strain, stress), factor, at_peak)


def panel_curves(
    c: Coefficients, steel: Coefficients, e: Elements, wave: Floats | float = 0.0
) -> Table:
    """Return the curves of stiffened elements. For `wave`, see `wave_gain`."""
    unwelded = panels.Panels(e, wave)
    strength, terms = panels.strength(steel, unwelded)
    plastic = _plastic_strain(c, strength, terms["column"])
    # Buckled plating goes on taking load while its edges yield.
    plastic = plastic * np.exp(c["plastic_plating"] * terms["plating"])
    plating = 1 - terms["plating"] / (1 - terms["share"])
    mean = with_mean_proof_stresses(e)
    in_zones = _zone_factor(c, e.plate_softening, zone_share(e), plating)
    of_plating = _knee_factor(e, e.plate_yield, e.plate_exponent, plastic)
    of_stiffener = _knee_factor(
        e, e.stiffener_yield, e.stiffener_exponent, c["plastic_stiffener"] * plastic
    )
    effective = e.changed(
        plate_yield=e.plate_yield * in_zones * of_plating,
        stiffener_yield=mean.stiffener_yield * of_stiffener,
    )
    peak, terms = panels.strength(steel, panels.Panels(effective, wave))
    # At an alloy's high yield strain, a slender stiffener fails sooner than it does in steel.
    peak = peak / (1 + c["slender_bar"] * terms["bar"])
    zone_loss = 1 - mean.equivalent_yield / e.equivalent_yield
    terms |= {"knee": 1 / e.exponent, "zones": zone_loss}
    shape = {name: c[name] for name in ("decay_knee", "decay_zones")}
    table = panels.features({**steel, **shape}, peak, terms).table()
    factor = effective.equivalent_yield / mean.equivalent_yield
    return _rounded(c, e, table, factor, plastic, zone_loss)


def plate_curves(c: Coefficients, e: Elements, sharp_curves: Callable[[Elements], Table]) -> Table:
    """Return the curves of plate elements and corners.

    `sharp_curves` gives the calibrated curves of such elements if they have a sharp yield point.
    """
    strength = sharp_curves(e)[1].max(axis=1)
    # A field that is broader than long buckles partly as a column between its frames.
    plastic = _plastic_strain(c, strength, np.maximum(1 - e.span / e.field_breadth, 0))
    share = alloy_quantities(e)["zone_share"]
    in_zones = _zone_factor(c, e.plate_softening, share, strength)
    effective = in_zones * _knee_factor(e, e.plate_yield, e.plate_exponent, plastic)
    table = sharp_curves(e.changed(plate_yield=e.plate_yield * effective))
    zone_loss = e.plate_softening * share
    return _rounded(c, e, table, effective / (1 - zone_loss), plastic, zone_loss)
