"""Join panels that continue each other, so that a table's rows become readable TOML."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.files.plain import plain
from hullcollapse.model.panel import Panel
from hullcollapse.model.section import Section
from hullcollapse.model.spellings.alloys import find_alloy
from hullcollapse.model.stiffeners import Stiffeners
from hullcollapse.sections.layout.lines import Line, unit

_OPPOSITE = {"left": "right", "right": "left"}
_SHARED = (
    "span", "frame_spacing", "wetted", "pressure", "element", "corrugated", "note", "extruded",
    "haz_width", "butt_weld", "frame",
)  # fmt: skip
# The keys that a stiffener inherits from its panel.
INHERITED = ("material", "corrosion", "efficiency")
# The strake keys that a row of the plate table can give.
_OF_STRAKES = {"thickness", "doubler", "gauged"}
# A panel, and whether it is traversed backward.
Link = tuple[Panel, bool]


def with_joined_panels(section: Section) -> Section:
    panels = joined(section.panels, section.material, plain(section.materials))
    return section if panels is section.panels else section.changed(panels=panels)


def joined(panels: Sequence[Panel], material: Any, materials: Mapping[str, Any]) -> Sequence[Panel]:
    """Join panels that meet end to end and have the same name and panel-wide keys.

    `material` and `materials` are those keys of the section, as plain data.
    """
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
    names = {material, *(panel.material for panel in panels)}
    keep_seams = _may_be_welded_alloy(names, materials)
    return [_joined(run, keep_seams) for group in groups.values() for run in _runs(group)]


def _may_be_welded_alloy(names: Iterable[Any], materials: Mapping[str, Any]) -> bool:
    if any("alloy" in keys or "welded_yield" in keys for keys in materials.values()):
        return True
    for name in names:
        with suppress(InputError):
            if find_alloy(str(name)):
                return True
    return False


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


def _joined(run: list[Link], keep_seams: bool) -> Panel:
    """Make one panel of a chain, with a strake for each change of plating.

    With `keep_seams`, two equal plates in a straight line stay two strakes, because the weld
    between them softens aluminium.
    """
    first = run[0][0]
    if len(run) == 1:
        return first
    points: list[Sequence[float]] = []
    strakes, openings, groups, start = [], [], defaultdict[Any, list[float]](list), 0.0
    uniform = [k for k in INHERITED if len({getattr(p, k) for p, _ in run}) == 1]
    seams, was_open = 0, False
    for panel, backward in run:
        length = Line(panel.points).length
        origin, direction = (start + length, -1) if backward else (start, 1)
        ordered = panel.points[::direction]
        in_line = len(ordered) == 2 and _is_collinear(points[-2:], ordered[1])
        after_arc = len(points) > 1 and len(points[-2]) > 2
        seams += keep_seams and in_line and not after_arc and bool(panel.openings) == was_open
        was_open = bool(panel.openings)
        for point in ordered[1:] if points else ordered:
            points[-1:] = [point] if _is_collinear(points[-2:], point) else [*points[-1:], point]
        inherited = {k: getattr(panel, k) for k in INHERITED if k not in uniform}
        strakes.append((_plating(panel) | inherited, seams, length))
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
        {"width": round(sum(length for *_, length in same), 6)} | strake
        for (strake, _), same in groupby(strakes, lambda plate: plate[:2])
    ]
    del plating[-1]["width"]
    bare = len(plating) == 1 and plating[0].keys() == {"thickness"}
    return Panel(
        name=first.name,
        points=points,
        **(plating[0] if bare else {"strakes": plating}),
        **{name: value for name, value in first.given().items() if name in (*_SHARED, *uniform)},
        openings=openings,
        pillars=sorted({y for panel, _ in run for y in panel.pillars}),
        stiffeners=[Stiffeners(**dict(keys), at=sorted(at)) for keys, at in groups.items()],
    )


def _is_collinear(before: Sequence[Sequence[float]], point: Sequence[float]) -> bool:
    """Whether the two points of `before` and `point` lie in order on one straight line."""
    if len(before) < 2 or len(before[1]) > 2:
        return False
    start, middle, end = (complex(*p[:2]) for p in (*before, point))
    offset = (middle - start) / unit(middle - start + 2 * (end - middle))
    return abs(offset.imag) < 1e-5 and offset.real > 0
