"""The chains' plating at the method's scantlings, and the columns of any stretch of it."""

from itertools import pairwise
from typing import Any

import numpy as np

from hullcollapse.arrays import Floats, Mask, firsts, greatest, matches, ratio, totals
from hullcollapse.elements import shells
from hullcollapse.elements.blending import ramp
from hullcollapse.elements.drafts import Columns
from hullcollapse.elements.plating.girth import Girth, Pieces
from hullcollapse.elements.steel import Steel
from hullcollapse.sections.parts import Parts
from hullcollapse.sections.placed import Plating


class Skin:
    """Its columns go by the girth's edges, but `beyond` by the two ends of each chain."""

    def __init__(self, girth: Girth, steel: Steel, hard_corners: str) -> None:
        self.girth, self.steel = girth, steel
        self.narrow, self.corners_buckle = hard_corners != "rule", hard_corners == "buckling"
        platings = [edge.plating for edge in girth.edges]
        thicknesses = list(map(steel.thickness, platings))
        self.thickness = np.array(thicknesses)
        self.span, self._doubler, self._pressure, self._wetted, self.opening = np.array(
            [
                (
                    one.length,
                    one.loose_doubler,
                    one.panel.pressure or 0.0,
                    one.panel.wetted and one.panel.pressure is None,
                    one.opening,
                )
                for one in platings
            ]
        ).T
        self.panel = np.array([steel.number(one.panel) for one in platings])
        overruled = np.array([one.panel.element or "" for one in platings])
        self.made_hard, self.made_plate = overruled == "hard_corner", overruled == "plate"
        self.curvature = np.array([edge.curvature for edge in girth.edges])
        self._sweep = np.array([edge.arc.sweep if edge.arc else 0.0 for edge in girth.edges])
        # A number that changes along the girth wherever an element must end.
        makes = pairwise(map(_make, platings, thicknesses))
        self.make = np.cumsum([0, *(one != other for one, other in makes)])
        self._layers = Parts.of_each([steel.plate_parts([edge]) for edge in girth.edges])
        self._modulus = self._layers.modulus[firsts(self._layers.element)]
        self._area, self._force = (
            totals(self._layers.element, self._layers.thickness * factor)
            for factor in (1, self._layers.yield_stress)
        )
        # How many plates meet it there, and the sum of their thicknesses cubed.
        beside = [others for chain in girth.chains for others in chain.beside]
        self.beyond = np.array(
            [(len(own), sum([steel.thickness(one) ** 3 for one in own])) for own in beside]
        ).reshape(-1, 2, 2)

    def parts(self, pieces: Pieces) -> Parts:
        """Each piece's plate and any doubler, with its owner as their `element`."""
        piece, layer = matches(pieces.edge, self._layers.element)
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


def _make(plating: Plating, thickness: float) -> tuple[Any, ...]:
    panel = plating.panel
    load = plating.efficiency, panel.wetted, panel.pressure
    return thickness, plating.doubler, plating.length, plating.material, load, panel.element
