"""Remove the stiffeners whose roots lie in an opening."""

from collections.abc import Sequence

from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.sections.joining.network import TOUCHING, Edge, as_lines, as_points, within
from hullcollapse.sections.layout.members import Stiffener

_IN_OPENING = FindingType(
    "stiffeners-in-opening",
    WARNING,
    "`count` stiffeners are in an opening",
    "The openings of {panels} remove {count:stiffener}. A stiffener in an opening carries no load.",
    "If the stiffeners are continuous, the result is too low: end the opening at each stiffener.",
)


def clear_of_openings(
    edges: Sequence[Edge], stiffeners: Sequence[Stiffener]
) -> tuple[list[Stiffener], list[Stiffener], Findings]:
    """Return the remaining stiffeners, the removed stiffeners and the findings.

    A stiffener on the edge of an opening remains.
    """
    solid = [edge for edge in edges if not edge.plating.opening]
    if len(solid) in (0, len(edges)) or not stiffeners:
        return list(stiffeners), [], Findings()
    roots = as_points([stiffener.root for stiffener in stiffeners])
    reach = [TOUCHING * edge.plating.length_scale for edge in solid]
    on_plating = {index for _, index in within(as_lines(solid), roots, reach)}
    remaining = [stiffeners[index] for index in sorted(on_plating)]
    removed = [stiffener for index, stiffener in enumerate(stiffeners) if index not in on_plating]
    if not removed:
        return remaining, [], Findings()
    finding = _IN_OPENING(panels=(s.panel.name for s in removed), count=len(removed))
    return remaining, removed, Findings([finding])
