"""Prepare elements for the `calibrated` curves, which depend on the plate field around them.

Each plate element and hard corner carries its part of the load in a whole flat plate field.
"""

import cmath
import math

import numpy as np

from hullcollapse.elements.elements import FLAT_PLATE_COLUMNS, HARD_CORNER, STIFFENED, Elements
from hullcollapse.utilities.arrays import Floats

# The hulls in the fitted data have at least three fields from corner to corner.
_MAX_CORNER_PROXIMITY = 1 / 3
# The neutral axis at collapse is this share of the depth from mid-depth, as fitted to hulls.
_AXIS_SHIFT = 0.317


def without_plate_fields(elements: Elements) -> Elements:
    """Clear the columns that only the calibrated curves use, so more elements share a curve."""
    return elements.changed(**dict.fromkeys(FLAT_PLATE_COLUMNS, np.zeros(len(elements))))


def in_plate_fields(elements: Elements, angle: float) -> Elements:
    """Let each hard corner buckle with its plate field, and add the effects of the surroundings.

    The corners in an element's lower bound buckle too. `angle` is that of the moment, in degrees.
    """
    corner = (elements.kind == HARD_CORNER) & (elements.flat_breadth > 0)
    bound_has_plate = elements.bare_plate > 0
    elements = elements.changed(
        field_breadth=np.where(corner, elements.flat_breadth, elements.field_breadth),
        outstand=np.where(corner, elements.flat_free > 0.5, elements.outstand),
        bare_plate=elements.bare_plate + elements.bare_hard * bound_has_plate,
        bare_hard=elements.bare_hard * ~bound_has_plate,
    )
    stiffened = elements.kind == STIFFENED
    # The values are rounded so that mirrored elements share a curve.
    return elements.changed(
        gradient_relief=np.where(stiffened, 0, _gradient_relief(elements, angle)).round(5),
        corner_proximity=np.where(stiffened, _corner_proximity(elements), 0).round(5),
    )


def _corner_proximity(elements: Elements) -> Floats:
    """Return stiffener spacing ÷ breadth from corner to corner, or 0 if an edge is free."""
    share = elements.spacing / np.where(elements.bare_breadth > 0, elements.bare_breadth, np.inf)
    return np.asarray(np.minimum(share, _MAX_CORNER_PROXIMITY) * ~elements.bare_outstand)


def _gradient_relief(elements: Elements, angle: float) -> Floats:
    """Return the share by which a stress gradient reduces the buckling breadth of each field.

    A field with unequal edge stresses, as in a side shell, buckles like a narrower field. The
    share is 1 − √(4/k), where k is the classical buckling coefficient for the edge stress ratio ψ,
    and 4 is its value in uniform compression.
    """
    up = 1j * cmath.rect(1, -math.radians(angle))
    points = elements.y + 1j * elements.z, elements.near_edge, elements.far_edge
    height, *edge_heights = ((point * up.conjugate()).real for point in points)
    middle, depth = (height.max() + height.min()) / 2, np.ptp(height)
    # Each element is strongly compressed in only one direction of bending.
    sign = np.where(height < middle, -1, 1)
    # At collapse, the neutral axis has moved away from the buckled side. It is placed at a fixed
    # share of the depth. If it followed the scantlings, a thicker plate on the tension side would
    # weaken the fields in compression.
    shift = _AXIS_SHIFT * depth
    from_axis = np.sort((np.array(edge_heights) - middle) * sign + shift, axis=0)
    psi = np.clip(from_axis[0] / np.maximum(from_axis[1], 1e-9), -1, 1)
    k = 16 / (np.hypot(1 + psi, 0.335 * (1 - psi)) + 1 + psi)
    return np.asarray((1 - np.sqrt(4 / k)) * (1 - elements.flat_free) * (elements.flat_breadth > 0))
