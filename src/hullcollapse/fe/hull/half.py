"""Decide whether the port half can represent a symmetric section, and extract that half.

A half model has a symmetry boundary condition on the centreline, and runs much faster. It is valid
only if the buckled shape is symmetric as well as the section.
"""

from collections.abc import Sequence

from hullcollapse.sections.joining.curvature import FOLD, signed_turn
from hullcollapse.sections.joining.network import Edge, edges_at_nodes
from hullcollapse.sections.layout.members import Stiffener


def _tolerance(edge: Edge) -> float:
    return edge.plating.length_scale / 2


def has_plain_centreline(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> bool:
    """Whether the centreline is free of stiffeners, girders, knuckles and crossing edges.

    Plating buckles up on one side of a support and down on the other. A plane of symmetry at a
    support would prevent that mode.
    """
    if any(
        abs(stiffener.root.real) < stiffener.profile.web_thickness + _tolerance(edges[0])
        for stiffener in stiffeners
    ):
        return False
    for node, indices in edges_at_nodes(edges).items():
        first, *others = (edges[index].leaving(node) for index in indices)
        central = abs(first.start.real) < _tolerance(first)
        if central and (len(others) != 1 or abs(signed_turn(first.reversed(), others[0])) > FOLD):
            return False
    return all(
        min(edge.start.real, edge.end.real) > -_tolerance(edge)
        or max(edge.start.real, edge.end.real) < _tolerance(edge)
        for edge in edges
    )


def port_half(edges: Sequence[Edge]) -> tuple[list[Edge], dict[int, complex]]:
    """The edges to port, and their nodes on the centreline. No edge may cross the centreline."""
    port = [edge for edge in edges if edge.point(0.5).real > 0]
    ends = (
        (node, place, edge)
        for edge in port
        for node, place in ((edge.first, edge.start), (edge.last, edge.end))
    )
    return port, {node: place for node, place, edge in ends if abs(place.real) < _tolerance(edge)}
