"""Where the port half can stand for a symmetric section."""

from collections.abc import Sequence

from hullcollapse.sections.joining.curvature import FOLD, signed_turn
from hullcollapse.sections.joining.network import Edge, edges_at_nodes
from hullcollapse.sections.layout.members import Stiffener


def _hair(edge: Edge) -> float:
    return edge.plating.gauge / 2


def has_plain_centreline(edges: Sequence[Edge], stiffeners: Sequence[Stiffener]) -> bool:
    """Plating buckles up on one side of a support and down on the other, which no mirror shows."""
    if any(abs(one.root.real) < one.profile.web_thickness + _hair(edges[0]) for one in stiffeners):
        return False
    for node, indices in edges_at_nodes(edges).items():
        one, *others = (edges[index].leaving(node) for index in indices)
        central = abs(one.start.real) < _hair(one)
        if central and (len(others) != 1 or abs(signed_turn(one.reversed(), others[0])) > FOLD):
            return False
    return all(
        min(e.start.real, e.end.real) > -_hair(e) or max(e.start.real, e.end.real) < _hair(e)
        for e in edges
    )


def port_half(edges: Sequence[Edge]) -> tuple[list[Edge], dict[int, complex]]:
    """The edges to port, and their nodes on the centreline. None crosses that."""
    port = [edge for edge in edges if edge.point(0.5).real > 0]
    ends = ((node, place, e) for e in port for node, place in ((e.first, e.start), (e.last, e.end)))
    return port, {node: place for node, place, edge in ends if abs(place.real) < _hair(edge)}
