"""The as-built mass per metre of a section's longitudinal material."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from hullcollapse.elements.division import Structure
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.profiles import parse_profile
from hullcollapse.studies.sweeps.variations import part_sizes
from hullcollapse.utilities.units import METRE


class WeightModel:
    """Weighs sections that have the geometry of one structure, but other thicknesses and profiles.

    All material counts, whether or not it carries load. Openings are deducted.
    """

    def __init__(self, structure: Structure) -> None:
        geometry = structure.geometry
        # In mm, by panel, strake and density.
        self._girths = defaultdict[Any, float](float)
        # By panel, stiffener group and density.
        self._stiffener_counts = defaultdict[Any, float](float)
        # In mm², by density.
        self._doubler_areas = defaultdict[Any, float](float)
        for edge in geometry.edges:
            if not (plating := edge.plating).opening:
                key = plating.panel_index, plating.strake_number, plating.material.density
                self._girths[key] += edge.length
                if doubler := plating.doubler:
                    self._doubler_areas[doubler.material.density] += edge.length * doubler.thickness
        for stiffener in geometry.stiffeners:
            self._stiffener_counts[(*stiffener.path[1::2], stiffener.material.density)] += 1
        self.knows_densities = all(density for _, density in self._areas(structure.section))

    def _areas(self, section: Section) -> Iterator[tuple[float, float | None]]:
        """Yield the area of each part in mm², with its density in kg/m³."""
        for (panel, number, density), girth in self._girths.items():
            yield girth * part_sizes(section.panels[panel], "thickness")[number], density
        for (panel, number, density), count in self._stiffener_counts.items():
            profile = parse_profile(section.panels[panel].stiffeners[number].profile)
            yield count * profile.area, density
        yield from ((area, density) for density, area in self._doubler_areas.items())

    def area_m2(self, section: Section) -> float:
        return sum(area for area, _ in self._areas(section)) / METRE**2

    def mass_kg_per_m(self, section: Section) -> float | None:
        """Return the mass per metre, or None if the density of a material is not known."""
        if not self.knows_densities:
            return None
        return sum(area * (density or 0.0) for area, density in self._areas(section)) / METRE**2

    def objective(self, section: Section) -> float:
        """Return the value that a sizing minimises: the mass if it is known, or else the area."""
        return self.mass_kg_per_m(section) or self.area_m2(section)
