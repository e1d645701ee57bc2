"""How the edge of a flat is held by the plating beyond it."""

from hullcollapse.utilities.arrays import Floats


def restraint(beyond: Floats, thickness: Floats) -> Floats:
    """How stiff the other plates are against this one, from −1 to 1. `beyond` is the sum of their
    thicknesses cubed."""
    return (beyond - thickness**3) / (beyond + thickness**3)
