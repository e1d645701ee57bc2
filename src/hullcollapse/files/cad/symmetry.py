"""Keep one half of a section that is its own mirror image."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from hullcollapse.files.cad import crowding, polylines
from hullcollapse.files.cad.tracing import Keys, Strip, TracedStiffener, Tracing
from hullcollapse.files.cad.wording import named_at
from hullcollapse.findings.finding import NOTE, WARNING, FindingType
from hullcollapse.sections.joining.network import as_points
from hullcollapse.sections.layout.lines import dot

# In thicknesses. A centre girder's moulded line may be one of its faces.
_ON_CENTRE, _ALIKE = 0.6, 0.5

_HALVED = FindingType(
    "taken-symmetric",
    NOTE,
    "both sides are alike, so the file gives one",
    "Both sides are alike, within half a plate's thickness, so the port half is written.{flanges}",
)
_WHOLE = FindingType(
    "taken-whole",
    NOTE,
    "the sides differ, so the file gives both",
    "Both sides are written, since they differ: see {what}.",
)
_BEYOND = FindingType(
    "left-out-other-half",
    WARNING,
    "so many mm of plating and `count` longitudinals of a half lie beyond the centreline",
    "Of a half section, {value:,.0f} mm of plating and {count:longitudinal} lie beyond the "
    "centreline, and were left out.",
    "If both sides are drawn, give --whole.",
)


def halved(tracing: Tracing) -> Tracing:
    """With `half` decided, and if it is True, only what lies to port."""
    if tracing.half is False:
        return tracing
    strips: dict[int, list[Strip]] = {-1: [], 0: [], 1: []}
    for side, strip in (part for one in tracing.strips for part in _by_side(one)):
        strips[side].append(strip.mirrored() if side < 0 else strip)
    gauge = float(np.median([one.thickness for one in tracing.strips]))
    bars: dict[int, list[TracedStiffener]] = {-1: [], 0: [], 1: []}
    for bar in tracing.bars:
        side = int(np.sign(bar.root.real)) * (abs(bar.root.real) > _ON_CENTRE * gauge)
        own = bar if side else replace(bar, root=1j * bar.root.imag)
        bars[side].append(own.mirrored() if side < 0 else own)
    if tracing.half:
        girth = {side: sum(one.length for one in strips[side]) for side in (1, -1)}
        side = max(girth, key=girth.__getitem__)
        beyond = [_BEYOND(value=girth[-side], count=len(bars[-side]))] * bool(
            strips[-side] or bars[-side]
        )
        kept: Keys = {"strips": strips[side] + strips[0], "bars": bars[side] + bars[0]}
        return replace(tracing, **kept, findings=tracing.findings + beyond)
    if not (strips[1] and strips[-1]):
        return replace(tracing, half=False)
    unlike = next(_differences(tracing, strips, bars, gauge), None)
    if unlike:
        return replace(tracing, half=False, findings=[*tracing.findings, _WHOLE(what=unlike)])
    turned = any(dot(a.flange, b.flange) < 0 for a, b in _twins(bars[1], bars[-1], gauge))
    told = _HALVED(flanges=" Some flanges point the other way to starboard." * turned)
    return replace(
        tracing,
        strips=strips[1] + strips[0],
        bars=bars[1] + bars[0],
        half=True,
        findings=[*tracing.findings, told],
    )


def _by_side(strip: Strip) -> Iterator[tuple[int, Strip]]:
    """Its parts to port (1), to starboard (−1) and on the centreline (0)."""
    near = strip.thickness * (0.05 if strip.exact else _ON_CENTRE)
    y = strip.points.real
    if np.abs(y).max() <= near and np.ptp(strip.points.imag) > np.ptp(y):
        yield 0, replace(strip, points=strip.points - y)
        return
    for side, points in polylines.either_side(strip.points, strip.thickness / 20):
        yield side, replace(strip, points=points)


def _differences(
    tracing: Tracing,
    strips: dict[int, list[Strip]],
    bars: dict[int, list[TracedStiffener]],
    gauge: float,
) -> Iterator[str]:
    for side in (1, -1):
        for one, rest in _unmatched(strips[side], strips[-side]):
            if rest.length > one.thickness:
                point = polylines.points_of(rest.point_on_surface())[0]
                yield f"the plating {named_at(one.name, complex(side * point.real, point.imag))}"
        matched = {id(bar) for bar, _ in _twins(bars[side], bars[-side], gauge)}
        for bar in (bar for bar in bars[side] if id(bar) not in matched):
            yield f"the {bar.profile} at {named_at('', (bar if side > 0 else bar.mirrored()).root)}"
    for kind in sorted({space.kind for space in tracing.spaces}):
        own = shapely.union_all([space.shape for space in tracing.spaces if space.kind == kind])
        if own.difference(shapely.transform(own, lambda yz: yz * [-1, 1])).area > 0.02 * own.area:
            yield f"the {kind} spaces"


def _unmatched(these: Sequence[Strip], those: Sequence[Strip]) -> Iterator[tuple[Strip, Any]]:
    """Yield each of `these` with the part of it that no like strip of `those` follows."""
    lines, images = (polylines.shapes([strip.points for strip in side]) for side in (these, those))
    kinds = [_kind(strip) for strip in those]
    reach = [_ALIKE * strip.thickness for strip in these]
    near = defaultdict(list)
    for i, j in crowding.pairs(lines, images, reach).tolist():
        near[i].append(j)
    for i, strip in enumerate(these):
        kind = _kind(strip)
        alike = [j for j in near[i] if kinds[j] == kind]
        either_way = [[lines[i]], [lines[i].reverse()]]
        if not shapely.equals_exact(either_way, images[alike], reach[i]).any():
            band = shapely.union_all(shapely.buffer(images[alike], reach[i], quad_segs=16))
            yield strip, lines[i].difference(band)


def _kind(strip: Strip) -> str:
    return repr((strip.thickness, strip.material, strip.opening, strip.of_panel, strip.of_strake))


def _twins(
    these: Sequence[TracedStiffener], those: Sequence[TracedStiffener], gauge: float
) -> Iterator[tuple[TracedStiffener, TracedStiffener]]:
    # Only one of the bars at each place is searched for, so that copies do not multiply the pairs.
    distinct = list(
        {
            (bar.root, bar.web, bar.profile, bar.material, repr(bar.of_group)): bar for bar in those
        }.values()
    )
    roots = [as_points([bar.root for bar in side]) for side in (these, distinct)]
    for i, j in crowding.pairs(roots[0], roots[1], _ALIKE * gauge).tolist():
        a, b = these[i], distinct[j]
        same = (a.sizes, a.material, a.of_group) == (b.sizes, b.material, b.of_group)
        if same and dot(a.web, b.web) > 0.999:
            yield a, b
