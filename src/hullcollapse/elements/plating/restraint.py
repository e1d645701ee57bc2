"""Compute the rotational restraint of a plate's edge from the thicknesses that meet at a corner.

The result goes into the `restraint` column of the elements, which the calibrated curves use.
"""

from hullcollapse.utilities.arrays import Floats


def restraint(adjoining_stiffness: Floats, thickness: Floats) -> Floats:
    """Compare the bending stiffness of the adjoining plates with that of this plate.

    `adjoining_stiffness` is the sum of their thicknesses cubed, in mm³. The result is −1 if they
    are far thinner than this plate, 0 if they are equally stiff, and 1 if they are far thicker.
    """
    return (adjoining_stiffness - thickness**3) / (adjoining_stiffness + thickness**3)
