"""Find the moulded hull in the drawing: its sides, bottom and strength deck, less appendages."""

from collections.abc import Iterator, Sequence

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.findings.finding import WARNING, Finding, FindingType
from hullcollapse.model.ship import Particulars
from hullcollapse.sections.input_checks.centreline import half_breadth
from hullcollapse.sections.joining.network import Edge, edges_at_nodes
from hullcollapse.utilities.units import METRE

# The share of B or D by which a drawing may differ, beyond a plate's thickness.
_AGREES = 0.005
# Plating beyond a moulded line is a skeg or a fender while it spans less than this of the hull.
_APPENDAGE = 0.2
# A deck's camber is flatter than this, and a trunk's side steeper.
_CAMBER = 0.2
# The deck at side lies outboard of this share of the half breadth.
_AT_SIDE = 0.7

_OTHER_SIZE = FindingType(
    "particulars-differ",
    WARNING,
    "the particular `name`, m, is not the section's",
    "{name} is {value:g}, but the section has {limit:.4g} m.{hint}",
    "Rule damage and least moduli go by [ship], so they may be wrong: make the two agree.",
)
_OFF_AXES = FindingType(
    "hull-off-axes",
    WARNING,
    "the drawing's `name`, baseline or centreline, is at this z or y, m",
    "The hull's {name} is drawn at {axis} = {value:.4g} m.",
    "Rule damage and least moduli take it at 0, so they may be wrong: move the drawing.",
)


def outline(division: Division) -> tuple[float, float, float, float]:
    """The plating's least and greatest y, and its least and greatest z."""
    parts = division.parts[division.parts.plating]
    ends = np.concatenate([parts.start, parts.end])
    return ends.real.min(), ends.real.max(), ends.imag.min(), ends.imag.max()


def slack(edges: Sequence[Edge], size: float) -> float:
    """How far a line may lie from a moulded one, in a hull of this breadth or depth."""
    return _AGREES * size + max((edge.plating.gauge for edge in edges), default=0.0)


def _shell(edges: Sequence[Edge], outward: complex, moulded: float, span: float) -> float:
    """How far out the shell lies that faces this way. `span` is the hull's size along it."""
    ends = np.array([(edge.start, edge.end) for edge in edges]) / outward
    run = ends[:, 1] - ends[:, 0]
    facing = np.abs(run.imag) > _CAMBER * np.abs(run.real)
    out = (ends[facing] if facing.any() else ends).real
    if not facing.any() or out.max() <= moulded:
        return float(out.max())
    beyond = out.mean(axis=1) > moulded + slack(edges, 0)
    if beyond.all() or np.abs(run[facing][beyond].imag).sum() > _APPENDAGE * span:
        return float(out.max())
    return float(min(out[~beyond].max(), moulded))


def bottom(ship: Particulars, edges: Sequence[Edge]) -> float:
    """The height of the drawn baseline."""
    return 0.0 - _shell(edges, -1j, 0.0, ship.breadth_m * METRE)


def _level(edge: Edge) -> bool:
    run = edge.end - edge.start
    return abs(run.imag) <= _CAMBER * abs(run.real)


def _deck_edges(edges: Sequence[Edge], side: float) -> Iterator[tuple[complex, int]]:
    """Each point and node at which a deck ends near the side, or the side itself does."""
    meeting = edges_at_nodes(edges)
    for node, indices in meeting.items():
        arms = [edges[index].leaving(node) for index in indices]
        point = arms[0].start
        if abs(point.real) < _AT_SIDE * side:
            continue
        flat = [abs(arm.end.real) < abs(point.real) for arm in arms if _level(arm) and not arm.arc]
        ends_here = any(flat) and (all(flat) or len(arms) > 2)
        if ends_here or (len(arms) == 1 and arms[0].end.imag < point.imag):
            yield point, node


def _sides(ship: Particulars, edges: Sequence[Edge]) -> tuple[float, float]:
    half, depth = ship.breadth_m * METRE / 2, ship.depth_m * METRE
    return -_shell(edges, -1, half, depth), _shell(edges, 1, half, depth)


def _deck_at_side(ship: Particulars, edges: Sequence[Edge]) -> tuple[float, list[int]]:
    """The drawn height that is nearest to D, and the nodes there."""
    depth, side = ship.depth_m * METRE, max(map(abs, _sides(ship, edges)))
    found = list(_deck_edges(edges, side))
    top = max(point.imag for edge in edges for point in (edge.start, edge.end))
    height = min((point.imag for point, _ in found), key=lambda z: abs(z - depth), default=top)
    near = slack(edges, depth)
    return height, [node for point, node in found if abs(point.imag - height) <= near]


def strength_deck(ship: Particulars, edges: Sequence[Edge]) -> list[Edge]:
    """The deck's plating, followed in from the side; or the sheer strake of an open hull."""
    meeting, at_side = edges_at_nodes(edges), _deck_at_side(ship, edges)[1]
    found, nodes = set[int](), list(at_side)
    while nodes:
        onward = [i for i in meeting[nodes.pop()] if i not in found and _level(edges[i])]
        found.update(onward)
        nodes += [node for i in onward for node in (edges[i].first, edges[i].last)]
    return [edges[i] for i in sorted(found or {i for node in at_side for i in meeting[node]})]


def disagreements(ship: Particulars, division: Division) -> Iterator[Finding]:
    """Where the drawing is not the hull that B, D and the axes describe."""
    edges = division.structure.geometry.edges
    breadth, depth = ship.breadth_m * METRE, ship.depth_m * METRE
    if edges:
        starboard, port = _sides(ship, edges)
        keel, deck = bottom(ship, edges), _deck_at_side(ship, edges)[0]
        across, up = slack(edges, breadth), slack(edges, depth)
    else:
        # An element table has centroids only, and no shell to follow.
        starboard, port, keel, deck = outline(division)
        across, up = 0.1 * breadth, 0.1 * depth
    if abs(port - starboard - breadth) > across:
        halved = half_breadth(division.structure.section, port - starboard)
        hint = " If only half is given, set symmetric." * bool(halved)
        drawn = (port - starboard) / METRE
        yield _OTHER_SIZE(name="breadth_m", value=ship.breadth_m, limit=drawn, hint=hint)
    elif abs(port + starboard) > across:
        yield _OFF_AXES(name="centreline", axis="y", value=(port + starboard) / 2 / METRE)
    if abs(keel) > up:
        yield _OFF_AXES(name="baseline", axis="z", value=keel / METRE)
    if abs(deck - depth) > up:
        hint = " That is the height of its deck at side." * bool(edges)
        yield _OTHER_SIZE(name="depth_m", value=ship.depth_m, limit=deck / METRE, hint=hint)
