"""The lines and outlines that draw a section, for plots and for HTML."""

from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import NDArray

from hullcollapse.elements.division import Division
from hullcollapse.elements.elastic.section import bending_stress
from hullcollapse.elements.elements import KINDS
from hullcollapse.sections.parts import Parts
from hullcollapse.utilities.arrays import Floats
from hullcollapse.utilities.units import METRE

IDLE, LOST, UNMARKED = "carries no load", "lost", "not marked"
Lines = NDArray[np.complex128]


def lines(parts: Parts) -> Lines:
    """Return the start and end of each part, as y + iz in mm."""
    return np.stack([parts.start, parts.end], axis=1)


def xy(points: Lines) -> Floats:
    """Return y and z along a new last axis."""
    return np.stack([points.real, points.imag], axis=-1)


def by_kind(division: Division) -> Iterator[tuple[str, Lines]]:
    """Yield the lines of each kind of element, and of ineffective and lost structure."""
    parts = division.parts[division.parts.shown]
    kind = division.elements.kind[parts.element]
    groups = {
        name.replace("_", " "): parts[parts.carries & (kind == k)] for k, name in enumerate(KINDS)
    }
    groups |= {IDLE: parts[~parts.carries], LOST: division.lost}
    return ((name, lines(group)) for name, group in groups.items() if len(group))


def spaces(division: Division) -> Iterator[tuple[str, list[list[complex]]]]:
    """Yield the outlines of each kind of compartment. A hole's outline runs clockwise."""
    corrosion, rings = division.structure.corrosion, dict[str, list[list[complex]]]()
    for space in corrosion.spaces if corrosion else ():
        shape = shapely.geometry.polygon.orient(space.shape)
        rings.setdefault(space.kind.replace("-", " ") if space.marked else UNMARKED, []).extend(
            [complex(*point) for point in ring.coords] for ring in shapely.get_rings(shape)
        )
    yield from sorted(rings.items())


def neutral_axis(division: Division, fixed_axis: bool) -> tuple[complex, float]:
    """Return the centroid in mm, and the slope dz/dy of the elastic neutral axis through it."""
    section = division.properties
    centroid = complex(section.centroid_y_m, section.neutral_axis_m) * METRE
    beside, above = bending_stress(division, fixed_axis, centroid + np.array([1, 1j]) * METRE, 1, 1)
    return centroid, float(-beside / above)


def bounds(division: Division) -> tuple[complex, complex]:
    """Return the lower left and upper right corners of the drawing, in mm."""
    ends = np.concatenate([lines(division.parts), lines(division.lost)])
    return complex(ends.real.min(), ends.imag.min()), complex(ends.real.max(), ends.imag.max())
