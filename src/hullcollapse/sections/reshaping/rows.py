"""Keep a panel's stiffeners in their places, and add or remove some to keep their spacing."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from hullcollapse.errors import InputError
from hullcollapse.sections.layout.lines import Line, dot
from hullcollapse.sections.layout.stiffener_positions import PLACING_KEYS, facing
from hullcollapse.sections.reshaping.bays import PanelBays, as_written
from hullcollapse.sections.reshaping.groups import Group, valid_groups
from hullcollapse.sections.reshaping.wireframe import HORIZONTAL, Keys
from hullcollapse.utilities import limits

# The last stiffener of a row stays at least this many spacings from the next support. So the last
# plate field is between 0.25 and 1.25 spacings wide.
CLEARANCE = 0.25
# A row that ends further from the next support than this many spacings was not meant to reach it.
_REACH = 1.75
# A stiffener that is this many times deeper than those around it is a girder.
_GIRDER = 1.5

Opening = tuple[float, float]


@dataclass
class RowStiffener:
    """A stiffener with its distance along the panel. A new stiffener has no `old` distance."""

    group: int
    old: float | None
    new: float
    spacing: float
    # The width of the plate field before (-1) and after (1) it on the old line.
    fields: dict[int, float] = field(default_factory=dict)
    # It stands at an edge, a corner or a joint, and moves with that.
    attached: bool = False
    # Its group has the same spacing as the stiffeners around it.
    in_row: bool = True
    # It is new, or a support has approached it, so it gives way if it touches other steel.
    movable: bool = False
    # It has given way, and stands midway between its neighbours.
    midway: bool = False


@dataclass
class RowChanges:
    """The number of stiffeners of each profile that a panel gained and lost."""

    added: Counter[str]
    removed: Counter[str]
    # The widest plate field before and after, in mm, if the panel has stiffeners.
    widest: tuple[float, float] | None
    has_one_midway: bool


class PanelRows:
    """A panel's stiffeners on its new line. `openings` has each one before and after.

    `final` has the stiffeners that `write` will put into the panel's keys.
    """

    def __init__(
        self, panel: Keys, bays: PanelBays, openings: Sequence[tuple[Opening, Opening]]
    ) -> None:
        self.panel, self.bays, self.openings = panel, bays, openings
        self.groups = groups = valid_groups(panel, bays.old_line, bays.tolerance)
        places = sorted((s, number) for number, group in groups.items() for s in group.stations)
        self.stations = [station for station, _ in places]
        # A bilge without stiffeners ends a row, as a support does.
        ends = [
            end
            for end in bays.corners
            if end.support or not all(self._has_stiffeners(end.old, side) for side in (-1, 1))
        ]
        self.old_limits = [end.old for end in ends] + bays.old_supports
        self.new_limits = [end.new for end in ends] + bays.new_supports
        self.old_limits += [edge for old, _ in openings for edge in old]
        self.new_limits += [edge for _, new in openings for edge in new]
        self.butts = {end.new for end in ends if end.butt}
        spacings = {number: group.spacing(bays.old_supports) for number, group in groups.items()}
        self.stiffeners = [self._carried(s, number, spacings[number]) for s, number in places]
        kept = self._remaining()
        self.final = sorted([*kept, *self._additions(kept)], key=lambda stiffener: stiffener.new)
        for stiffener in kept:
            was = min(abs(limit - (stiffener.old or 0.0)) for limit in self.old_limits)
            now = min(abs(limit - stiffener.new) for limit in self.new_limits)
            is_approached = now < min(was - bays.tolerance, stiffener.spacing)
            stiffener.movable = is_approached and stiffener.in_row and not stiffener.attached

    def give_way(self, stiffener: RowStiffener) -> None:
        """Put a stiffener midway between its neighbours, or remove it if it is there already."""
        edges = [*(other.new for other in self.final), *self.new_limits]
        before, after = (self._next(stiffener.new, side, edges) for side in (-1, 1))
        if stiffener.midway or math.isinf(before + after):
            self.final.remove(stiffener)
        else:
            stiffener.new += (after - before) / 2
            stiffener.midway = True

    def write(self) -> RowChanges:
        groups, given = self.groups, self.panel.get("stiffeners", ())
        written: list[Keys] = []
        for number, keys in enumerate(given):
            members = [stiffener for stiffener in self.final if stiffener.group == number]
            written += _written(groups[number], members, self.bays) if number in groups else [keys]
        if written:
            self.panel["stiffeners"] = written
        elif given:
            del self.panel["stiffeners"]

        def profiles(stiffeners: Sequence[RowStiffener]) -> Counter[str]:
            return Counter(groups[stiffener.group].model.profile for stiffener in stiffeners)

        # A stiffener that is removed in one place and added in another has not changed the weight.
        before, after = profiles(self.stiffeners), profiles(self.final)
        widest = self._widest_fields() if groups else None
        midway = any(stiffener.midway for stiffener in self.final)
        return RowChanges(after - before, before - after, widest, midway)

    def _has_stiffeners(self, station: float, side: int) -> bool:
        start, stop = self.bays.bay(station + side * self.bays.tolerance, corners_only=True)
        return any(start.old < other < stop.old for other in self.stations)

    def _next(self, station: float, side: int, others: Sequence[float]) -> float:
        """The distance to the nearest of the `others` on one side, or infinity."""
        gaps = ((other - station) * side for other in others)
        return min((gap for gap in gaps if gap > self.bays.tolerance), default=math.inf)

    def _carried(self, station: float, number: int, of_group: float | None) -> RowStiffener:
        bays, group = self.bays, self.groups[number]
        neighbours = [*self.stations, *self.old_limits]
        fields = {side: self._next(station, side, neighbours) for side in (-1, 1)}
        widths = [width for width in fields.values() if width < math.inf]
        spacing = of_group or max(widths)
        # A girder among ordinary stiffeners is alone in its group, or far from the next girder.
        nearest = min(self._next(station, side, self.stations) for side in (-1, 1))
        in_row = bool(of_group) and max(*widths, min(nearest, spacing)) > spacing / 1.5
        spacing = spacing if in_row else max(widths)
        new, attached = bays.carried(station, group.axis), bays.is_at_end(station)
        for old, moved in self.openings:
            for edge, new_edge in zip(old, moved, strict=True):
                if abs(edge - station) <= bays.tolerance:
                    new, attached = new_edge, True
        for end in (bays.corners[0], bays.corners[-1]):
            # A stiffener that is close to the end of a panel stiffens that edge.
            if abs(end.old - station) < CLEARANCE * spacing and not group.model.spacing:
                is_lone = len(group.stations) < 3 and not end.butt
                new, attached = (end.new + station - end.old, True) if is_lone else (new, attached)
        return RowStiffener(number, station, new, spacing, fields, attached, in_row)

    def _clearance(self, stiffener: RowStiffener, side: int, limit: float | None) -> float:
        """The least distance that a row keeps from what follows it."""
        if limit in self.butts:
            # The row goes on in the next panel, so the field across the butt must keep its width.
            start, stop = self.bays.corners[0], self.bays.corners[-1]
            before = self.stations[0] - start.old if side < 0 else stop.old - self.stations[-1]
            return max(min(before, stiffener.spacing) - stiffener.spacing / 2, 0.0)
        return CLEARANCE * stiffener.spacing

    def _remaining(self) -> list[RowStiffener]:
        """The stiffeners that are still on their plating, and are not too near anything else."""
        kept: list[RowStiffener] = []
        for stiffener in sorted(
            self.stiffeners, key=lambda s: (not s.attached, self._is_passed(s))
        ):
            start, stop = self.bays.bay(stiffener.old or 0.0, corners_only=True)
            slack = self.bays.tolerance
            is_on_plating = start.new - slack <= stiffener.new <= stop.new + slack
            if is_on_plating and not self._is_crowded(stiffener, kept):
                kept.append(stiffener)
        return sorted(kept, key=lambda stiffener: stiffener.new)

    def _is_passed(self, stiffener: RowStiffener) -> bool:
        """Whether the end of its bay has moved past it, so that it now lies among other rows."""
        start, stop = self.bays.bay(stiffener.old or 0.0)
        return not stiffener.attached and not start.new <= stiffener.new <= stop.new

    def _is_crowded(self, stiffener: RowStiffener, kept: Sequence[RowStiffener]) -> bool:
        old, slack = stiffener.old or 0.0, self.bays.tolerance
        share = 1 - CLEARANCE if self._is_passed(stiffener) else CLEARANCE
        for other in kept:
            room = min(share * stiffener.spacing, abs((other.old or 0.0) - old))
            if abs(other.new - stiffener.new) < room - slack:
                return True
        if stiffener.attached:
            return False
        if any(
            new[0] < stiffener.new < new[1] and not was[0] < old < was[1]
            for was, new in self.openings
        ):
            return True
        before = min(abs(limit - old) for limit in self.old_limits)
        for limit in self.new_limits:
            side = 1 if limit > stiffener.new else -1
            room = min(self._clearance(stiffener, side, limit), before)
            if abs(limit - stiffener.new) < room - slack:
                return True
        return False

    def _additions(self, kept: Sequence[RowStiffener]) -> Iterator[RowStiffener]:
        """Extend each row into a plate field that has become too wide."""
        taken, slack = [stiffener.new for stiffener in kept], self.bays.tolerance

        def growth(stiffener: RowStiffener) -> tuple[bool, float]:
            start, stop = self.bays.bay(stiffener.old or 0.0)
            return stiffener.attached, round((stop.old - start.old) - (stop.new - start.new))

        for stiffener in sorted(kept, key=growth):
            for side, before in stiffener.fields.items():
                gap = self._next(stiffener.new, side, [*taken, *self.new_limits])
                has_grown = before + 0.02 * stiffener.spacing < gap < math.inf
                if not has_grown or before > _REACH * stiffener.spacing:
                    continue
                limit = next(
                    (x for x in self.butts if abs(x - stiffener.new - side * gap) <= slack), None
                )
                room = gap - self._clearance(stiffener, side, limit) + 1e-3
                count = math.floor(room / stiffener.spacing)
                if len(taken) + count > limits.STIFFENERS:
                    raise InputError(f"that would need more than {limits.STIFFENERS:,} stiffeners")
                group = self._group_to_repeat(stiffener, kept)
                for step in range(1, count + 1):
                    station = stiffener.new + side * step * stiffener.spacing
                    if not any(start < station < stop for _, (start, stop) in self.openings):
                        taken.append(station)
                        yield RowStiffener(group, None, station, stiffener.spacing, movable=True)

    def _group_to_repeat(self, last: RowStiffener, kept: Sequence[RowStiffener]) -> int:
        """The group of a row's last stiffener, unless that stiffener is a girder in the row."""
        ordinary = min(kept, key=lambda other: (not other.in_row, abs(other.new - last.new)))
        depths = [self.groups[s.group].model.rule_profile.web_height for s in (last, ordinary)]
        return ordinary.group if depths[0] > _GIRDER * depths[1] else last.group

    def _widest_fields(self) -> tuple[float, float]:
        """The width of the widest flat plate field, before and after."""

        def widest(line: Line, edges: Sequence[float], openings: Sequence[Opening]) -> float:
            fields = (((a + b) / 2, b - a) for a, b in pairwise(sorted(edges)))
            return max(
                (
                    width
                    for middle, width in fields
                    if not line.locate(middle)[0].turn
                    and not any(start < middle < stop for start, stop in openings)
                ),
                default=0.0,
            )

        old_edges = [*self.stations, *self.old_limits]
        new_edges = [*(stiffener.new for stiffener in self.final), *self.new_limits]
        return (
            widest(self.bays.old_line, old_edges, [old for old, _ in self.openings]),
            widest(self.bays.new_line, new_edges, [new for _, new in self.openings]),
        )


