"""Move a point or a whole deck, side or bulkhead, change a radius, or resize the hull.

Lengths are in mm. Each function changes the plain keys of a section, which may have errors
elsewhere, and returns findings that say what else changed. If it raises InputError, the keys are as
they were.
"""

import math
from collections.abc import Iterator
from copy import deepcopy

from hullcollapse.errors import InputError
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.sections.reshaping import joints, marks
from hullcollapse.sections.reshaping.bays import as_written
from hullcollapse.sections.reshaping.contents import rewrite_panels
from hullcollapse.sections.reshaping.dimensions import (
    MainDimensions,
    Resizing,
    main_dimensions,
    particular,
    remeasured,
)
from hullcollapse.sections.reshaping.resizing import resized
from hullcollapse.sections.reshaping.wireframe import Keys, Vertex, Wireframe
from hullcollapse.utilities.units import METRE

# A main particular follows the section if it agreed with the section to within this fraction.
_AGREES = 0.02
_MAX_COORDINATE = 1e7
# A move by more than this many times the size of the section is likely to be in the wrong unit.
_MAX_MOVE = 10

_PARTICULAR = FindingType(
    "particular-follows",
    NOTE,
    "reshaping changed the main particular `name`, in m, from the limit to the value",
    "The ship's {name} is now {value:g} (was {limit:g}).",
)
_SAME_LOADS = FindingType(
    "loads-not-resized",
    WARNING,
    "the breadth or depth was changed, but the given loads were not",
    "The given loads and the draught are still those of the hull before it was reshaped.",
    "Check that they apply.",
)


def move_point(
    keys: Keys, panel: int, number: int, to: complex, alone: bool = False
) -> list[Finding]:
    """Move a panel's point with its joint. Plates that end on the adjacent plating follow.

    If `alone` is true, the other panels stay as they are, even if a joint opens.
    """
    old, vertex = Wireframe(keys), Vertex(panel, number)
    if vertex not in old.corners:
        raise InputError("that point cannot be moved until the points of its panel are valid")
    _check_length(abs(to), _MAX_COORDINATE)
    if not alone:
        return _apply(keys, old, joints.with_point_moved(old, vertex, to))
    changed = deepcopy(keys)
    findings = rewrite_panels(changed, old, joints.rounded(old, old.corners | {vertex: to}, keys))
    keys.update(changed)
    return findings


def set_radius(keys: Keys, panel: int, number: int, radius: float) -> list[Finding]:
    """Give a corner another radius, or none if it is 0. The stiffeners beyond it stay in place."""
    old, changed = Wireframe(keys), deepcopy(keys)
    changed["panels"][panel]["points"][number][2:] = [as_written(radius)] if radius else []
    if panel not in old.lines.keys() & Wireframe(changed).lines.keys():
        raise InputError(f"that radius does not fit this corner of {old.name(panel)}")
    findings = _apply(changed, old, joints.with_radii_of(old, changed))
    keys.update(changed)
    return findings


def move_plating(keys: Keys, panel: int, number: int, distance: float) -> list[Finding]:
    """Move the deck, side or bulkhead that has the segment after a panel's point `number`.

    `Wireframe.whole_plating` gives the plating that moves, and the direction of the `distance`.
    """
    old = Wireframe(keys)
    plating = old.whole_plating(panel, number)
    _check_length(distance, _MAX_MOVE * abs(old.extent))
    return _apply(keys, old, joints.with_plating_moved(old, plating, distance))


def resize(keys: Keys, breadth: float | None = None, depth: float | None = None) -> list[Finding]:
    """Give the section another breadth or depth, as `dimensions.main_dimensions` measures them."""
    if keys.get("elements"):
        raise InputError("an element table has no plating to resize; give the section as panels")
    old = Wireframe(keys)
    if not (size := main_dimensions(old)):
        raise InputError("the section has no breadth and depth yet; draw its bottom and side first")
    breadth, depth = (
        size.breadth if breadth is None else breadth,
        size.depth if depth is None else depth,
    )
    return _apply(keys, old, *resized(old, size, breadth, depth))


def _check_length(length: float, limit: float) -> None:
    if not abs(length) < limit:
        raise InputError(f"{length:,.10g} mm is too far; give the position or distance in mm")


def _apply(
    keys: Keys, old: Wireframe, new: Wireframe, stretch: Resizing | None = None
) -> list[Finding]:
    if (new.corners, new.radii) == (old.corners, old.radii):
        return []
    changed = deepcopy(keys)
    findings = [*rewrite_panels(changed, old, new), *marks.move_marks(changed, old, new)]
    if stretch:
        findings += marks.resize_damage(changed, old, stretch)
    else:
        findings += marks.damage_left_behind(changed, old, new)
    if before := main_dimensions(old):
        findings += _follow_particulars(changed, before, *remeasured(old, before, new))
    keys.update(changed)
    return findings


def is_load(key: str) -> bool:
    """Whether a key of the ship or of a damage case is a moment or a shear force."""
    return key.endswith(("_kNm", "_kN"))


def _has_given_loads(keys: Keys) -> bool:
    tables = [keys.get("ship") or {}, *keys.get("damage", ())]
    return bool(keys.get("load_cases")) or any(is_load(key) for table in tables for key in table)


def _follow_particulars(
    keys: Keys, before: MainDimensions, breadth: float, depth: float
) -> Iterator[Finding]:
    changes = [
        (name, was, now)
        for name, was, now in (
            ("breadth_m", before.breadth, breadth),
            ("depth_m", before.depth, depth),
        )
        if not math.isclose(was, now, abs_tol=0.5) and now > 0
    ]
    for name, was, now in changes:
        if (stated := particular(keys, name)) and abs(stated - was) <= _AGREES * was:
            keys["ship"][name] = as_written(round((stated + now - was) / METRE, 3))
            yield _PARTICULAR(name=name, value=keys["ship"][name], limit=stated / METRE)
    if changes and _has_given_loads(keys):
        yield _SAME_LOADS()
