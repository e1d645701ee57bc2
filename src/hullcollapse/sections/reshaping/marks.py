"""Keep each compartment's mark in its space, and the damage cases on the hull."""

from collections.abc import Iterator
from contextlib import suppress

import shapely

from hullcollapse.errors import InputError
from hullcollapse.findings.finding import NOTE, WARNING, Finding, FindingType
from hullcollapse.model.compartment import Compartment
from hullcollapse.model.damage import Damage
from hullcollapse.sections.layout.lines import dot
from hullcollapse.sections.reshaping.bays import PanelBays, as_written
from hullcollapse.sections.reshaping.dimensions import Resizing
from hullcollapse.sections.reshaping.wireframe import HORIZONTAL, VERTICAL, Keys, Wireframe

# A mark is moved if plating comes nearer to it than this fraction of the earlier distance.
_MIN_CLEARANCE = 0.2

_MARKS_MOVED = FindingType(
    "compartment-marks-moved",
    NOTE,
    "reshaping moved the marks of this number of compartments, to keep them in their spaces",
    "Moved to stay in the same space: {count:compartment mark}.",
)
_DAMAGE_MOVED = FindingType(
    "damage-resized",
    NOTE,
    "this number of damage cases were resized with the hull",
    "The damage was resized with the hull: {cases}.",
)
_DAMAGE_LEFT = FindingType(
    "damage-not-moved",
    WARNING,
    "this number of damage cases stayed in place, but the plating in them was moved",
    "The damage stays where it was, but plating in it has moved: {cases}.",
    "Check that it still removes the intended structure.",
)


def _written(point: complex, wireframe: Wireframe) -> list[float]:
    return [as_written(round(value, wireframe.decimals - 1)) for value in (point.real, point.imag)]


def _beside_walls(old: Wireframe, new: Wireframe, mark: complex) -> Iterator[tuple[complex, ...]]:
    """For the plating above, below and to each side of a mark: the direction, the point that was
    met, and a point beside the same face after reshaping. That point is certain to be in the space.
    """
    for along in (HORIZONTAL, VERTICAL):
        met = [
            (dot(line.place(station)[0] - mark, along), panel, station)
            for panel, line in old.lines.items()
            for station in line.distances_at(1j * along, dot(mark, 1j * along), 1e-3)
        ]
        for side in (-1, 1):
            if not (ahead := [(gap * side, *rest) for gap, *rest in met if gap * side > 0]):
                continue
            _, panel, station = min(ahead)
            bays = PanelBays(old, new, int(panel))
            before, tangent = bays.old_line.place(station)
            after, turned = bays.new_line.place(bays.in_proportion(station))
            face = 1 if dot(mark - before, 1j * tangent) > 0 else -1
            yield along, before, after + face * 1j * turned * 6 * old.reach[int(panel)]


def _place_in_space(old: Wireframe, new: Wireframe, mark: complex) -> complex:
    if not (walls := list(_beside_walls(old, new, mark))):
        return mark
    between = 0j
    for along in (HORIZONTAL, VERTICAL):
        pairs = [(dot(was, along), dot(now, along)) for axis, was, now in walls if axis == along]
        position = dot(mark, along)
        if len(pairs) == 1 and old.half and along == HORIZONTAL:
            pairs.append((0.0, 0.0))
        if len(pairs) == 2:
            (first, new_first), (last, new_last) = pairs
            position = new_first + (new_last - new_first) * (position - first) / (last - first)
        elif pairs:
            position += pairs[0][1] - pairs[0][0]
        between += along * position
    inside = [now for *_, now in walls]
    before, after = (shapely.MultiLineString(list(w.shapes.values())) for w in (old, new))
    clearance = _MIN_CLEARANCE * before.distance(shapely.Point(mark.real, mark.imag))

    def is_in_space(point: complex, margin: float) -> bool:
        paths = (shapely.LineString([(point.real, point.imag), (p.real, p.imag)]) for p in inside)
        is_clear = after.distance(shapely.Point(point.real, point.imag)) >= margin
        return is_clear and not all(after.intersects(path) for path in paths)

    least = min(clearance, 2 * max(old.reach.values()))
    options = ((mark, clearance), (between, least), (sum(inside) / len(inside), least))
    return next((point for point, margin in options if is_in_space(point, margin)), inside[0])


def move_marks(keys: Keys, old: Wireframe, new: Wireframe) -> Iterator[Finding]:
    """Move only the marks that plating has passed, or has come close to."""
    count = 0
    for compartment in keys.get("compartments", ()):
        # A mark with an error is reported where the section is analysed.
        with suppress(InputError):
            mark = complex(*Compartment(kind="void", at=compartment.get("at")).at)
            is_mirrored = old.half and mark.real < 0
            mark = -mark.conjugate() if is_mirrored else mark
            if (place := _place_in_space(old, new, mark)) != mark:
                compartment["at"] = _written(-place.conjugate() if is_mirrored else place, old)
                count += 1
    if count:
        yield _MARKS_MOVED(count=count)


def _damage_cases(keys: Keys) -> Iterator[tuple[Keys, Damage]]:
    for case in keys.get("damage", ()):
        with suppress(InputError):
            yield case, Damage(**case)


def resize_damage(keys: Keys, old: Wireframe, resizing: Resizing) -> Iterator[Finding]:
    names = []
    for case, damage in _damage_cases(keys):
        corners = [complex(*corner) for corner in damage.box or damage.outline]
        if (moved := list(map(resizing, corners))) != corners:
            case["box" if damage.box else "polygon"] = [_written(point, old) for point in moved]
            names.append(damage.name)
    if names:
        yield _DAMAGE_MOVED(count=len(names), cases=names)


def damage_left_behind(keys: Keys, old: Wireframe, new: Wireframe) -> Iterator[Finding]:
    """Warn about each damage case that now removes a different length of some panel."""
    names = []
    for _, damage in _damage_cases(keys):
        sides = (1, -1) if old.half else (1,)
        regions = [shapely.Polygon([(side * y, z) for y, z in damage.outline]) for side in sides]
        if any(
            abs(shape.intersection(region).length - new.shapes[panel].intersection(region).length)
            > 2 * old.reach[panel]
            for region in regions
            for panel, shape in old.shapes.items()
        ):
            names.append(damage.name)
    if names:
        yield _DAMAGE_LEFT(count=len(names), cases=names)
