"""The ultimate shear stress of each wall of a section, from the plate field that it lies in."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.elements.elastic import shear_buckling
from hullcollapse.elements.elastic.fields import find_fields, supported_joints, wall_edges
from hullcollapse.elements.elastic.section import ElasticSection
from hullcollapse.utilities.arrays import Floats


@dataclass(frozen=True, eq=False)
class WallStrength:
    """A row for each wall. Stresses are in MPa."""

    shear_yield: Floats
    # τc, which is the shear yield stress unless the wall buckles in shear.
    ultimate: Floats
    # The exponent of the interaction of shear with compression. At 2 it is von Mises's.
    exponent: Floats

    @classmethod
    def yielding(cls, elastic: ElasticSection) -> "WallStrength":
        """The strength if no plating buckles."""
        shear_yield = elastic.yield_stress / np.sqrt(3)
        return cls(shear_yield, shear_yield, np.full(len(shear_yield), 2.0))

    @classmethod
    def buckling(cls, elastic: ElasticSection, least_breadth: Floats) -> "WallStrength":
        """The strength by UR S11A Annex 2. No wall's field is narrower than `least_breadth`."""
        walls = wall_edges(elastic)
        breadth, length, radius, free_edges = np.empty((4, len(walls)))
        for field in find_fields(walls, supported_joints(elastic)):
            rows = [number for number, _ in field.run]
            breadth[rows] = sum(wall.length for _, wall in field.run)
            length[rows] = max(wall.plating.length for _, wall in field.run)
            radius[rows], free_edges[rows] = field.radius, sum(field.free)
        breadth = np.maximum(breadth, least_breadth)
        thickness, yield_stress, modulus = elastic.thickness, elastic.yield_stress, elastic.modulus
        shear_yield = yield_stress / np.sqrt(3)

        short, long = np.minimum(breadth, length), np.maximum(breadth, length)
        factor = shear_buckling.field_shear_factor(long / short, free_edges > 0, breadth > length)
        reference = shear_buckling.reference_stress(thickness, short, modulus)
        ultimate = shear_buckling.ultimate_shear_stress(factor, reference, yield_stress)

        # Curved plating is never weaker than the same plating laid flat.
        factor = shear_buckling.curved_shear_factor(np.maximum(radius, 1), thickness, length)
        reference = shear_buckling.reference_stress(thickness, length, modulus)
        lam = np.sqrt(yield_stress / (factor * reference))
        as_shell = shear_buckling.curved_shear_reduction(lam) * shear_yield
        ultimate = np.where(radius > 0, np.maximum(ultimate, as_shell), ultimate)

        # The sizes of corrugations are not given, so they are taken to prevent buckling.
        corrugated = np.array([wall.plating.panel.corrugated for wall in walls])
        exponent = shear_buckling.interaction_exponent(thickness, short, yield_stress, modulus)
        return cls(
            shear_yield, np.where(corrugated, shear_yield, ultimate), np.minimum(exponent, 2)
        )
