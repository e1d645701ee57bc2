"""Find the moulded sides, baseline and strength deck in a section, ignoring its appendages."""

from collections.abc import Iterator, Sequence

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.ship import Particulars
from hullcollapse.sections.input_checks.centreline import half_breadth
from hullcollapse.sections.joining.network import Edge, edges_at_nodes
from hullcollapse.utilities.units import METRE

# A section may differ from B or D by this share, plus one plate thickness.
_SIZE_TOLERANCE = 0.005
# Plating beyond a moulded line is a skeg or fender if it spans less than this share of the hull.
_APPENDAGE = 0.2
# A deck's camber has a smaller slope than this, and the side of a trunk has a greater slope.
_CAMBER = 0.2
# The deck at side lies outboard of this share of the half breadth.
_AT_SIDE = 0.7

_OTHER_SIZE = FindingType(
    "particulars-differ",
    WARNING,
    "the main particular `name`, in m, differs from the section's dimension, which is the limit",
    "{name} is {value:g}, but the section measures {limit:.4g} m.{hint}",
    "The rule's damage and the section modulus checks use the value in [ship], so they may be "
    "wrong. Correct [ship] or the section.",
)
_OFF_AXES = FindingType(
    "hull-off-axes",
    WARNING,
    "the section's baseline or centreline (`name`) is at this z or y, in m, instead of 0",
    "The hull's {name} is drawn at {axis} = {value:.4g} m.",
    "The rule's damage and the section modulus checks assume {axis} = 0, so they may be wrong. "
    "Move the section.",
)


def outline(division: Division) -> tuple[float, float, float, float]:
    """The minimum and maximum y of the plating, then its minimum and maximum z, in mm."""
    parts = division.parts[division.parts.plating]
    ends = np.concatenate([parts.start, parts.end])
    return ends.real.min(), ends.real.max(), ends.imag.min(), ends.imag.max()


def moulded_tolerance(edges: Sequence[Edge], size: float) -> float:
    """The distance in mm that plating may lie from a moulded line, for this breadth or depth."""
    return _SIZE_TOLERANCE * size + max((edge.plating.length_scale for edge in edges), default=0.0)


def _shell(edges: Sequence[Edge], outward: complex, moulded: float, span: float) -> float:
    """The distance in mm from the origin to the shell that faces `outward`, without appendages.

    `moulded` is the distance that the main particulars give. `span` is the size of the hull along
    that part of the shell.
    """
    ends = np.array([(edge.start, edge.end) for edge in edges]) / outward
    run = ends[:, 1] - ends[:, 0]
    facing = np.abs(run.imag) > _CAMBER * np.abs(run.real)
    out = (ends[facing] if facing.any() else ends).real
    if not facing.any() or out.max() <= moulded:
        return float(out.max())
    beyond = out.mean(axis=1) > moulded + moulded_tolerance(edges, 0)
    if beyond.all() or np.abs(run[facing][beyond].imag).sum() > _APPENDAGE * span:
        return float(out.max())
    return float(min(out[~beyond].max(), moulded))


def bottom(ship: Particulars, edges: Sequence[Edge]) -> float:
    """The z of the section's baseline, in mm."""
    return 0.0 - _shell(edges, -1j, 0.0, ship.breadth_m * METRE)


def _is_horizontal(edge: Edge) -> bool:
    run = edge.end - edge.start
    return abs(run.imag) <= _CAMBER * abs(run.real)


def _deck_edges(edges: Sequence[Edge], side: float) -> Iterator[tuple[complex, int]]:
    """Yield each point and node near the side at which a deck ends, or the side shell ends."""
    meeting = edges_at_nodes(edges)
    for node, indices in meeting.items():
        arms = [edges[index].leaving(node) for index in indices]
        point = arms[0].start
        if abs(point.real) < _AT_SIDE * side:
            continue
        flat = [
            abs(arm.end.real) < abs(point.real)
            for arm in arms
            if _is_horizontal(arm) and not arm.arc
        ]
        ends_here = any(flat) and (all(flat) or len(arms) > 2)
        if ends_here or (len(arms) == 1 and arms[0].end.imag < point.imag):
            yield point, node


def _sides(ship: Particulars, edges: Sequence[Edge]) -> tuple[float, float]:
    """The y of the starboard and port side shells, in mm."""
    half, depth = ship.breadth_m * METRE / 2, ship.depth_m * METRE
    return -_shell(edges, -1, half, depth), _shell(edges, 1, half, depth)


def _deck_at_side(ship: Particulars, edges: Sequence[Edge]) -> tuple[float, list[int]]:
    """The z in mm of the deck at side that is nearest to D, and its nodes."""
    depth, side = ship.depth_m * METRE, max(map(abs, _sides(ship, edges)))
    found = list(_deck_edges(edges, side))
    top = max(point.imag for edge in edges for point in (edge.start, edge.end))
    height = min((point.imag for point, _ in found), key=lambda z: abs(z - depth), default=top)
    near = moulded_tolerance(edges, depth)
    return height, [node for point, node in found if abs(point.imag - height) <= near]


def strength_deck(ship: Particulars, edges: Sequence[Edge]) -> list[Edge]:
    """The deck's plating, followed inboard from the side; or the sheer strake of an open hull."""
    meeting, at_side = edges_at_nodes(edges), _deck_at_side(ship, edges)[1]
    found, nodes = set[int](), list(at_side)
    while nodes:
        onward = [i for i in meeting[nodes.pop()] if i not in found and _is_horizontal(edges[i])]
        found.update(onward)
        nodes += [node for i in onward for node in (edges[i].first, edges[i].last)]
    return [edges[i] for i in sorted(found or {i for node in at_side for i in meeting[node]})]


def dimension_findings(ship: Particulars, division: Division) -> Iterator[Finding]:
    """Warn where the section does not match B and D, or is offset from y = 0 or z = 0."""
    edges = division.structure.edges
    breadth, depth = ship.breadth_m * METRE, ship.depth_m * METRE
    if edges:
        starboard, port = _sides(ship, edges)
        keel, deck = bottom(ship, edges), _deck_at_side(ship, edges)[0]
        across, up = moulded_tolerance(edges, breadth), moulded_tolerance(edges, depth)
    else:
        # An element table has centroids only, and no shell to follow.
        starboard, port, keel, deck = outline(division)
        across, up = 0.1 * breadth, 0.1 * depth
    if abs(port - starboard - breadth) > across:
        halved = half_breadth(division.section, port - starboard)
        hint = " If it is only half of the hull, set symmetric to true." if halved else ""
        drawn = (port - starboard) / METRE
        yield _OTHER_SIZE(name="breadth_m", value=ship.breadth_m, limit=drawn, hint=hint)
    elif abs(port + starboard) > across:
        yield _OFF_AXES(name="centreline", axis="y", value=(port + starboard) / 2 / METRE)
    if abs(keel) > up:
        yield _OFF_AXES(name="baseline", axis="z", value=keel / METRE)
    if abs(deck - depth) > up:
        hint = " This is the height of the deck at side." if edges else ""
        yield _OTHER_SIZE(name="depth_m", value=ship.depth_m, limit=deck / METRE, hint=hint)
