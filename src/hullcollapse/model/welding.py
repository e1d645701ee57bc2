"""How an aluminium member is welded, and how far a weld softens it."""

from dataclasses import dataclass

import numpy as np

from hullcollapse.model.material import Material

# The width of the zone beside a MIG weld against the thickness, in mm (EN 1999-1-1, 6.1.6.3; not
# confirmed against the text). Each step is spread over 0.5 mm, so that a plate never becomes
# weaker by becoming slightly thicker.
_THICKNESSES = (6, 6.5, 12, 12.5, 25, 25.5)
_HAZ_WIDTHS = (20, 30, 30, 35, 35, 40)


@dataclass(frozen=True)
class Welding:
    """The welds of a member of a welded alloy. A member of any other material has none."""

    material: Material
    # The width of the heat-affected zone on each side of a weld, in mm.
    haz_width: float
    haz_width_given: bool
    # Whether a butt weld crosses the member. None means that one is assumed.
    butt_weld: bool | None
    # Whether a stiffener, or those of this plating, are in one piece with the plating.
    extruded: bool = False

    @classmethod
    def of(
        cls,
        material: Material,
        thickness: float,
        haz_width: float | None,
        butt_weld: bool | None,
        extruded: bool = False,
    ) -> "Welding | None":
        """The welds of a member of this thickness in mm, or None if it is not a welded alloy."""
        if not material.welded_yield:
            return None
        given = haz_width is not None
        if haz_width is None:
            haz_width = float(np.interp(thickness, _THICKNESSES, _HAZ_WIDTHS))
        return cls(material, haz_width, given, butt_weld, extruded)

    @property
    def softening(self) -> float:
        """The share of the proof stress that the heat-affected zone has lost."""
        return 1 - (self.material.welded_yield or 0.0) / self.material.yield_stress

    @property
    def exponent(self) -> float:
        return self.material.exponent or 0.0

    @property
    def tension_limit(self) -> float:
        """The stress that a butt weld carries, in MPa, or infinity if there is none."""
        return np.inf if self.butt_weld is False else self.material.design_stress

    @property
    def root_haz_width(self) -> float:
        """The width of the zone beside a stiffener's root, in mm."""
        return 0.0 if self.extruded else self.haz_width


def welding_values(welding: Welding | None) -> tuple[float, float, float]:
    """A member's exponent, softening and zone width, which are zero if it is not a welded alloy."""
    return (welding.exponent, welding.softening, welding.haz_width) if welding else (0.0, 0.0, 0.0)
