"""The Common Structural Rules' collision and grounding damage, at its worst position."""

from collections.abc import Iterator

import numpy as np

from hullcollapse.analysis import DIRECTIONS, Result, solve
from hullcollapse.elements.division import Structure
from hullcollapse.elements.elements import PLATE
from hullcollapse.model.damage import Damage
from hullcollapse.model.ship import Ship
from hullcollapse.rules.conditions import RESIDUAL
from hullcollapse.rules.working import Step
from hullcollapse.sections.network import edges_at_nodes
from hullcollapse.units import METRE

_GRID, _MOST_POSITIONS = 11, 120
_GROUNDING_DIVISORS = {"bulk-carrier": 20, "tanker": 15}


def extents(ship: Ship, condition: str) -> tuple[Step, Step] | str:
    """The damage's size across and up, in m; or why the rule gives none."""
    breadth, depth = ship.breadth_m, ship.depth_m
    share, divisor = 0.6 if ship.double_side else 0.75, _GROUNDING_DIVISORS.get(ship.type)
    usual: dict[str, tuple[str, float] | None] = {
        "collision_depth_m": ("B/16", breadth / 16),
        "collision_height_m": (f"{share} D", share * depth),
        "grounding_breadth_m": ("0.6 B", 0.6 * breadth),
        "grounding_height_m": (f"min(B/{divisor}, 2 m)", min(breadth / divisor, 2))
        if divisor
        else None,
    }
    steps = []
    for key in (key for key in usual if key.startswith(condition)):
        symbol, rule = key.removesuffix("_m").replace("_", " "), usual[key]
        if own := getattr(ship.overrides, key):
            steps.append(Step("[ship.overrides]", symbol, "given", "", own, "m"))
        elif rule:
            steps.append(Step(RESIDUAL, symbol, rule[0], "", rule[1], "m", unconfirmed=True))
        else:
            return f"the rule's extent is for tankers and bulk carriers: give {key}"
    return steps[0], steps[1]


def worst_damage(
    structure: Structure, intact: Result, ship: Ship, condition: str, size: tuple[Step, Step]
) -> dict[str, Result]:
    """For each direction of bending, the result with the damage where it costs most."""
    method, worst = intact.method, dict[str, Result]()
    across, up = (step.value * METRE for step in size)
    for damage in _cases(structure, intact, ship, condition, across, up):
        result = solve(structure.divide(method, damage), method, intact=intact)
        for way in DIRECTIONS:
            both = (result, worst.get(way, result))
            worst[way] = min(both, key=lambda one: getattr(one, way).ultimate_moment_kNm)
    return worst


def outline(result: Result) -> tuple[float, float, float, float]:
    """The plating's least and greatest y, and its least and greatest z."""
    parts = result.solution.division.parts[result.solution.division.parts.plating]
    ends = np.concatenate([parts.start, parts.end])
    return ends.real.min(), ends.real.max(), ends.imag.min(), ends.imag.max()


def _cases(
    structure: Structure, intact: Result, ship: Ship, condition: str, across: float, up: float
) -> Iterator[Damage]:
    starboard, port, keel, top = outline(intact)
    margin, symmetric = (top - keel) / 50, structure.section.symmetric
    if condition == "collision":
        low = min(keel + ship.depth_m * METRE, top) - up
        sides = {"port": (port - across, port + margin)}
        if not symmetric:
            sides["starboard"] = (starboard - margin, starboard + across)
        for side, (one, other) in sides.items():
            yield Damage(name=f"rule collision, {side}", box=((one, low), (other, top + margin)))
        return
    # Strength drops each time that either edge of the damage reaches a stiffener or a girder.
    last = max(port - across, starboard)
    first = (starboard + last) / 2 if symmetric else starboard
    supports = [point.real for point in _supports(structure, intact) if point.imag <= keel + up]
    edges = np.concatenate([supports, np.subtract(supports, across)])
    edges = np.unique(edges[(edges >= first) & (edges <= last)].round(6))
    edges = edges[:: len(edges) // _MOST_POSITIONS + 1]
    for y in np.unique(np.concatenate([np.linspace(first, last, _GRID), edges]).round(6)).tolist():
        name = f"rule grounding, y {y / METRE:.2f} to {(y + across) / METRE:.2f} m"
        yield Damage(name=name, box=((y, keel - margin), (y + across, keel + up)))


def _supports(structure: Structure, intact: Result) -> list[complex]:
    if structure.section.elements:
        e = intact.solution.division.elements
        return [complex(point) for point in (e.y + 1j * e.z)[e.kind != PLATE]]
    edges, meeting = structure.geometry.edges, edges_at_nodes(structure.geometry.edges)
    junctions = [edge.start for edge in edges if len(meeting[edge.first]) > 2]
    junctions += [edge.end for edge in edges if len(meeting[edge.last]) > 2]
    return junctions + [stiffener.root for stiffener in structure.geometry.stiffeners]