def _written(group: Group, members: Sequence[RowStiffener], bays: PanelBays) -> Iterator[Keys]:
    """The group's keys for these stiffeners, in the form that the user chose where possible."""
    if not members:
        return
    keys, line = group.keys | _side(group, members, bays), bays.new_line
    stations = [min(max(member.new, 0.0), line.length) for member in members]
    if group.axis:
        name = "at_y" if group.axis == HORIZONTAL else "at_z"
        values = [dot(line.place(station)[0], group.axis) for station in stations]
        if all(len(line.distances_at(group.axis, v, bays.tolerance / 20)) == 1 for v in values):
            yield keys | {name: _listed(getattr(group.model, name), values, keys[name], bays)}
            return
    elif group.model.count:
        yield from _as_rows(group, keys, stations, bays)
        return
    rest = {key: value for key, value in keys.items() if key not in PLACING_KEYS or key == "at"}
    yield rest | {"at": _listed(group.model.at or (), stations, keys.get("at", []), bays)}


def _listed(old: Sequence[float], new: Sequence[float], given: object, bays: PanelBays) -> object:
    """The list of new values. Those that have not changed stay as the user wrote them."""
    values = [
        next((as_written(v) for v in old if abs(v - value) < 0.02), bays.written(value))
        for value in new
    ]
    if sorted(values) == sorted(old):
        return given
    return sorted(values, reverse=len(old) > 1 and old[0] > old[-1])


