"""The weight of a metre of a section's longitudinal material, as it is built."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from hullcollapse.elements.division import Structure
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.studies.sweeps.variations import parts_of
from hullcollapse.utilities.units import METRE


class Scales:
    """For sections that have the lines of this one, with other thicknesses and profiles.

    All that is there counts, whether it carries load or not. Openings do not.
    """

    def __init__(self, structure: Structure) -> None:
        geometry = structure.geometry
        # By panel, strake or group, and density: mm of plating, stiffeners, and mm² of doublers.
        self._lengths, self._bars, self._doublers = (
            defaultdict[Any, float](float) for _ in range(3)
        )
        for edge in geometry.edges:
            if not (plating := edge.plating).opening:
                key = plating.panel_index, plating.strake_number, plating.material.density
                self._lengths[key] += edge.length
                if doubler := plating.doubler:
                    self._doublers[doubler.material.density] += edge.length * doubler.thickness
        for one in geometry.stiffeners:
            self._bars[(*one.path[1::2], one.material.density)] += 1
        self.knows_densities = all(density for _, density in self._areas(structure.section))

    def _areas(self, section: Section) -> Iterator[tuple[float, float | None]]:
        """In mm², each with its density."""
        for (panel, number, density), length in self._lengths.items():
            yield length * parts_of(section.panels[panel], "thickness")[number], density
        for (panel, number, density), count in self._bars.items():
            yield (
                count * parse_profile(section.panels[panel].stiffeners[number].profile).area,
                density,
            )
        yield from ((area, density) for density, area in self._doublers.items())

    def area_m2(self, section: Section) -> float:
        return sum(area for area, _ in self._areas(section)) / METRE**2

    def mass_kg_per_m(self, section: Section) -> float | None:
        if not self.knows_densities:
            return None
        return sum(area * (density or 0.0) for area, density in self._areas(section)) / METRE**2

    def weight(self, section: Section) -> float:
        """What is made least."""
        return self.mass_kg_per_m(section) or self.area_m2(section)
