"""Keep reshaping from putting a stiffener into other steel, as in the corner of a hopper."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.sections.joining.network import within
from hullcollapse.sections.layout.stiffener_positions import facing
from hullcollapse.sections.reshaping.groups import valid_groups
from hullcollapse.sections.reshaping.rows import PanelRows, RowStiffener
from hullcollapse.sections.reshaping.wireframe import Wireframe

# This share of a web is left out at its root, so that it does not touch its own plating.
_ROOT = 0.4


class _Place(NamedTuple):
    """A stiffener, by its panel, its group's number and its distance along the panel."""

    panel: int
    group: int
    station: float
    model: Stiffeners
    # The stiffener in its row, if it may be moved or removed.
    movable: RowStiffener | None = None


def clear_clashes(old: Wireframe, new: Wireframe, changed: dict[int, PanelRows]) -> None:
    """Move or remove each stiffener of the `changed` panels that has come to touch other steel.

    This applies only to a stiffener that is new, or that a support has approached. Other overlaps
    are for the user to resolve, and the analysis warns of them.
    """
    if not any(s.movable for rows in changed.values() for s in rows.final):
        return
    before = list(_places(old))
    # A row that touched other steel before is taken to be meant so.
    meant = {(before[i].panel, before[i].group) for i in _touching(old, before)}
    while True:
        after = [place for place in before if place.panel not in changed]
        after += [
            _Place(panel, s.group, s.new, rows.groups[s.group].model, s if s.movable else None)
            for panel, rows in changed.items()
            for s in rows.final
        ]
        touching, cleared = _touching(new, after), set[int]()
        # One that meets plating must give way in any case, so it comes first. Between two
        # stiffeners, a move is better than a removal, and a new one gives way to an old one.
        clashes = sorted(
            (None not in touching[i], stiffener.midway, stiffener.old is not None, i, stiffener)
            for i in touching
            if (stiffener := after[i].movable) and (after[i].panel, after[i].group) not in meant
        )
        if not clashes:
            return
        for *_, i, stiffener in clashes:
            if touching[i] - cleared:
                cleared.add(i)
                changed[after[i].panel].give_way(stiffener)


def _places(wireframe: Wireframe) -> Iterator[_Place]:
    for panel, line in wireframe.lines.items():
        groups = valid_groups(wireframe.keys["panels"][panel], line, wireframe.tolerance(panel))
        for number, group in groups.items():
            yield from (_Place(panel, number, station, group.model) for station in group.stations)


def _outline(wireframe: Wireframe, place: _Place) -> list[complex] | None:
    """A line along the web and across the flange. An inclined web has none, and is not checked."""
    root, tangent = wireframe.lines[place.panel].place(place.station)
    reach, profile = wireframe.reach[place.panel], place.model.rule_profile
    normal = facing(place.model.side, root, tangent, wireframe.tolerance(place.panel))
    if normal is None or place.model.angle:
        return None
    tip = root + normal * (profile.height + reach)
    # Allow for a one-sided flange on either side of its web.
    flange = tangent * profile.flange_width * (1 if profile.one_sided else 0.5)
    return [root + _ROOT * (tip - root), tip, tip + flange, tip - flange]


def _touching(wireframe: Wireframe, places: Sequence[_Place]) -> dict[int, set[int | None]]:
    """For each stiffener that touches other steel, the stiffeners' indices, or None for plating."""
    outlines = {i: line for i, place in enumerate(places) if (line := _outline(wireframe, place))}
    found = defaultdict[int, set[int | None]](set)
    if outlines:
        indices = list(outlines)
        shapes = shapely.linestrings([[(p.real, p.imag) for p in ps] for ps in outlines.values()])
        reach = [wireframe.reach[places[i].panel] for i in indices]
        for i, j in within(shapes, [*shapes, *wireframe.shapes.values()], reach):
            if i != j:
                found[indices[i]].add(indices[j] if j < len(indices) else None)
    return found
