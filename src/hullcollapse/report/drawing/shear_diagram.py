"""The diagram of shear stress along the plating, for plots and for HTML. Sizes are in mm."""

from typing import NamedTuple

import numpy as np
import shapely

from hullcollapse.elements.elastic.shear_stresses import (
    KILONEWTONS_PER_MEGANEWTON,
    ShearStresses,
    port_first,
)
from hullcollapse.report.drawing import shapes
from hullcollapse.report.results.table import significant
from hullcollapse.sections.shear_flow import Walls
from hullcollapse.utilities.arrays import Floats, Integers, Points, ratio
from hullcollapse.utilities.units import METRE

# As shares of the size of the hull: the height of the diagram at the greatest stress, the distance
# between its points, the distance between arrows, and the length of an arrow.
_HEIGHT, _STEP, _ARROW_SPACING, _ARROW = 0.085, 0.01, 0.14, 0.016
# The room for a number, as a share of the size of the view.
_LABEL = complex(0.062, 0.03)
# A stress below this share of the greatest gets no arrow and no number.
_SLIGHT = 0.15
# The diagram starts anew where the plating turns by more than this angle.
_KNUCKLE = np.radians(20)
_ARROWHEAD = np.array([0.5, -0.5 + 0.35j, -0.5 - 0.35j])


class StressLabel(NamedTuple):
    """The greatest stress on one length of plating. Its text is centred on `middle`."""

    text: str
    stress: float
    on_plating: complex
    outward: complex
    middle: complex = 0j


