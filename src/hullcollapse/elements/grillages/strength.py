"""The ultimate stress of a grillage that buckles overall, from its elastic buckling strains.

As in EN 1993-1-5, it lies between that of a column and that of a plate. Buckles that are short for
the grillage's breadth collapse like a row of columns. Long buckles stretch the plating across the
ship, and so have a plate's reserve of strength. The weakest half-wavelength governs.
"""

import numpy as np

from hullcollapse.elements.blending import interpolate, ramp
from hullcollapse.elements.elements import STIFFENED
from hullcollapse.elements.grillages.stability import Stability
from hullcollapse.utilities.arrays import Floats, ratio

# The initial bow of a grillage ÷ its breadth.
BOW = 0.0015
# These two were fitted to finite strips: the exponent with which overall buckling interacts with
# collapse between the frames, and the half-wavelength ÷ breadth from a column to a plate.
INTERACTION, _COLUMN_TO_PLATE = 4, (0.3, 2.0)
# The buckling strain ÷ the required strain, over which the loss is phased in.
_PHASE_IN = (1.0, 0.5)
# A girder's Euler load ÷ its grillage's buckling load, from a longitudinal to a support.
_GIRDER = (1.0, 2.0)
# A free edge keeps the plating from stretching, like a grillage this many times as broad.
_FREE_EDGE = 4


def yield_loss(stability: Stability, grillage: int) -> float:
    """The share of its yield stress that an element which does not buckle loses in a grillage.

    Unlike a slenderness, this can be averaged over grillages and over alternative supports.
    """
    if stability.is_stiff_enough(grillage):
        return 0.0
    buckling, required = stability.buckling[grillage], stability.required_strain[grillage]
    # Frames that are just stiff enough do not weaken it, so their share is deducted.
    if_stiff = buckling.strains * required / buckling.strain
    flexible, stiff = (_strength(stability, grillage, s) for s in (buckling.strains, if_stiff))
    loss = 1 - (1 + flexible**-INTERACTION - stiff**-INTERACTION) ** (-1 / INTERACTION)
    # Without this, very slender plating would lose much strength at once.
    return float(loss * ramp(float(buckling.strain / required), *_PHASE_IN))


def slenderness_of(loss: Floats) -> Floats:
    """The slenderness λ for overall buckling that gives this `yield_loss`."""
    return np.asarray(((1 - loss) ** -INTERACTION - 1) ** (1 / INTERACTION))


def girder_shares(stability: Stability, grillage: int) -> Floats:
    """How far each element stays straight as the grillage buckles, by half-wavelength and element.

    It does if, as a column, it could carry the buckling load of the whole grillage.
    """
    longitudinals, (half_waves, strains) = stability.longitudinals, stability.buckling[grillage]
    elements = longitudinals.elements
    inside = stability.ring.segments.grillage[longitudinals.segment] == grillage
    inertia = longitudinals.gyration * (elements.plate_area + elements.stiffener_area)
    rigidity = elements.modulus * inertia * (inside & (elements.kind == STIFFENED))
    load = strains * (elements.modulus * elements.area)[inside].sum()
    return ramp(np.outer((np.pi / half_waves) ** 2 / load, rigidity), *_GIRDER)


def _dividing_girders(stability: Stability, grillage: int) -> Floats:
    """The number of girders that divide the grillage's breadth, for each half-wavelength."""
    elements, ends = stability.longitudinals.elements, stability.ring.ends(grillage).values()
    if len(ends) < 2:
        return np.zeros(1)
    near, far = (abs(elements.y + 1j * elements.z - end) for end in ends)
    # An element may be only a part of its girder, and a girder at the edge divides nothing.
    weight = np.minimum(ratio(elements.area, elements.plate_area + elements.stiffener_area), 1)
    weight *= 2 * np.minimum(near, far) / (near + far)
    return np.asarray(girder_shares(stability, grillage) @ weight)


def _strength(stability: Stability, grillage: int, strains: Floats) -> float:
    """The ultimate stress ÷ yield stress, for these buckling strains of its half-wavelengths."""
    ring, longitudinals = stability.ring, stability.longitudinals
    elements, half_waves = longitudinals.elements, stability.buckling[grillage].half_waves
    yield_strain = stability.mean(elements.yield_stress / elements.modulus)[grillage]
    reach, stiffened = (
        stability.mean(longitudinals.reach)[grillage],
        stability.stiffened_share[grillage],
    )
    breadth = ring.segments.length[ring.segments.grillage == grillage].sum()
    breadth = breadth / (1 + _dividing_girders(stability, grillage))
    elastic = strains / yield_strain

    # Perry's formula, for first yield at the stiffeners' tips. Little of the bow is in short waves.
    bow = BOW * breadth * (half_waves / (stability.compartment or half_waves)) ** 2
    bending = bow * reach * (np.pi / half_waves) ** 2 / yield_strain
    middle = (1 + elastic + bending) / 2
    as_column = middle - np.sqrt(middle**2 - elastic)
    # Winter's formula, which reaches 1 at a slenderness of 0.673.
    root = np.sqrt(np.minimum(elastic, 0.673**-2))
    as_plate = np.minimum(root * (1 - 0.22 * root), 1)

    breadth = breadth * (_FREE_EDGE if any(map(ring.is_free, ring.ends(grillage))) else 1)
    # Plating without longitudinals always has a plate's reserve.
    like_plate = interpolate(1, ramp(half_waves / breadth, *_COLUMN_TO_PLATE), stiffened)
    return float(interpolate(as_column, as_plate, like_plate).min())
