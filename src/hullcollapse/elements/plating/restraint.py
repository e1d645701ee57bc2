"""How the edge of a flat is held by the plating beyond it."""

from collections.abc import Sequence
from typing import NamedTuple

from hullcollapse.elements.blending import between


class Held(NamedTuple):
    """`corner` is 0 where the plating goes on, which keeps the edge straight, and 1 at a corner.
    `restraint` is how stiff the other plates are against this one, from −1 to 1."""

    corner: float
    restraint: float

    def seen(self, share: float) -> "Held":
        """From a flat that reaches it in part. A bend or fold is a corner with the like plate."""
        return Held(between(1.0, self.corner, share), self.restraint * share)


UNRESTRAINED = Held(0.0, 0.0)


def held_by(others: Sequence[float], thickness: float) -> Held:
    """From the thicknesses of the plates that meet it."""
    own, beyond = thickness**3, sum(other**3 for other in others)
    return (
        Held(float(len(others) == 1), (beyond - own) / (beyond + own)) if others else UNRESTRAINED
    )