class ShearDiagram:
    """The stress, drawn at right angles to the plating on the side that has more room.

    `outlines` and `arrows` are polygons. `low` and `high` are the corners of the view, which
    includes the shear centre unless that is far from the hull.
    """

    def __init__(self, shear: ShearStresses) -> None:
        self.shear, elastic = shear, shear.solution
        walls = elastic.walls
        self.plating: shapes.Lines = np.array([(edge.start, edge.end) for edge in elastic.edges])
        low, high = shapes.bounds(elastic.division)
        self._size = max((high - low).real, 1.4 * (high - low).imag)
        self.outlines: list[Points] = []
        self.arrows: list[Points] = []
        panel = np.array([edge.plating.panel_index for edge in elastic.edges])[elastic.wall_edge]
        breaks = (np.diff(panel) != 0) | (walls.first[1:] != walls.last[:-1])
        vector = walls.end - walls.start
        breaks |= np.abs(np.angle(vector[1:] / vector[:-1])) > _KNUCKLE
        # Each wall's stress is a parabola, so these three values give it everywhere.
        self._stresses = KILONEWTONS_PER_MEGANEWTON * elastic.shear_stress(
            np.array([[0.0], [0.5], [1.0]])
        )
        self._peak_share = elastic.flow.peak_share
        peaks = [
            self._draw(run) for run in np.split(np.arange(len(walls)), np.flatnonzero(breaks) + 1)
        ]

        self.peak = complex(shear.max_stress_y_m, shear.max_stress_z_m) * METRE
        self.shear_centre = elastic.flow.shear_centre
        self.shows_centre = abs(self.shear_centre - (low + high) / 2) < 1.5 * self._size
        shown = np.concatenate(
            [*self.outlines, [low, high, self.shear_centre if self.shows_centre else low]]
        )
        low, high = (complex(end(shown.real), end(shown.imag)) for end in (np.min, np.max))
        room = _LABEL * max((high - low).real, 1.4 * (high - low).imag)
        self.low, self.high = low - 1.3 * room, high + 1.3 * room
        self.labels = self._placed(peaks, room)

    @property
    def title(self) -> str:
        damage = f", with damage: {self.shear.damage}" if self.shear.damage else ""
        return f"Shear stress for 1 MN, in MPa ({self.shear.scantlings}){damage}"

    @property
    def peak_caption(self) -> str:
        return f"greatest stress, {significant(self.shear.max_stress_MPa_per_MN, 3)} MPa"

    @property
    def centre_caption(self) -> str:
        y, z = (
            round(value, 2) + 0.0
            for value in (self.shear.shear_centre_y_m, self.shear.shear_centre_z_m)
        )
        beyond = "" if self.shows_centre else " (beyond the drawing)"
        return f"shear centre, y = {y:.2f} m, z = {z:.2f} m{beyond}"

    def _stress(self, wall: Integers, share: Floats) -> Floats:
        start, middle, end = self._stresses[:, wall]
        bulge = 4 * middle - 2 * (start + end)
        return np.asarray(start + share * (end - start + (1 - share) * bulge))

    def _draw(self, run: Integers) -> StressLabel:
        """Add the diagram of consecutive walls of one panel, and return their greatest stress."""
        walls, greatest = self.shear.solution.walls, self.shear.max_stress_MPa_per_MN
        vector = walls.end[run] - walls.start[run]
        length = np.abs(vector)
        shares = [
            np.union1d(np.linspace(0, 1, int(count) + 2), self._peak_share[wall])
            for wall, count in zip(run, length / (_STEP * self._size), strict=True)
        ]
        place, share = np.arange(len(run)).repeat(list(map(len, shares))), np.concatenate(shares)
        point = walls.start[run][place] + share * vector[place]
        stress, along = self._stress(run[place], share), (vector / length)[place]
        outward = 1j * along * _roomier_side(walls, run[length.argmax()])
        height = outward * np.abs(stress) / greatest * _HEIGHT * self._size
        self.outlines.append(np.concatenate([point + height, point[::-1]]))

        girth = (length.cumsum() - length)[place] + share * length[place]
        count = round(girth[-1] / (_ARROW_SPACING * self._size) + 0.25)
        for i in girth.searchsorted((np.arange(count) + 0.5) / max(count, 1) * girth[-1]):
            if abs(stress[i]) >= _SLIGHT * greatest:
                heading = along[i] * np.sign(stress[i])
                self.arrows.append(point[i] + _ARROW * self._size * heading * _ARROWHEAD)
        top = port_first(np.abs(stress), point).argmax()
        peak = float(abs(stress[top]))
        return StressLabel(significant(peak, 3), peak, point[top], outward[top])

    def _placed(self, peaks: list[StressLabel], room: complex) -> list[StressLabel]:
        """Put a number beside each peak, unless it would lie on a diagram or another number.

        The greatest stress is always given in the legend.
        """
        diagrams = shapely.STRtree([shapely.Polygon(shapes.xy(ring)) for ring in self.outlines])
        greatest, labels = self.shear.max_stress_MPa_per_MN, list[StressLabel]()
        taken = [self.shear_centre]
        for peak in sorted(peaks, key=lambda peak: -peak.stress):
            tip = peak.on_plating + peak.outward * peak.stress / greatest * _HEIGHT * self._size
            clear = complex(peak.outward.real * room.real, peak.outward.imag * room.imag)
            middle = tip + 0.55 * clear
            apart = np.array(taken) - middle
            covers = (np.abs(apart.real) < room.real) & (np.abs(apart.imag) < room.imag)
            text = shapely.box(*shapes.xy(middle + np.array([-0.35, 0.35]) * room).ravel())
            is_free = not covers.any() and not len(diagrams.query(text, "intersects"))
            if is_free and peak.stress >= _SLIGHT * greatest:
                labels.append(peak._replace(middle=middle))
                taken.append(middle)
        return labels


def _roomier_side(walls: Walls, wall: int) -> int:
    """Return 1 if other plating is farther from the left of this wall than from its right, or −1.

    If there is no plating on either side, or it is equally far, choose the side to port or below.
    """
    along = (walls.end[wall] - walls.start[wall]) / walls.length[wall]
    middle = (walls.start[wall] + walls.end[wall]) / 2
    # In these axes the wall lies along the real axis, with its middle at the origin.
    start, end = (walls.start - middle) / along, (walls.end - middle) / along
    crosses = (start.real * end.real <= 0) & (np.arange(len(walls)) != wall)
    distance = (start.imag + ratio(start.real, start.real - end.real) * (end - start).imag)[crosses]
    left, right = (np.min(side[side > 0], initial=np.inf) for side in (distance, -distance))
    if np.isclose(left, right):
        return 1 if (1j * along).real >= (1j * along).imag else -1
    return 1 if left > right else -1
