"""Plate and corner elements, each with its part of a whole flat's curve."""

import cmath
import math

import numpy as np

from hullcollapse.elements.elements import HARD_CORNER, IN_FLAT, STIFFENED, Elements
from hullcollapse.lsc.calibration import fitted
from hullcollapse.utilities.arrays import Floats

# The hulls that were run have at least three fields from corner to corner.
_FEWEST = 1 / 3


def apart(e: Elements) -> Elements:
    """For any other family: without their places in their flats, more of them share a curve."""
    return e.changed(**dict.fromkeys(IN_FLAT, np.zeros(len(e))))


def in_flats(e: Elements, angle: float) -> Elements:
    """Each corner buckles with its flat, even the corners that bare plating would have."""
    corner, bare = (e.kind == HARD_CORNER) & (e.flat_breadth > 0), e.bare_plate > 0
    e = e.changed(
        field_breadth=np.where(corner, e.flat_breadth, e.field_breadth),
        outstand=np.where(corner, e.flat_free > 0.5, e.outstand),
        bare_plate=e.bare_plate + e.bare_hard * bare,
        bare_hard=e.bare_hard * ~bare,
    )
    # Rounded, so that mirror images share a curve.
    stiffened = e.kind == STIFFENED
    return e.changed(
        gradient_relief=np.where(stiffened, 0, _gradient_relief(e, angle)).round(5),
        corner_proximity=np.where(stiffened, _corner_proximity(e), 0).round(5),
    )


def _corner_proximity(e: Elements) -> Floats:
    """How near a stiffened element is to the corners of its panel, on the whole."""
    share = e.spacing / np.where(e.bare_breadth > 0, e.bare_breadth, np.inf)
    return np.asarray(np.minimum(share, _FEWEST) * ~e.bare_outstand)


def _gradient_relief(e: Elements, angle: float) -> Floats:
    """A flat whose edges are not shortened alike, as a side's, buckles as a narrower one would.

    The buckling factor is the classical one for a stress ratio ψ, against 4 for even compression.
    """
    up = 1j * cmath.rect(1, -math.radians(angle))
    own, *edges = (
        (place * up.conjugate()).real for place in (e.y + 1j * e.z, e.near_edge, e.far_edge)
    )
    middle, depth = (own.max() + own.min()) / 2, np.ptp(own)
    # Each element is well shortened in only one direction of bending.
    sign = np.where(own < middle, -1, 1)
    # The axis has moved away from what buckles. If the steel placed it, a thicker plate on the
    # stretched side would weaken the flats.
    ends = np.sort((np.array(edges) - middle) * sign + fitted.PLATING["axis"] * depth, axis=0)
    psi = np.clip(ends[0] / np.maximum(ends[1], 1e-9), -1, 1)
    factor = 16 / (np.hypot(1 + psi, 0.335 * (1 - psi)) + 1 + psi)
    return np.asarray((1 - np.sqrt(4 / factor)) * (1 - e.flat_free) * (e.flat_breadth > 0))
