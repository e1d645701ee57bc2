"""Where a group's stiffeners stand on their panel's line, and which way they point."""

from dataclasses import replace

from hullcollapse.errors import InputError, Problem
from hullcollapse.model.stiffeners import MAX_WEB_INCLINATION, Stiffeners
from hullcollapse.sections.layout.lines import Line, dot, where
from hullcollapse.sections.layout.members import Stiffener

DIRECTIONS = {"up": 1j, "down": -1j, "port": 1 + 0j, "starboard": -1 + 0j}
# A side's name must point at least this far out of the plating (about 6°).
CLEAR_SIDE = 0.1


def distances(group: Stiffeners, line: Line, tolerance: float) -> list[float]:
    for name, axis, values in (("y", 1 + 0j, group.at_y), ("z", 1j, group.at_z)):
        if values:
            hits = [line.distances_at(axis, value, tolerance / 10) for value in values]
            problems = [
                Problem(
                    f"the panel passes {name} = {value:g} more than once; use `at`"
                    if found
                    else f"{name} = {value:g} is off the panel",
                    (f"at_{name}",),
                )
                for value, found in zip(values, hits, strict=True)
                if len(found) != 1
            ]
            if problems:
                raise InputError(*problems)
            return [found[0] for found in hits]
    first, spacing = group.first or 0.0, group.spacing or 0.0
    along = list(group.at or (first + i * spacing for i in range(group.number)))
    off = [d for d in along if not -tolerance <= d <= line.length + tolerance]
    if off:
        cause = (
            f"a stiffener at {off[0]:g} mm is off the panel, whose line is "
            f"{line.length:.6g} mm long; move or remove it"
        )
        raise InputError(Problem(cause, ("at" if group.at else "count",)))
    return along


def facing(side: str, root: complex, tangent: complex, tolerance: float) -> complex | None:
    """The direction of a web on that side, or None if the word fits neither face."""
    left = 1j * tangent
    if side in ("left", "right"):
        return left if side == "left" else -left
    if side in DIRECTIONS:
        wanted = DIRECTIONS[side]
    elif abs(root.real) > tolerance:
        wanted = DIRECTIONS["port" if (root.real > 0) == (side == "outboard") else "starboard"]
    else:
        return None
    agreement = dot(left, wanted)
    if abs(agreement) < CLEAR_SIDE:
        return None
    return left if agreement > 0 else -left


def side_of(group: Stiffeners, root: complex, tangent: complex, tolerance: float) -> complex:
    normal = facing(group.side, root, tangent, tolerance)
    if normal is None:
        cause = f"{group.side!r} names neither face of the plating at {where(root)}"
        raise InputError(Problem(f"{cause}; use left or right", ("side",)))
    return normal


def turned(one: Stiffener, group: Stiffeners, tolerance: float) -> Stiffener:
    """With its flange to the side that the group asks for, if its web can stand as asked."""
    if abs(one.lean) > MAX_WEB_INCLINATION:
        cause = (
            f"a {group.angle} web would lean {abs(one.lean):.3g}° from the normal at "
            f"{where(one.root)}, and {MAX_WEB_INCLINATION}° is the most"
        )
        raise InputError(Problem(cause, ("angle",)))
    if group.flange is None:
        return one
    toward = facing(group.flange, one.root, one.web, tolerance)
    if toward is None:
        cause = f"{group.flange!r} names neither side of the web at {where(one.root)}"
        raise InputError(Problem(f"{cause}; name a way across it", ("flange",)))
    return replace(one, flange=round((toward / one.web).imag))
