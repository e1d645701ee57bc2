"""The chains' plating at the method's scantlings, and the columns of any stretch of it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hullcollapse.elements import shells
from hullcollapse.elements.blending import ramp
from hullcollapse.elements.candidates import Columns
from hullcollapse.elements.plating.girth import Girth, Pieces
from hullcollapse.elements.scantlings import Scantlings
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.members import Plating
from hullcollapse.sections.parts import Parts
from hullcollapse.utilities.arrays import (
    Floats,
    Mask,
    distinct,
    firsts,
    greatest,
    matches,
    ratio,
    totals,
)


class Skin:
    """Its columns go by the girth's edges, but `beyond` by the two ends of each chain."""

    def __init__(self, edges: Sequence[Edge], steel: Scantlings, hard_corners: str) -> None:
        self.girth = girth = Girth.of(edges)
        self.steel = steel
        self.narrow, self.corners_buckle = hard_corners != "rule", hard_corners == "buckling"
        # The edges of one strake are worked out once.
        keys = [
            (id(p.panel), id(p.strake), p.opening, p.corrosion, p.loss)
            for p in (e.plating for e in edges)
        ]
        samples, strake = distinct(keys, edges)
        self._strake = own = strake[girth.number]
        platings = [edge.plating for edge in samples]
        columns = np.array([_columns(one, steel) for one in platings], float).T
        self.thickness, self.span, self.gauge, self.opening, *rest = columns[:, own]
        self._doubler, self._pressure, self._wetted, self.panel, made_hard, made_plate = rest
        self.made_hard, self.made_plate = made_hard > 0, made_plate > 0
        self.arcs = [edges[number].arc for number in girth.number.tolist()]
        self.curvature = np.array([edge.curvature for edge in edges])[girth.number]
        self._sweep = np.array([arc.sweep if arc else 0.0 for arc in self.arcs])
        # A number that changes along a chain wherever an element must end.
        makes, seams = [_make(one, steel) for one in platings], firsts(own) & ~firsts(girth.chain)
        for i in np.flatnonzero(seams).tolist():
            seams[i] = makes[own[i]] != makes[own[i - 1]]
        self.make = seams.cumsum()

        self._layers = layers = Parts.of_each([steel.plate_parts([edge]) for edge in samples])
        self._modulus = layers.modulus[firsts(layers.element)][own]
        self._area = totals(layers.element, layers.thickness)[own]
        self._force = totals(layers.element, layers.thickness * layers.yield_stress)[own]
        end, other = girth.meeting
        # How many plates meet it there, and the sum of their thicknesses cubed.
        self.beyond = [
            totals(end, columns[0, strake[other]] ** power, 2 * len(girth.lap)).reshape(-1, 2).T
            for power in (0, 3)
        ]

    def parts(self, pieces: Pieces) -> Parts:
        """Each piece's plate and any doubler, with its owner as their `element`."""
        piece, layer = matches(self._strake[pieces.edge], self._layers.element)
        start, end, owner = pieces.start[piece], pieces.end[piece], pieces.owner[piece]
        return self._layers[layer].changed(start=start, end=end, element=owner)

    def strength(self, pieces: Pieces, count: int) -> Columns:
        """The thickness and yield stress with which each of so many owners buckles."""
        thickness, force, area = (
            pieces.mean(values[pieces.edge], count)
            for values in (self.thickness, self._force, self._area)
        )
        return {"thickness": thickness, "plate_yield": ratio(force, area)}

    def columns(self, pieces: Pieces, count: int) -> Columns:
        """Of so many owners, each of which has a piece."""
        owner, edge, length = pieces.owner, pieces.edge, pieces.length

        def total(values: Floats | float) -> Floats:
            return np.asarray(totals(owner, values * length, count))

        breadth, longest = total(1.0), np.lexsort((-length, owner))
        return self.strength(pieces, count) | {
            "panel": self.panel[edge[longest[firsts(owner)]]],
            "span": total(self.span[edge]) / breadth,
            "breadth": breadth,
            "doubler": total(self._doubler[edge]) / breadth,
            "pressure": total(self._pressure[edge]) / breadth,
            "wetted": total(self._wetted[edge]) / breadth,
            "plate_z": total((pieces.start + pieces.end).imag / 2) / breadth,
            # The margin keeps a slope of just 30° from depending on rounding.
            "level": total(np.abs((pieces.end - pieces.start).imag) / length) < 0.499999 * breadth,
        }

    def shell(self, pieces: Pieces, plating: Columns) -> tuple[Columns, Mask]:
        """The columns of curved plating, with zeros where it is as good as flat; and where it is
        so stocky that it reaches yield. `plating` has each owner's own columns."""
        thickness, count = plating["thickness"], len(plating["thickness"])
        curvature = pieces.mean(self.curvature[pieces.edge], count)
        curved = curvature * shells.FLATTEST * thickness > 1
        radius, stocky = ratio(curved, curvature), curved.copy()
        sweep = greatest(pieces.owner, self._sweep[pieces.edge], count)
        tube = ramp(np.degrees(sweep), shells.BILGE, shells.TUBE) * curved
        if curved.any():
            first = pieces.edge[pieces.owner.searchsorted(np.flatnonzero(curved))]
            strain = plating["plate_yield"][curved] / self._modulus[first]
            sizes = radius[curved], thickness[curved], plating["span"][curved]
            lam = shells.shell_slenderness(*sizes, strain)
            stocky[curved] = shells.shell_strength(lam, tube[curved]) >= 1
        return {"shell_radius": radius, "tube_share": tube}, stocky


def _columns(plating: Plating, steel: Scantlings) -> tuple[float, ...]:
    panel = plating.panel
    sizes = steel.thickness(plating), plating.length, plating.gauge, plating.opening
    load = panel.pressure or 0.0, panel.wetted and panel.pressure is None
    overruled = panel.hard, panel.element == "plate"
    return *sizes, plating.loose_doubler, *load, steel.number(panel), *overruled


def _make(plating: Plating, steel: Scantlings) -> tuple[Any, ...]:
    panel = plating.panel
    load = plating.efficiency, panel.wetted, panel.pressure
    sizes = steel.thickness(plating), plating.doubler, plating.length
    return sizes, plating.material, load, panel.element
