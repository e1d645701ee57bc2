"""An opening takes with it the stiffeners whose roots lie in it."""

from collections.abc import Sequence

from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING, FindingType
from hullcollapse.sections.joining.network import TOUCHING, Edge, as_lines, as_points, within
from hullcollapse.sections.layout.members import Stiffener

_TAKEN = FindingType(
    "stiffeners-in-opening",
    WARNING,
    "`count` stiffeners stand in an opening",
    "The openings of {panels} take with them {count:stiffener}, which carry no load.",
    "If those run through, the result is too low: end the opening at each.",
)


def clear_of_openings(
    edges: Sequence[Edge], stiffeners: Sequence[Stiffener]
) -> tuple[list[Stiffener], list[Stiffener], Findings]:
    """Those that stay, as one on an opening's edge does, and those that go."""
    solid = [edge for edge in edges if not edge.plating.opening]
    if len(solid) in (0, len(edges)) or not stiffeners:
        return list(stiffeners), [], Findings()
    roots, reach = (
        as_points([s.root for s in stiffeners]),
        [TOUCHING * e.plating.gauge for e in solid],
    )
    held = {index for _, index in within(as_lines(solid), roots, reach)}
    gone = [one for index, one in enumerate(stiffeners) if index not in held]
    told = _TAKEN(panels=(one.panel.name for one in gone), count=len(gone))
    return [stiffeners[index] for index in sorted(held)], gone, Findings([told] * bool(gone))
