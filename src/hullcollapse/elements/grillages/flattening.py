"""Take the camber, a shallow deadrise or a small bilge out of a grillage before it is analysed.

In linear theory, a shallow arch is far stiffer than flat plating. But it snaps through as it
buckles, and in the finite strips it is no stronger.
"""

import numpy as np

from hullcollapse.elements.blending import ramp
from hullcollapse.elements.grillages.ring import Ring, Segments

# The rise ÷ the chord, from a grillage that keeps its shape to one that is taken as flat.
_RISE = (0.11, 0.06)


def flattened(ring: Ring) -> Segments:
    """The ring's segments, with each shallow grillage moved to the chord between its edges."""
    segments = ring.segments
    places = np.array([segments.start, segments.end])
    for number in range(ring.grillage_count):
        ends, inside = list(ring.ends(number).values()), segments.grillage == number
        if len(ends) == 2 and (chord := ends[1] - ends[0]):
            rise = ((places[:, inside] - ends[0]) / chord).imag
            places[:, inside] -= 1j * chord * rise * ramp(float(abs(rise).max()), *_RISE)
    return segments.changed(start=places[0], end=places[1])
