"""Join panels that continue each other, so that a table's rows become readable TOML."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from hullcollapse.model.panel import Panel
from hullcollapse.model.section import Section
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.sections.layout.lines import Line, unit

_OPPOSITE = {"left": "right", "right": "left"}
_SHARED = ("span", "frame_spacing", "wetted", "pressure", "element", "corrugated", "note")
_INHERITED = ("material", "corrosion", "efficiency")
# The strake keys that a row of the plate table can give.
_OF_STRAKES = {"thickness", "doubler", "gauged"}
# A panel, and whether it is traversed backward.
Link = tuple[Panel, bool]


def with_joined_panels(section: Section) -> Section:
    panels = joined(section.panels)
    return section if panels is section.panels else section.changed(panels=panels)


def joined(panels: Sequence[Panel]) -> Sequence[Panel]:
    """Join panels that meet end to end and have the same name and panel-wide keys."""
    groups = defaultdict(list)
    for number, panel in enumerate(panels):
        simple = len(panel.strakes) < 2 and _plating(panel).keys() <= _OF_STRAKES
        simple &= all(group.at for group in panel.stiffeners)
        shared = [getattr(panel, name) for name in _SHARED]
        # Strakes and stiffeners inherit these keys, so all the panels or none must give them.
        shared += [panel.corrosion is None, panel.material is None]
        groups[(panel.name, *shared) if simple else number].append(panel)
    if len(groups) == len(panels):
        return panels
    return [_joined(run) for group in groups.values() for run in _runs(group)]


def _plating(panel: Panel) -> dict[str, Any]:
    return panel.strakes[0].given() if panel.strakes else {"thickness": panel.thickness}


def _runs(panels: Sequence[Panel]) -> Iterator[list[Link]]:
    """Yield each chain of panels that meet end to end without a branch."""
    ends = defaultdict(list)
    for number, panel in enumerate(panels):
        for backward in (False, True):
            ends[panel.points[-1 if backward else 0]].append((number, backward))
    remaining = set(range(len(panels)))
    starts = [link for links in ends.values() if len(links) != 2 for link in links]
    for number, backward in [
        *sorted(starts, key=lambda link: link[::-1]),
        *((n, False) for n in remaining),
    ]:
        run = []
        while number in remaining:
            remaining.remove(number)
            run.append((panels[number], backward))
            onward = ends[panels[number].points[0 if backward else -1]]
            if len(onward) == 2:
                number, backward = onward[1] if onward[0] == (number, not backward) else onward[0]
        if run:
            yield run


def _joined(run: list[Link]) -> Panel:
    """Make one panel of a chain, with a strake for each change of plating."""
    first = run[0][0]
    if len(run) == 1:
        return first
    points: list[Sequence[float]] = []
    strakes, openings, groups, start = [], [], defaultdict[Any, list[float]](list), 0.0
    uniform = [k for k in _INHERITED if len({getattr(p, k) for p, _ in run}) == 1]
    for panel, backward in run:
        length = Line(panel.points).length
        origin, direction = (start + length, -1) if backward else (start, 1)
        ordered = panel.points[::direction]
        for point in ordered[1:] if points else ordered:
            points[-1:] = [point] if _is_collinear(points[-2:], point) else [*points[-1:], point]
        inherited = {k: getattr(panel, k) for k in _INHERITED if k not in uniform}
        strakes.append((_plating(panel) | inherited, length))
        openings += [
            (
                round(origin + direction * opening[::direction][0], 6),
                round(origin + direction * opening[::direction][1], 6),
            )
            for opening in panel.openings
        ]
        for group in panel.stiffeners:
            keys = inherited | {
                k: v for k, v in group.given().items() if k != "at" and v is not None
            }
            if not group.continuous:
                keys["efficiency"] = None
            keys["side"] = _OPPOSITE.get(group.side, group.side) if backward else group.side
            groups[tuple(sorted(keys.items()))] += [
                round(origin + direction * distance, 6) for distance in group.at or ()
            ]
        start += length
    plating: list[dict[str, Any]] = [
        {"width": round(sum(length for _, length in same), 6)} | strake
        for strake, same in groupby(strakes, lambda pair: pair[0])
    ]
    del plating[-1]["width"]
    bare = len(plating) == 1 and plating[0].keys() == {"thickness"}
    return Panel(
        name=first.name,
        points=points,
        **(plating[0] if bare else {"strakes": plating}),
        **{name: value for name, value in first.given().items() if name in (*_SHARED, *uniform)},
        openings=openings,
        stiffeners=[Stiffeners(**dict(keys), at=sorted(at)) for keys, at in groups.items()],
    )


def _is_collinear(before: Sequence[Sequence[float]], point: Sequence[float]) -> bool:
    """Whether the two points of `before` and `point` lie in order on one straight line."""
    if len(before) < 2 or len(before[1]) > 2:
        return False
    start, middle, end = (complex(*p[:2]) for p in (*before, point))
    offset = (middle - start) / unit(middle - start + 2 * (end - middle))
    return abs(offset.imag) < 1e-5 and offset.real > 0
