"""The positions of a group's stiffeners on their panel's line, and their directions."""

from collections.abc import Sequence
from dataclasses import replace

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.stiffeners import MAX_WEB_INCLINATION, Stiffeners
from hullcollapse.sections.layout.lines import Line, dot, where
from hullcollapse.sections.layout.members import Stiffener

DIRECTIONS = {"up": 1j, "down": -1j, "port": 1 + 0j, "starboard": -1 + 0j}
# The sine of the minimum angle (about 6°) between the plating and a direction that names a side.
CLEAR_SIDE = 0.1
PLACING_KEYS = ("at", "at_y", "at_z", "first", "spacing", "count")


def distances(group: Stiffeners, line: Line, tolerance: float) -> list[float]:
    """The distance of each stiffener of a group along the panel's line, in mm."""
    for name, axis, values in (("y", 1 + 0j, group.at_y), ("z", 1j, group.at_z)):
        if values:
            crossings = [line.distances_at(axis, value, tolerance / 10) for value in values]
            problems = [
                Problem(
                    f"the panel passes {name} = {value:g} more than once; use `at`"
                    if found
                    else f"{name} = {value:g} is off the panel",
                    (f"at_{name}",),
                )
                for value, found in zip(values, crossings, strict=True)
                if len(found) != 1
            ]
            if problems:
                raise InputError(*problems)
            return [found[0] for found in crossings]
    first, spacing = group.first or 0.0, group.spacing or 0.0
    along = list(group.at or (first + i * spacing for i in range(group.number)))
    off_panel = [d for d in along if not -tolerance <= d <= line.length + tolerance]
    if off_panel:
        cause = (
            f"a stiffener at {off_panel[0]:g} mm is off the panel, whose line is "
            f"{line.length:.6g} mm long; move or remove it"
        )
        raise InputError(Problem(cause, ("at" if group.at else "count",)))
    return along


def subgroup(group: Stiffeners, places: Sequence[int], along: Sequence[float]) -> Stiffeners:
    """The group with only the stiffeners at these indices. `along` has the `distances` of all."""
    if len(places) == group.number:
        return group
    for name, values in (("at_y", group.at_y), ("at_z", group.at_z)):
        if values:
            return group.changed(**{name: [values[place] for place in places]})
    return placed_at(group, [along[place] for place in places])


def placed_at(group: Stiffeners, along: Sequence[float]) -> Stiffeners:
    """The same kind of stiffeners at these distances along the panel's line, in mm."""
    kept = {key: value for key, value in group.given().items() if key not in PLACING_KEYS}
    return Stiffeners(**kept, at=[round(distance, 6) for distance in along])


def facing(side: str, root: complex, tangent: complex, tolerance: float) -> complex | None:
    """The unit normal on the named side, or None if the name describes neither face."""
    left = 1j * tangent
    if side in ("left", "right"):
        return left if side == "left" else -left
    if side in DIRECTIONS:
        direction = DIRECTIONS[side]
    elif abs(root.real) > tolerance:
        direction = DIRECTIONS["port" if (root.real > 0) == (side == "outboard") else "starboard"]
    else:
        return None
    alignment = dot(left, direction)
    if abs(alignment) < CLEAR_SIDE:
        return None
    return left if alignment > 0 else -left


def side_of(group: Stiffeners, root: complex, tangent: complex, tolerance: float) -> complex:
    normal = facing(group.side, root, tangent, tolerance)
    if normal is None:
        cause = f"{group.side!r} describes neither face of the plating at {where(root)}"
        raise InputError(Problem(f"{cause}; use left or right", ("side",)))
    return normal


def oriented(stiffener: Stiffener, group: Stiffeners, tolerance: float) -> Stiffener:
    """Check the inclination of the web, and put the flange on the side that the group gives."""
    if abs(stiffener.lean) > MAX_WEB_INCLINATION:
        cause = (
            f"a {group.angle} web would lean {abs(stiffener.lean):.3g}° from the normal at "
            f"{where(stiffener.root)}, but the maximum is {MAX_WEB_INCLINATION}°"
        )
        raise InputError(Problem(cause, ("angle",)))
    if group.flange is None:
        return stiffener
    flange_direction = facing(group.flange, stiffener.root, stiffener.web, tolerance)
    if flange_direction is None:
        cause = f"{group.flange!r} describes neither side of the web at {where(stiffener.root)}"
        raise InputError(Problem(f"{cause}; give a direction across the web", ("flange",)))
    return replace(stiffener, flange=round((flange_direction / stiffener.web).imag))
