"""The extents and positions of collision and grounding damage in the Common Structural Rules."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from hullcollapse.elements.division import Division
from hullcollapse.model.damage import Damage
from hullcollapse.model.ship import Particulars
from hullcollapse.rules.checks import CalculationStep
from hullcollapse.rules.criteria import PrescribedDamage
from hullcollapse.rules.moulded import outline
from hullcollapse.sections.joining.network import edges_at_nodes
from hullcollapse.utilities.units import METRE

CLAUSE = "CSR Pt 1 Ch 5 Sec 3"
# The number of evenly spaced positions at which a grounding is tried, besides those at supports.
_GRID = 11
# In mm. An inner hull stays intact unless the extent exceeds its distance from the shell.
_CLEARANCE = 0.01
_GROUNDING_DIVISORS = {"bulk-carrier": 20, "tanker": 15}


def _extents(condition: str, ship: Particulars) -> tuple[CalculationStep, CalculationStep] | str:
    """The damage's transverse and vertical extents, in m; or the reason why the rule gives none."""
    breadth, depth = ship.breadth_m, ship.depth_m
    share, divisor = 0.6 if ship.double_side else 0.75, _GROUNDING_DIVISORS.get(ship.type)
    prescribed: dict[str, tuple[str, float] | None] = {
        "collision_depth_m": ("B/16", breadth / 16),
        "collision_height_m": (f"{share} D", share * depth),
        "grounding_breadth_m": ("0.6 B", 0.6 * breadth),
        "grounding_height_m": (f"min(B/{divisor}, 2 m)", min(breadth / divisor, 2))
        if divisor
        else None,
    }
    steps = []
    for key in (key for key in prescribed if key.startswith(condition)):
        symbol, extent = key.removesuffix("_m").replace("_", " "), prescribed[key]
        if given := getattr(ship.overrides, key):
            steps.append(CalculationStep("[ship.overrides]", symbol, "given", "", given, "m"))
        elif extent:
            steps.append(
                CalculationStep(CLAUSE, symbol, extent[0], "", extent[1], "m", unconfirmed=True)
            )
        else:
            return f"the rule gives this extent only for tankers and bulk carriers: give {key}"
    return steps[0], steps[1]


def _bounds(division: Division, ship: Particulars) -> tuple[float, float, float]:
    """A half breadth, a low z and a high z, in mm, that enclose the hull and its appendages."""
    starboard, port, keel, top = outline(division)
    margin = (top - keel) / 50
    side = max(port, -starboard, ship.breadth_m * METRE / 2)
    return side + margin, min(keel, 0) - margin, max(top, ship.depth_m * METRE) + margin


def _collisions(
    division: Division, ship: Particulars, across: float, up: float
) -> Iterator[Damage]:
    """Yield the collision damage on each side, or only to port if the section is symmetric."""
    outside, _, above = _bounds(division, ship)
    inner, low = ship.breadth_m * METRE / 2 - across + _CLEARANCE, ship.depth_m * METRE - up
    sides = {"port": 1} if division.section.symmetric else {"port": 1, "starboard": -1}
    for side, sign in sides.items():
        box = (sign * inner, low), (sign * outside, above)
        yield Damage(name=f"rule collision, {side}", box=box)


def _groundings(
    division: Division, ship: Particulars, across: float, up: float
) -> Iterator[Damage]:
    """Yield the grounding damage at each transverse position that may be the worst."""
    outside, below, _ = _bounds(division, ship)
    starboard = -ship.breadth_m * METRE / 2
    last = max(-starboard - across, starboard)
    first = (starboard + last) / 2 if division.section.symmetric else starboard
    # Strength drops each time that either edge of the damage reaches a stiffener or a girder.
    supports = np.array([point.real for point in _supports(division) if point.imag < up])
    edges = np.concatenate([supports, supports - across, np.linspace(first, last, _GRID)])
    edges = np.unique(edges[(edges >= first) & (edges <= last)].round(6))
    for y in edges.tolist():
        name = f"rule grounding, y {y / METRE:.2f} to {(y + across) / METRE:.2f} m"
        starboard_edge = -outside if y < starboard + _CLEARANCE else y
        port_edge = outside if y > last - _CLEARANCE else y + across
        yield Damage(name=name, box=((starboard_edge, below), (port_edge, up - _CLEARANCE)))


def _supports(division: Division) -> list[complex]:
    """The stiffener roots and plate junctions; or, in an element table, the elements' centroids."""
    geometry = division.structure.geometry
    if not geometry.edges:
        return [complex(point) for point in division.elements.y + 1j * division.elements.z]
    edges, meeting = geometry.edges, edges_at_nodes(geometry.edges)
    junctions = [edge.start for edge in edges if len(meeting[edge.first]) > 2]
    junctions += [edge.end for edge in edges if len(meeting[edge.last]) > 2]
    return junctions + [stiffener.root for stiffener in geometry.stiffeners]


COLLISION = PrescribedDamage(partial(_extents, "collision"), _collisions)
GROUNDING = PrescribedDamage(partial(_extents, "grounding"), _groundings)