def _as_rows(
    group: Group, keys: Keys, stations: Sequence[float], bays: PanelBays
) -> Iterator[Keys]:
    """One row for each run of stiffeners at the group's spacing."""
    spacing, first = group.model.spacing or 0.0, group.stations[0]
    runs: list[list[float]] = []
    for station in stations:
        if runs and abs(station - runs[-1][0] - len(runs[-1]) * spacing) <= bays.tolerance:
            runs[-1].append(station)
        else:
            runs.append([station])
    for run in runs:
        start = keys["first"] if abs(run[0] - first) < 0.02 else bays.written(run[0])
        yield keys | {"first": start, "count": len(run)}


def _side(group: Group, members: Sequence[RowStiffener], bays: PanelBays) -> Keys:
    """A new value of `side`, if the plating has turned so that the old one names another face."""

    def is_left(line: Line, station: float) -> bool | None:
        root, tangent = line.place(station)
        normal = facing(group.model.side, root, tangent, bays.tolerance)
        return None if normal is None else dot(normal, 1j * tangent) > 0

    before = {is_left(bays.old_line, station) for station in group.stations}
    after = {is_left(bays.new_line, member.new) for member in members}
    if len(before) > 1 or None in before or after == before:
        return {}
    return {"side": "left" if before.pop() else "right"}
