"""Give the plating along the chains its thickness, material and loads.

`ChainPlating` adds the method's scantlings to the lines in `Girth`. The later steps decide which
intervals of plating form an element. They then call this module for the rectangles of steel in
those intervals, and for the mean values that go into the columns of the elements.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hullcollapse.elements import shells
from hullcollapse.elements.blending import ramp
from hullcollapse.elements.candidates import Columns
from hullcollapse.elements.elements import PLATE_WELD_COLUMNS
from hullcollapse.elements.plating.girth import Girth, Pieces
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.model.welding import welding_values
from hullcollapse.sections.joining.network import Arc, Edge
from hullcollapse.sections.layout.members import Plating
from hullcollapse.sections.parts import Parts
from hullcollapse.utilities.arrays import (
    Floats,
    Integers,
    Mask,
    distinct,
    firsts,
    greatest,
    matches,
    ratio,
    totals,
)

# Plating counts as level up to a slope of 30°. The margin keeps a slope of exactly 30° from
# depending on rounding.
_SINE_OF_STEEPEST_LEVEL = 0.499999


class _Strakes(NamedTuple):
    """A row for each strake. `ChainPlating` and `Elements` describe the columns."""

    thickness: Floats
    span: Floats
    length_scale: Floats
    opening: Floats
    doubler: Floats
    pressure: Floats
    wetted: Floats
    panel: Floats
    forced_hard: Floats
    forced_plate: Floats


class ChainPlating:
    """The plating of all chains, at the method's scantlings."""

    # A row for each row of `Girth`:
    # The thickness used for buckling, in mm, including a composite doubler.
    thickness: Floats
    # The length of the plating between frames, in mm.
    span: Floats
    # The thickness on which geometric tolerances are based, in mm.
    length_scale: Floats
    # 1 in an opening, and 0 elsewhere.
    opening: Floats
    # The number of the edge's panel.
    panel: Floats
    # Whether the user has set the panel's `element` to "hard_corner", or to "plate".
    forced_hard: Mask
    forced_plate: Mask
    # The arc that the edge is a chord of, if any, and 1 ÷ its radius there, in 1/mm.
    arcs: list[Arc | None]
    curvature: Floats
    # A number that rises at each change of scantlings, material or load. No strip crosses one.
    uniform_run: Integers

    # Two rows, for the start and the end of the chains, with a column for each chain:
    # The number of other plates that meet the chain, and the sum of their thicknesses cubed, mm³.
    adjoining_count: Floats
    adjoining_stiffness: Floats

    def __init__(self, edges: Sequence[Edge], scantlings: Scantlings, hard_corners: str) -> None:
        self.girth = girth = Girth.of(edges)
        self.scantlings = scantlings
        self.narrow_corners = hard_corners != "rule"
        self.corners_buckle = hard_corners == "buckling"

        # The edges of one strake have equal values, so compute them for one sample edge.
        keys = [
            (id(plate.panel), id(plate.strake), plate.opening, plate.corrosion, plate.loss)
            for plate in (edge.plating for edge in edges)
        ]
        samples, strake_of_edge = distinct(keys, edges)
        self._strake = strake = strake_of_edge[girth.number]
        table = np.array([_strake_row(edge.plating, scantlings) for edge in samples], float).T
        by_strake, by_row = _Strakes(*table), _Strakes(*table[:, strake])
        self.thickness, self.span, self.length_scale = (
            by_row.thickness,
            by_row.span,
            by_row.length_scale,
        )
        self.opening, self.panel = by_row.opening, by_row.panel
        self._doubler, self._pressure, self._wetted = by_row.doubler, by_row.pressure, by_row.wetted
        self.forced_hard, self.forced_plate = by_row.forced_hard > 0, by_row.forced_plate > 0

        self.arcs = [edges[number].arc for number in girth.number.tolist()]
        self.curvature = np.array([edge.curvature for edge in edges])[girth.number]
        self.arc_sweep = np.array([arc.sweep if arc else 0.0 for arc in self.arcs])

        # A seam between two strakes counts only if they differ.
        properties = [_uniform_properties(edge.plating, scantlings) for edge in samples]
        seams = firsts(strake) & ~firsts(girth.chain)
        for row in np.flatnonzero(seams).tolist():
            seams[row] = properties[strake[row]] != properties[strake[row - 1]]
        self.uniform_run = seams.cumsum()

        # A strake has one layer, or two with a doubler. Area and force are per mm of breadth.
        self._layers = layers = Parts.of_each([scantlings.plate_parts([edge]) for edge in samples])
        self._modulus = layers.modulus[firsts(layers.element)][strake]
        self._area = totals(layers.element, layers.thickness)[strake]
        self._yield_force = totals(layers.element, layers.thickness * layers.yield_stress)[strake]
        weldings = [edge.plating.welding for edge in samples]
        self._welding = (
            np.array(list(map(welding_values, weldings))).T[:, strake] if any(weldings) else None
        )

        chain_end, adjoining_edge = girth.adjoining
        adjoining_thickness = by_strake.thickness[strake_of_edge[adjoining_edge]]
        self.adjoining_count, self.adjoining_stiffness = (
            totals(chain_end, values, 2 * girth.chain_count).reshape(-1, 2).T
            for values in (np.ones(len(chain_end)), adjoining_thickness**3)
        )

    def parts(self, pieces: Pieces) -> Parts:
        """The rectangles of each piece's plate and doubler. Their `element` is the interval."""
        piece, layer = matches(self._strake[pieces.edge], self._layers.element)
        start, end, interval = pieces.start[piece], pieces.end[piece], pieces.interval[piece]
        return self._layers[layer].changed(start=start, end=end, element=interval)

    def buckling_columns(self, pieces: Pieces, count: int) -> Columns:
        """The mean thickness, in mm, and yield stress, in MPa, of each of `count` intervals."""
        thickness, force, area = (
            pieces.mean(values[pieces.edge], count)
            for values in (self.thickness, self._yield_force, self._area)
        )
        return {"thickness": thickness, "plate_yield": ratio(force, area)}

    def columns(self, pieces: Pieces, count: int) -> Columns:
        """The plating's columns of `Elements` for `count` intervals, none of which is empty."""
        interval, edge, length = pieces.interval, pieces.edge, pieces.length

        def integral(values: Floats | float) -> Floats:
            return np.asarray(totals(interval, values * length, count))

        breadth = integral(1.0)
        longest_piece = np.lexsort((-length, interval))[firsts(interval)]
        sine_of_slope = np.abs((pieces.end - pieces.start).imag) / length
        of_welds: Columns = {}
        if self._welding is not None:
            of_welds = dict(
                zip(PLATE_WELD_COLUMNS, self._welding[:, edge[longest_piece]], strict=True)
            )
        return (
            self.buckling_columns(pieces, count)
            | of_welds
            | {
                "panel": self.panel[edge[longest_piece]],
                "span": integral(self.span[edge]) / breadth,
                "breadth": breadth,
                "doubler": integral(self._doubler[edge]) / breadth,
                "pressure": integral(self._pressure[edge]) / breadth,
                "wetted": integral(self._wetted[edge]) / breadth,
                "plate_z": integral((pieces.start + pieces.end).imag / 2) / breadth,
                "level": integral(sine_of_slope) < _SINE_OF_STEEPEST_LEVEL * breadth,
            }
        )

    def shell_columns(self, pieces: Pieces, plate_columns: Columns) -> tuple[Columns, Mask]:
        """Find the intervals that buckle as curved shells, given their other columns.

        Returns `shell_radius` and `tube_share`, which are zero where the plating counts as flat,
        and a mask of the curved intervals that are stocky enough to reach yield.
        """
        thickness, count = plate_columns["thickness"], len(plate_columns["thickness"])
        curvature = pieces.mean(self.curvature[pieces.edge], count)
        curved = curvature * shells.MAX_RADIUS_TO_THICKNESS * thickness > 1
        radius, reaches_yield = ratio(curved, curvature), curved.copy()
        sweep = greatest(pieces.interval, self.arc_sweep[pieces.edge], count)
        tube_share = ramp(np.degrees(sweep), shells.BILGE_SWEEP, shells.TUBE_SWEEP) * curved
        if curved.any():
            first_edge = pieces.edge[pieces.interval.searchsorted(np.flatnonzero(curved))]
            yield_strain = plate_columns["plate_yield"][curved] / self._modulus[first_edge]
            sizes = radius[curved], thickness[curved], plate_columns["span"][curved]
            lam = shells.shell_slenderness(*sizes, yield_strain)
            reaches_yield[curved] = shells.shell_strength(lam, tube_share[curved]) >= 1
        return {"shell_radius": radius, "tube_share": tube_share}, reaches_yield


def _strake_row(plating: Plating, scantlings: Scantlings) -> tuple[float, ...]:
    """One row of `_Strakes`."""
    panel = plating.panel
    sizes = scantlings.thickness(plating), plating.length, plating.length_scale, plating.opening
    load = panel.pressure or 0.0, panel.wetted and panel.pressure is None
    forced = panel.hard, panel.element == "plate"
    return *sizes, plating.loose_doubler, *load, scantlings.panel_number(panel), *forced


def _uniform_properties(plating: Plating, scantlings: Scantlings) -> tuple[Any, ...]:
    """Everything that must be equal along one strip."""
    panel = plating.panel
    load = plating.efficiency, panel.wetted, panel.pressure
    sizes = scantlings.thickness(plating), plating.doubler, plating.length
    return sizes, plating.material, plating.welding, load, panel.element
