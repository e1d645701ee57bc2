"""Decide on which face of the plating a lateral pressure acts. A section gives only its size.

The first of these rules that decides a run of one panel's plating is used:

1. The sea pushes a wetted panel inwards.
2. The pressure acts on the face without stiffeners.
3. It pushes the plating inwards.
4. It pushes internal plating down, or, if that is vertical, away from the centreline.

The outer face is the one from which more straight lines leave the section without meeting plating.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from hullcollapse.elements.plating.girth import Girth
from hullcollapse.elements.plating.supports import edges_under
from hullcollapse.sections.joining.network import Edge
from hullcollapse.sections.layout.lines import dot, unit
from hullcollapse.sections.layout.members import Stiffener

# The directions of those lines, relative to the normal of the plating.
_FAN = np.exp(1j * np.radians(np.linspace(-77, 77, 12)))


class PressureSides:
    """The direction of the pressure on each edge of a whole section."""

    def __init__(self, edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> None:
        self._starts = np.array([edge.start for edge in edges])
        self._ends = np.array([edge.end for edge in edges])
        self._stiffeners = defaultdict[complex, list[Stiffener]](list)
        for stiffener, index in zip(stiffeners, edges_under(edges, stiffeners), strict=True):
            self._stiffeners[_key(edges[index])].append(stiffener)
        self._by_panel = defaultdict[str, list[Edge]](list)
        for edge in edges:
            self._by_panel[edge.plating.panel.name].append(edge)
        self._pushes: dict[complex, complex] = {}

    def sign(self, edge: Edge) -> int:
        """1 if the pressure pushes this edge to its left, and −1 if to its right."""
        if _key(edge) not in self._pushes:
            edges = self._by_panel[edge.plating.panel.name]
            for route in Girth(edges).routes:
                run = [edges[index].leaving(node) for index, node in route.steps]
                sign = self._sign_of_run(run)
                self._pushes |= {_key(piece): sign * _left(piece) for piece in run}
        return 1 if dot(self._pushes[_key(edge)], _left(edge)) > 0 else -1

    def _sign_of_run(self, run: Sequence[Edge]) -> int:
        stiffened = sum(
            round(dot(stiffener.normal, _left(edge)))
            for edge in run
            for stiffener in self._stiffeners[_key(edge)]
        )
        inward = sum(
            edge.length * (self._escapes(edge, -1) - self._escapes(edge, 1)) for edge in run
        )
        down = sum(edge.length * -_left(edge).imag for edge in run)
        outboard = sum(edge.length * _left(edge).real * edge.point(0.5).real for edge in run)
        wetted = run[0].plating.panel.wetted
        votes = (inward * wetted, stiffened, inward, down, outboard, _left(run[0]).real)
        return next((1 if vote > 0 else -1 for vote in votes if abs(vote) > 1e-6), 1)

    def _escapes(self, edge: Edge, side: int) -> int:
        """The number of lines from the left (1) or right (−1) face that meet no plating."""
        normal = side * _left(edge)
        origin = edge.point(0.5) + normal * edge.plating.length_scale / 100
        # Turn the section so that each line runs along the positive real axis.
        starts, ends = (
            (points - origin) / (normal * _FAN[:, None]) for points in (self._starts, self._ends)
        )
        crosses = (starts.imag > 0) != (ends.imag > 0)
        ahead = (starts.conjugate() * ends).imag * (ends.imag - starts.imag) > 0
        return int(np.sum(~(crosses & ahead).any(axis=1)))


def _left(edge: Edge) -> complex:
    return 1j * unit(edge.end - edge.start)


def _key(edge: Edge) -> complex:
    """A value that identifies an edge, whichever way it runs."""
    return edge.start + edge.end
